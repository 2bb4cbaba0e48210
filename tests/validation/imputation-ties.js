// Multiple imputation where more than a row's own event or outcome bears on its gap.
import { coefficient, exponential, replicate, tryFit } from "./replicate.js";
import {
  demandCoverage,
  printTable,
  SUMMARY_HEADINGS,
  summarise,
  summaryCells,
} from "./summarise.js";

const SLOPES = { x: 0.7, z: 0.5 };

/** `draw` gives a unit's way to draw outcomes. `high` marks those that more often lack x. */
const sampleOf = (units, size, draw) => (random) =>
  Array.from({ length: units }, (_, id) => {
    const outcome = draw(random);
    return Array.from({ length: size }, (_, visit) => {
      const z = random.normal();
      const x = 0.5 * z + random.normal();
      const { high, ...seen } = outcome(SLOPES.x * x + SLOPES.z * z, x);
      const chance = high ? (z > 0 ? 0.65 : 0.35) : 0.15;
      return { id, visit, z, ...seen, x: random.uniform() < chance ? null : x };
    });
  }).flat();

function censored(random, time, cause) {
  const end = 3 * random.uniform();
  return { time: Math.min(time, end), cause: time < end ? cause : 0, high: time < end };
}

const causeSpecific = (random) => (eta, x) => {
  const [own, rival] = [eta - 0.7, -x - 0.7].map((log) => exponential(random) / Math.exp(log));
  return censored(random, Math.min(own, rival), own < rival ? 1 : 2);
};

const subdistribution = (random) => (eta, x) => {
  const reached = 1 - random.uniform() ** Math.exp(-eta);
  return reached < 0.4
    ? censored(random, -Math.log(1 - reached / 0.4), 1)
    : censored(random, exponential(random) * Math.exp(x / 2), 2);
};

function exchangeableBinary(random) {
  const shared = random.normal();
  return (eta) => {
    const y = Number(eta + Math.SQRT1_2 * (shared + random.normal()) > 0);
    return { y, high: y > 0 };
  };
}

/** Errors with autoregression 0.6 and innovations of variance 1. */
const autoregressive = (record) => (random) => {
  let error = random.normal() / 0.8;
  return (eta) => {
    error = 0.6 * error + random.normal();
    return { y: record(eta + error), high: eta + error > 0 };
  };
};

const rivals = { model: "cox", formula: "Surv(time, cause == 1) ~ x + z", competing: "cause == 2" };
const panel = { model: "gee", formula: "y ~ x + z", cluster: "id" };

const DESIGNS = [
  ["Cause-specific", rivals, sampleOf(200, 1, causeSpecific)],
  ["Fine and Gray", { ...rivals, hazard: "subdistribution" }, sampleOf(200, 1, subdistribution)],
  [
    "GEE, binary exchangeable",
    { ...panel, family: "binomial", link: "probit", correlation: "exchangeable" },
    sampleOf(80, 3, exchangeableBinary),
  ],
  [
    "GEE, normal ar1",
    { ...panel, correlation: "ar1", time: "visit" },
    sampleOf(60, 4, autoregressive(Number)),
  ],
  [
    "Serial",
    { ...panel, model: "ordinal", link: "probit", serial: { order: 1 }, time: "visit" },
    sampleOf(
      50,
      4,
      autoregressive((latent) => Number(latent > 0) + Number(latent > 1.2)),
    ),
  ],
];

/** `only` picks designs by name. */
export async function run(replicates, demand, only = /./) {
  const table = [];
  for (const [number, [name, spec, draw]] of DESIGNS.entries()) {
    if (!only.test(name)) continue;
    const models = await replicate(960 + number, replicates, (random, seed) =>
      tryFit(draw(random), { ...spec, missing: "impute", imputations: 5, seed }),
    );
    for (const [term, truth] of Object.entries(SLOPES)) {
      const summary = summarise(
        models.map((model) => coefficient(model, `location/${term}`)),
        truth,
      );
      demandCoverage(demand, `${name}: ${term}`, summary);
      table.push([name, term, ...summaryCells(summary)]);
    }
  }
  printTable("Imputing a third of x", ["Design", "Estimate", ...SUMMARY_HEADINGS], table);
}
