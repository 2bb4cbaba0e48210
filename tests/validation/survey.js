// A stratified sample of clusters, in which the chance that a person is drawn depends on the outcome.
import { describe } from "../../dist/index.js";
import { coefficient, inWorker, replicate, tryFit } from "./replicate.js";
import {
  demandCoverage,
  printTable,
  SUMMARY_HEADINGS,
  summarise,
  summaryCells,
} from "./summarise.js";

const SLOPE = 0.6;
const survey = { weights: "w", strata: "stratum", cluster: "psu" };

// Some of a cluster's people share one uniform draw, so each outcome's own law is exactly the model's.
function drawSample(random, strata, clustersEach) {
  const rows = [];
  for (let psu = 0; psu < strata * clustersEach; psu++) {
    const [shared, centre] = [random.uniform(), random.normal()];
    for (let person = 0; person < 40; person++) {
      const u = random.uniform() < 0.3 ? shared : random.uniform();
      const x = 0.5 * centre + random.normal();
      const latent = SLOPE * x + Math.log(u / (1 - u));
      const time = -Math.log(1 - u) / Math.exp(SLOPE * x);
      const chance = u > 0.6 === x > 0 ? 0.8 : 0.3;
      if (random.uniform() > chance) continue;
      const y = Number(latent > -1) + Number(latent > 1);
      const status = Number(time < 1.5);
      rows.push({
        stratum: psu % strata,
        psu,
        w: 1 / chance,
        x,
        y,
        time: Math.min(time, 1.5),
        status,
        low: Number(u < 0.3),
      });
    }
  }
  return rows;
}

const slopeOf = (spec) => async (rows) =>
  coefficient(await tryFit(rows, { ...spec, survey }), "location/x");
const described = (variable, pick) => async (rows) =>
  pick((await describe(rows, { variables: [variable], survey }, inWorker())).variables[0].overall);

const ESTIMATES = [
  ["ordinal slope", SLOPE, slopeOf({ model: "ordinal", formula: "y ~ x" })],
  ["Cox slope", SLOPE, slopeOf({ model: "cox", formula: "Surv(time, status) ~ x" })],
  ["mean", 0, described("x", ({ mean }) => mean)],
  ["proportion", 0.3, described("low", ({ proportions }) => proportions[1])],
];

export async function run(replicates, demand) {
  const table = [];
  for (const [design, [strata, each]] of [
    [15, 2],
    [4, 20],
  ].entries()) {
    const results = await replicate(900 + design, replicates, (random) => {
      const rows = drawSample(random, strata, each);
      return Promise.all(ESTIMATES.map(([, , estimate]) => estimate(rows)));
    });
    for (const [k, [name, truth]] of ESTIMATES.entries()) {
      const summary = summarise(
        results.map((result) => result[k]),
        truth,
      );
      demandCoverage(demand, `the ${name} in ${strata} strata`, summary);
      table.push([`${strata} × ${each}`, name, ...summaryCells(summary)]);
    }
  }
  printTable(
    "Clustered samples with informative weights",
    ["Strata × clusters", "Estimate", ...SUMMARY_HEADINGS],
    table,
  );
}
