// Wang (2012), Tables 3.2, 3.3, 4.3 and 4.4: 11,621 patients in three stages, over 143 months.
// The registry is not public, so the stages' shares, the baseline and the censoring are invented.
import { coefficient, drawCategory, exponential, replicate, tryFit } from "./replicate.js";
import {
  decimals,
  demandCoverage,
  mean,
  printTable,
  publishedCell,
  SUMMARY_HEADINGS,
  summarise,
  summaryCells,
} from "./summarise.js";

const [ROWS, MONTHS, MEAN_FOLLOW_UP] = [11621, 143, 300];
const STAGES = ["localized", "regional", "distant"];

// The thesis writes the odds model with the opposite sign.
const ODDS = {
  link: "logit",
  slopes: [0.5817, 3.4329],
  methods: ["dca", "recursive", "quasi-newton"],
  noise: (random) => Math.exp(random.logistic()),
};
const HAZARDS = {
  link: "cloglog",
  slopes: [0.606, 2.919],
  methods: ["po-mixture-dca", "po-mixture-recursive", "quasi-newton"],
  noise: exponential,
};
const [FEW_DISTANT, MANY_DISTANT] = [
  [0.72, 0.18, 0.1],
  [0.35, 0.15, 0.5],
];

/** `published` is the mean estimate and its error for each slope, by the first method. */
const DESIGNS = [
  {
    table: "3.2",
    ...ODDS,
    shares: FEW_DISTANT,
    scale: 780,
    published: [0.5814, 0.0694, 3.4366, 0.0719],
  },
  {
    table: "3.3",
    ...ODDS,
    shares: MANY_DISTANT,
    scale: 600,
    published: [0.5798, 0.0671, 3.433, 0.0616],
  },
  {
    table: "4.3",
    ...HAZARDS,
    shares: FEW_DISTANT,
    scale: 920,
    published: [0.607, 0.066, 2.919, 0.049],
  },
  {
    table: "4.4",
    ...HAZARDS,
    shares: MANY_DISTANT,
    scale: 800,
    published: [0.608, 0.066, 2.924, 0.056],
  },
];

/** Patients who agree in stage, month and status are one weighted row: the same likelihood. */
function draw({ shares, slopes, scale, noise }, random) {
  const cells = new Map();
  for (let i = 0; i < ROWS; i++) {
    const stage = drawCategory(random, shares);
    const event = Math.ceil(scale * noise(random) * Math.exp(-[0, ...slopes][stage]));
    const end = Math.min(MONTHS, Math.ceil(MEAN_FOLLOW_UP * exponential(random)));
    const [month, status] = [Math.min(event, end), Number(event <= end)];
    const key = (month * 2 + status) * STAGES.length + stage;
    if (!cells.has(key)) cells.set(key, { stage: STAGES[stage], month, status, count: 0 });
    cells.get(key).count++;
  }
  return [...cells.values()];
}

export async function run(replicates, demand) {
  const rows = [];
  for (const [number, design] of DESIGNS.entries()) {
    const { table, link, slopes, methods, published } = design;
    const spec = {
      model: "survival",
      formula: "Surv(month, status) ~ stage",
      link,
      weights: "count",
      levels: { stage: STAGES },
    };
    const trials = await replicate(200 + number, replicates, async (random) => {
      const data = draw(design, random);
      const models = [];
      for (const method of ["newton", ...methods]) {
        models.push(await tryFit(data, { ...spec, method }));
      }
      return models;
    });
    const failed = trials.flat().filter((model) => !model).length;
    demand(failed === 0, `Table ${table}: ${failed} fits failed`);
    const censored = mean(trials.map(([newton]) => 1 - newton?.events / ROWS));
    for (const [j, truth] of slopes.entries()) {
      const stage = STAGES[j + 1];
      const found = trials.map((models) =>
        models.map((model) => coefficient(model, `location/stage=${stage}`)),
      );
      const summary = summarise(
        found.map(([newton]) => newton),
        truth,
      );
      const gap = Math.max(
        ...found.flatMap(([newton, ...others]) =>
          others.map((other) => Math.abs(other?.estimate - newton?.estimate)),
        ),
      );
      demandCoverage(demand, `Table ${table}, ${stage}`, summary);
      demand(gap < 1e-4, `Table ${table}, ${stage}: the methods differ by ${gap}`);
      rows.push([
        table,
        `${decimals(100 * censored, 0)}%`,
        `${stage}, ${truth}`,
        ...summaryCells({ ...summary, failed }),
        gap.toExponential(0),
        publishedCell([published[2 * j] - truth, published[2 * j + 1]]),
      ]);
    }
  }
  printTable(
    "Wang, chapters 3 and 4",
    ["Table", "Censored", "Slope", ...SUMMARY_HEADINGS, "Methods differ by", "Thesis: bias, SE"],
    rows,
  );
}
