import { baseline } from "../exhibits/baseline.js";
import { coefficients, otherParameters } from "../exhibits/coefficients.js";
import { convergence } from "../exhibits/convergence.js";
import { forest } from "../exhibits/forest.js";
import { parallelCurves } from "../exhibits/parallel-curves.js";
import { caterpillar, variances } from "../exhibits/random-effects.js";
import { survivalCurves } from "../exhibits/survival-curves.js";
import { choicesFrom } from "../model/options.js";
import { linearPredictor } from "../reading/equation.js";
import { general, linkName, method, variance, weights } from "./common.js";
import type { Family } from "./family.js";
import { randomOptions } from "./random.js";
import { timeAndStatus } from "./shapes.js";

const LINKS: Record<string, string> = {
  logit: "Proportional odds",
  cloglog: "Proportional hazards",
  probit: "Probit",
  loglog: "Log-log",
  cauchit: "Cauchit",
};

export const survival: Family = {
  model: "survival",
  label: "Survival regression",
  shapes: [timeAndStatus],
  hasRandomEffects: true,
  options: [
    {
      key: "link",
      kind: "choice",
      label: "Effects",
      prominent: true,
      choices: () => choicesFrom(LINKS),
    },
    weights,
    ...randomOptions,
    method(() => ["newton"]),
    ...variance(),
    ...general,
  ],
  title: (fit) => `${LINKS[linkName(fit)]} survival model`,

  equation: (fit) => ({
    lines: [`${linkName(fit)} P(T ≤ t) = α(t) + η`, `η = ${linearPredictor(fit)}`],
    note: "T is the time of the event, and the baseline α(t) steps up at each event time. A positive coefficient means earlier events.",
  }),

  direction: (fit) => ({
    up: "earlier events",
    down: "later events",
    ratioOf: linkName(fit) === "cloglog" ? "the hazard" : "the odds of the event by any given time",
  }),

  methods: (fit) => [
    `We modelled the time to the event, ${fit.response.name}, with a ${LINKS[linkName(fit)]?.toLowerCase()} model whose baseline has one step at each event time.`,
  ],

  exhibits: [
    coefficients,
    forest,
    survivalCurves,
    variances,
    caterpillar,
    otherParameters,
    baseline,
    parallelCurves,
    convergence,
  ],
};
