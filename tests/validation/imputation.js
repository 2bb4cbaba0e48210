// Multiple imputation, with a third of a covariate missing at random given the outcome.
import { predict } from "../../dist/index.js";
import { coefficient, exponential, replicate, tryFit } from "./replicate.js";
import {
  demandCoverage,
  printTable,
  SUMMARY_HEADINGS,
  summarise,
  summaryCells,
} from "./summarise.js";

const ROWS = 240;
const SLOPES = { x: 0.7, z: 0.5 };
const logistic = (x) => 1 / (1 + Math.exp(-x));

const DESIGNS = [
  {
    name: "Cox, a number",
    spec: { model: "cox", formula: "Surv(time, status) ~ x + z" },
    covariate: (random, z) => 0.5 * z + random.normal(),
    outcome(random, eta) {
      const time = exponential(random) / Math.exp(eta);
      return { time: Math.min(time, 1.5), status: Number(time < 1.5), high: time < 0.6 };
    },
    prediction: [{ times: [0.3] }, Math.exp(-0.3 * Math.exp(SLOPES.x))],
  },
  {
    name: "ordinal, 0/1",
    spec: { model: "ordinal", formula: "y ~ x + z" },
    covariate: (random, z) => Number(random.uniform() < logistic(z)),
    outcome(random, eta) {
      const latent = eta + random.logistic();
      return { y: Number(latent > -1) + Number(latent > 0.35), high: latent > 0.35 };
    },
    prediction: [{}, logistic(-1 - SLOPES.x)],
  },
];

// About half the outcomes are high.
function drawSample(random, { covariate, outcome }) {
  return Array.from({ length: ROWS }, () => {
    const z = random.normal();
    const x = covariate(random, z);
    const { high, ...seen } = outcome(random, SLOPES.x * x + SLOPES.z * z);
    const chance = high ? 0.2 + 0.55 * logistic(2 * z) : 0.14;
    return { ...seen, z, x: random.uniform() < chance ? null : x };
  });
}

async function predictAtOne(model, options) {
  if (!model) return undefined;
  const found = await predict(model, [{ x: 1, z: 0 }], options);
  return Object.fromEntries(
    ["estimate", "stdError", "low", "high"].map((key) => [key, found[key][0][0]]),
  );
}

export async function run(replicates, demand) {
  const table = [];
  for (const [number, design] of DESIGNS.entries()) {
    const [options, predicted] = design.prediction;
    const results = await replicate(950 + number, replicates, async (random, index) => {
      const rows = drawSample(random, design);
      const model = await tryFit(rows, {
        ...design.spec,
        missing: "impute",
        imputations: 10,
        seed: index,
      });
      return {
        x: coefficient(model, "location/x"),
        z: coefficient(model, "location/z"),
        prediction: await predictAtOne(model, options),
        dropping: coefficient(await tryFit(rows, design.spec), "location/z"),
      };
    });
    const truths = { ...SLOPES, prediction: predicted, dropping: SLOPES.z };
    for (const [key, truth] of Object.entries(truths)) {
      const summary = summarise(
        results.map((result) => result[key]),
        truth,
      );
      if (key !== "dropping") demandCoverage(demand, `${design.name}: ${key}`, summary);
      table.push([
        design.name,
        key === "dropping" ? "z, complete rows" : key,
        ...summaryCells(summary),
      ]);
    }
  }
  printTable("Imputing a third of x", ["Design", "Estimate", ...SUMMARY_HEADINGS], table);
}
