import * as ogive from "../index.js";
import { assessmentText } from "../summary/assessment.js";
import { descriptionText } from "../summary/description.js";
import { powerText } from "../summary/power.js";
import { residualsCsv, toCsv } from "./csv.js";

/** What a command line gives a call. The call itself validates the keys and values. */
export interface Given {
  table: ogive.Table;
  spec: never;
  options: never;
  /** For a command that `takesFit`: the one in --fit, or else the spec's on the table. */
  fit: ogive.Fit;
  /** Tells the user at once of a call that will be long. */
  callOptions: ogive.CallOptions;
}

export interface Outcome {
  result: { warnings: ogive.Warning[] };
  /** The result in words, warnings included. Without it, the result is printed as JSON. */
  text?: () => string;
  /** The result as a table, in place of words. Its warnings go to standard error. */
  csv?: () => string;
  /** For standard error, whatever is printed. */
  notes?: string[];
}

export interface Command {
  about: string;
  /** The keys of the spec that it cannot do without. */
  needs: readonly string[];
  takesOptions?: true;
  /** Whether it works on a fit, so that --fit can stand for the spec. */
  takesFit?: true;
  /** Whether it works from --spec alone. */
  takesNoFile?: true;
  run(given: Given): Promise<Outcome>;
}

const MODEL = ["model", "formula"];

const asJson =
  (call: (table: ogive.Table, spec: never, options: never) => Promise<Outcome["result"]>) =>
  async ({ table, spec, options }: Given): Promise<Outcome> => ({
    result: await call(table, spec, options),
  });

export const COMMANDS: Record<string, Command> = {
  fit: {
    about: "fit a model and print its summary",
    needs: MODEL,
    async run({ table, spec, callOptions }) {
      const result = await ogive.fit(table, spec, callOptions);
      return { result, text: () => ogive.summary(result) };
    },
  },
  describe: {
    about: "the baseline table",
    needs: [],
    async run({ table, spec }) {
      const result = await ogive.describe(table, spec);
      return { result, text: () => descriptionText(result) };
    },
  },
  prepare: {
    about: "print the data as CSV after --steps",
    needs: [],
    run: async ({ table }) => ({
      result: { steps: table.steps, warnings: [] } as Outcome["result"],
      text: () => toCsv(table),
    }),
  },
  predict: {
    about: "predict for each row",
    needs: MODEL,
    takesOptions: true,
    takesFit: true,
    run: async ({ fit, table, options }) => ({ result: await ogive.predict(fit, table, options) }),
  },
  averages: {
    about: "standardised risks and their contrasts",
    needs: MODEL,
    takesOptions: true,
    takesFit: true,
    run: async ({ fit, table, options }) => ({ result: await ogive.averages(fit, table, options) }),
  },
  profile: {
    about: "profile-likelihood intervals",
    needs: MODEL,
    takesOptions: true,
    run: asJson(ogive.profile),
  },
  bootstrap: {
    about: "bootstrap errors and percentile intervals",
    needs: MODEL,
    takesOptions: true,
    run: asJson(ogive.bootstrap),
  },
  power: {
    about: "power and sample size, by simulating from a fit",
    needs: MODEL,
    takesOptions: true,
    async run({ table, spec, options }) {
      const result = await ogive.power(table, spec, options);
      return { result, text: () => powerText(result) };
    },
  },
  "trial-power": {
    about: "the same with no file, for the trial that --spec describes",
    needs: [],
    takesOptions: true,
    takesNoFile: true,
    async run({ spec, options }) {
      const result = await ogive.trialPower(spec, options);
      return { result, text: () => powerText(result) };
    },
  },
  "test-terms": {
    about: "test dropping each term",
    needs: MODEL,
    run: asJson(ogive.testTerms),
  },
  "test-parallel": {
    about: "test parallel slopes or proportional hazards",
    needs: MODEL,
    run: asJson(ogive.testParallel),
  },
  "marginal-effects": {
    about: "average marginal effects",
    needs: MODEL,
    takesOptions: true,
    run: asJson(ogive.marginalEffects),
  },
  residuals: {
    about: "each row's residuals or influence, as CSV",
    needs: MODEL,
    takesOptions: true,
    async run({ table, spec, options }) {
      const result = await ogive.residuals(table, spec, options);
      return { result, csv: () => residualsCsv(result) };
    },
  },
  assess: {
    about: "concordance, calibration, Brier score and net benefit",
    needs: MODEL,
    takesOptions: true,
    takesFit: true,
    async run({ fit, table, options }) {
      const result = await ogive.assess(fit, table, options);
      return { result, text: () => assessmentText(result) };
    },
  },
  share: {
    about: "print a coarse fit to send to another site, for its assess --fit",
    needs: MODEL,
    takesOptions: true,
    takesFit: true,
    async run({ fit: whole, options }) {
      const { fit, at } = await ogive.coarsen(whole, options);
      const result = { ...fit, spec: { ...fit.spec, subset: whole.spec.subset } };
      return {
        result,
        notes: fit.state.keptAt ? [`The copy can be assessed at ${at?.join(", ")}.`] : [],
      };
    },
  },
  "kaplan-meier": {
    about: "survival curves by group, with the log-rank test",
    needs: ["formula"],
    run: asJson(ogive.kaplanMeier),
  },
  "cumulative-incidence": {
    about: "risks where events compete, with Gray's test",
    needs: ["formula"],
    run: asJson(ogive.cumulativeIncidence),
  },
};
