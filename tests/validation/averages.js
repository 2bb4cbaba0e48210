// The intervals of standardised risks and contrasts. The truth is that of each sample's own
// covariates, which the intervals hold fixed, except in a survey.
import { averages } from "../../dist/index.js";
import { exponential, inWorker, replicate, tryFit } from "./replicate.js";
import {
  demandCoverage,
  mean,
  printTable,
  SUMMARY_HEADINGS,
  summarise,
  summaryCells,
} from "./summarise.js";

const CUTS = [-1, 0.3, 1.5];
const expit = (z) => 1 / (1 + Math.exp(-z));
const etaOf = (x, arm) => 0.8 * x - 0.6 * arm;
const GRID = Array.from({ length: 81 }, (_, i) => (i - 40) / 8);
const overNormal = (f) =>
  GRID.reduce((sum, z) => sum + f(z) * Math.exp((-z * z) / 2), 0) / (8 * Math.sqrt(2 * Math.PI));

/** Treatment is likelier at high x, so the crude contrast is confounded. */
function draw(random, size, sd = 0) {
  const effects = Array.from({ length: size / 8 }, () => sd * random.normal());
  return Array.from({ length: size }, (_, i) => {
    const x = random.normal();
    const arm = Number(random.logistic() < 0.7 * x);
    const latent = etaOf(x, arm) + effects[i >> 3] + random.logistic();
    const event = exponential(random) / Math.exp(etaOf(x, arm));
    const [rival, end] = [2 * exponential(random), 3 * random.uniform()];
    const first = Math.min(event, rival, end);
    const y = CUTS.filter((cut) => latent > cut).length;
    const cause = [end, event, rival].indexOf(first);
    return {
      x,
      arm,
      y,
      g: i >> 3,
      time: Math.min(event, end),
      status: Number(event < end),
      first,
      cause,
    };
  });
}

/** Clusters differ in x, and those with a high outcome are likelier to be drawn. */
function drawSurvey(random) {
  return Array.from({ length: 60 }, (_, psu) => {
    const centre = 0.6 * random.normal();
    return Array.from({ length: 15 }, () => {
      const [x, arm] = [centre + 0.8 * random.normal(), Number(random.uniform() < 0.5)];
      const latent = etaOf(x, arm) + random.logistic();
      const chance = latent > 0 ? 0.9 : 0.4;
      const y = CUTS.filter((cut) => latent > cut).length;
      return random.uniform() < chance ? [{ x, arm, y, psu, w: 1 / chance }] : [];
    }).flat();
  }).flat();
}

const survival = (eta) => Math.exp(-Math.exp(eta));
const area = (eta) => (1 - survival(eta)) / Math.exp(eta);
const risk = (eta) => (1 - Math.exp(-Math.exp(eta) - 0.5)) / (1 + 0.5 * Math.exp(-eta));
const top = (eta) => expit(eta - CUTS[2]);
const inRows = (rows, f) => [0, 1].map((arm) => mean(rows.map(({ x }) => f(etaOf(x, arm)))));
const inPopulation = (_, f) => [0, 1].map((arm) => overNormal((x) => f(etaOf(x, arm))));

function superiority(rows, over) {
  const below = [-Infinity, ...CUTS, Infinity].map((cut) => over(rows, (eta) => expit(cut - eta)));
  return below
    .slice(1)
    .reduce((sum, [a, b], k) => sum + ((b - below[k][1]) * (a + below[k][0])) / 2, 0);
}

const ORDINAL = { model: "ordinal", formula: "y ~ arm + x" };
const COX = { model: "cox", formula: "Surv(time, status) ~ arm + x" };
const HIGHEST = { categories: [3] };
const plain = (random) => draw(random, 240);
const DESIGNS = [
  ["Cox, survival", plain, COX, { times: [1] }, survival],
  ["Cox, restricted mean", plain, COX, { type: "restricted-mean", times: [1] }, area],
  [
    "Competing, incidence",
    plain,
    { ...COX, formula: "Surv(first, cause == 1) ~ arm + x", competing: "cause == 2" },
    { times: [1] },
    risk,
  ],
  ["Ordinal", plain, ORDINAL, HIGHEST, top],
  [
    "Mixed ordinal",
    (random) => draw(random, 400, 1),
    { ...ORDINAL, formula: "y ~ arm + x + (1 | g)" },
    HIGHEST,
    (eta) => overNormal((u) => top(eta + u)),
  ],
  [
    "Survey, ordinal",
    drawSurvey,
    { ...ORDINAL, survey: { weights: "w", cluster: "psu" } },
    HIGHEST,
    top,
    inPopulation,
  ],
];

const errorOf = (band, truth) =>
  Object.fromEntries(
    ["estimate", "stdError", "low", "high"].map((key) => [
      key,
      [band[key]].flat()[0] - (key === "stdError" ? 0 : truth),
    ]),
  );

export async function run(replicates, demand) {
  const table = [];
  for (const [number, [name, sample, spec, options, f, over = inRows]] of DESIGNS.entries()) {
    const results = await replicate(1700 + number, replicates, async (random) => {
      const rows = sample(random);
      const model = await tryFit(rows, spec);
      if (!model) return {};
      const ask = (scale) =>
        averages(model, rows, { ...options, variable: "arm", scale }, inWorker());
      const [difference, ratio] = [await ask("difference"), await ask("ratio")];
      const [control, treated] = over(rows, f);
      const [contrast] = difference.contrasts;
      return {
        Average: errorOf(difference.averages[1], treated),
        Difference: errorOf(contrast, treated - control),
        Ratio: errorOf(ratio.contrasts[0], treated / control),
        ...(f === top && { Superiority: errorOf(contrast.superiority, superiority(rows, over)) }),
      };
    });
    for (const key of Object.keys(Object.assign({}, ...results))) {
      const summary = summarise(
        results.map((result) => result[key]),
        0,
      );
      demandCoverage(demand, `${name}: ${key}`, summary);
      table.push([name, key, ...summaryCells(summary)]);
    }
  }
  printTable("Standardised averages", ["Model", "Estimate", ...SUMMARY_HEADINGS], table);
}
