import { baseline } from "../exhibits/baseline.js";
import { coefficients } from "../exhibits/coefficients.js";
import { convergence } from "../exhibits/convergence.js";
import { forest } from "../exhibits/forest.js";
import { parallelCurves } from "../exhibits/parallel-curves.js";
import { parallelTest } from "../exhibits/parallel-test.js";
import { survivalCurves } from "../exhibits/survival-curves.js";
import { choicesFrom } from "../model/options.js";
import { predictorLines } from "../reading/equation.js";
import { general, variance, weights } from "./common.js";
import type { Family } from "./family.js";
import { timeAndStatus } from "./shapes.js";

const TIES = { efron: "Efron’s method", breslow: "Breslow’s method" };

export const cox: Family = {
  model: "cox",
  label: "Cox regression",
  shapes: [timeAndStatus],
  hasStrata: true,
  options: [
    weights,
    { key: "ties", kind: "choice", label: "Tied times", choices: () => choicesFrom(TIES) },
    ...variance(({ cluster }) => [!cluster && "observed", "sandwich"]),
    ...general,
  ],
  title: () => "Cox proportional hazards model",

  equation: (fit) => ({
    lines: ["log h(t) = log h₀(t) + η", ...predictorLines(fit)],
    note: "h(t) is the hazard, and h₀(t) a baseline of any shape. A positive coefficient means earlier events.",
  }),

  direction: () => ({ up: "earlier events", down: "later events", ratioOf: "the hazard" }),

  methods: ({ spec }) => [
    `We modelled the time to the event by Cox regression, using the partial likelihood with ${TIES[spec.ties ?? "efron"]} for tied times.`,
  ],

  exhibits: [
    coefficients,
    forest,
    survivalCurves,
    baseline,
    parallelTest,
    parallelCurves,
    convergence,
  ],
};
