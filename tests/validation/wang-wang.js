// Wang and Wang, Tables 1 to 4: proportional odds with a monotone spline. wang-wang.csv has their
// figures, with their direct maximisation as `newton`.
import { readFileSync } from "node:fs";
import Papa from "papaparse";
import { predict } from "../../dist/index.js";
import { coefficient, exponential, replicate, streamOf, tryFit } from "./replicate.js";
import {
  decimals,
  demandCoverage,
  mean,
  median,
  printTable,
  publishedCell,
  SUMMARY_HEADINGS,
  summarise,
  summaryCells,
} from "./summarise.js";

const ODDS = {
  1: (t) => Math.log1p(t) + t ** 1.5,
  2: (t) => Math.log1p(t) + t ** 3 + Math.sin(t),
};
const CENSORING_RATES = { 1: 0.1, 2: 1, 3: 5 };
const METHODS = ["em", "newton"];
export const SPEC = {
  model: "survival",
  formula: "Surv(time, status) ~ x1 + x2",
  baseline: "spline",
  spline: { knots: 9, degree: 3, placement: "equal" },
};

const PUBLISHED = Papa.parse(readFileSync(new URL("wang-wang.csv", import.meta.url), "utf8"), {
  header: true,
  dynamicTyping: true,
  skipEmptyLines: true,
}).data;
const DESIGNS = PUBLISHED.filter(({ method }) => method === "em");
const FIRST_STREAM = 100;

/** Where an increasing function reaches `target`, known to be below `high`. */
function solve(increasing, target, high) {
  let [lower, upper] = [0, high];
  while (upper - lower > 1e-9 * upper) {
    const middle = (lower + upper) / 2;
    if (increasing(middle) < target) lower = middle;
    else upper = middle;
  }
  return upper;
}

function draw({ table, odds, beta1, beta2 }, random) {
  return Array.from({ length: 200 }, () => {
    const [x1, x2] = [random.normal(), Number(random.uniform() < 0.5)];
    const oddsAtEvent = Math.exp(random.logistic() - beta1 * x1 - beta2 * x2);
    const end = exponential(random) / CENSORING_RATES[table];
    return ODDS[odds](end) < oddsAtEvent
      ? { x1, x2, time: end, status: 0 }
      : { x1, x2, time: solve(ODDS[odds], oddsAtEvent, end), status: 1 };
  });
}

export const drawReplicate = (design, index) =>
  draw(DESIGNS[design], streamOf(FIRST_STREAM + design, index));

/** The mean squared error of the baseline distribution function: its mean and maximum in time. */
async function curveErrors(models, odds, end) {
  const times = Array.from({ length: 50 }, (_, i) => (end * i) / 49);
  const curves = [];
  for (const model of models.filter(Boolean)) {
    const { estimate } = await predict(model, [{ x1: 0, x2: 0 }], { type: "cumulative", times });
    curves.push(estimate[0]);
  }
  const errors = times.map((t, i) =>
    mean(curves.map((curve) => (curve[i] - odds(t) / (1 + odds(t))) ** 2)),
  );
  return { meanSquare: mean(errors), maxSquare: Math.max(...errors) };
}

/** One result for each method. */
async function runDesign(design, number, replicates) {
  const trials = await replicate(number, replicates, async (random) => {
    const data = draw(design, random);
    const trial = {
      end: Math.max(...data.map(({ time }) => time)),
      // With no event in one group, β2 has no finite estimate, and a fit is right to say so.
      separated: new Set(data.filter(({ status }) => status).map(({ x2 }) => x2)).size < 2,
    };
    for (const method of METHODS) trial[method] = await tryFit(data, { ...SPEC, method });
    return trial;
  });
  const end = median(trials.map((trial) => trial.end));
  const separated = trials.filter((trial) => trial.separated).length;
  const results = [];
  for (const method of METHODS) {
    const models = trials.map((trial) => trial[method]);
    const slopes = [1, 2].map((j) =>
      summarise(
        models.map((model) => coefficient(model, `location/x${j}`)),
        design[`beta${j}`],
      ),
    );
    const published = PUBLISHED.find(
      (row) => row.method === method && designLabel(row) === designLabel(design),
    );
    const errors = await curveErrors(models, ODDS[design.odds], end);
    results.push({ design, method, slopes, separated, ...errors, published });
  }
  return results;
}

const designLabel = ({ table, odds, beta1, beta2 }) =>
  `Table ${table}, odds ${odds}, β = (${beta1}, ${beta2})`;

const publishedSlope = (row, j) => ({
  bias: row[`bias${j}`],
  stdError: row[`stdError${j}`],
  spread: row[`spread${j}`],
  coverage: row[`coverage${j}`],
});

function printEveryDesign(results) {
  printTable(
    "Wang and Wang, Tables 1 to 3",
    ["Design", "Method", "Slope", ...SUMMARY_HEADINGS, "Paper: bias, SE, spread, coverage"],
    results.flatMap(({ design, method, slopes, published }) =>
      slopes.map((slope, j) => [
        designLabel(design),
        method,
        `β${j + 1}`,
        ...summaryCells(slope),
        publishedCell(published && Object.values(publishedSlope(published, j + 1))),
      ]),
    ),
  );
  printTable(
    "Wang and Wang, Table 4",
    ["Design", "Method", "Mean and largest MSE", "Paper"],
    results.map(({ design, method, meanSquare, maxSquare, published }) => [
      designLabel(design),
      method,
      publishedCell([meanSquare, maxSquare], 4),
      publishedCell(published && [published.meanSquare, published.maxSquare], 4),
    ]),
  );
}

function overviewCells(results) {
  const slopes = results.flatMap((result) => result.slopes);
  const all = (key) => slopes.map((slope) => slope[key]);
  const range = (key) => `${decimals(Math.min(...all(key)))} to ${decimals(Math.max(...all(key)))}`;
  const failed = results.reduce((sum, result) => sum + result.slopes[0].failed, 0);
  return [
    range("bias"),
    decimals(mean(all("stdError"))),
    decimals(mean(all("spread"))),
    range("coverage"),
    decimals(failed, 0),
    ...["meanSquare", "maxSquare"].map((key) => decimals(mean(results.map((one) => one[key])), 4)),
  ];
}

function printOverview(results) {
  const rows = Object.keys(CENSORING_RATES).flatMap((key) => {
    const table = Number(key);
    const ours = (method) =>
      results.filter((result) => result.design.table === table && result.method === method);
    const theirs = ours("em").map(({ published }) => ({
      ...published,
      slopes: [1, 2].map((j) => publishedSlope(published, j)),
    }));
    return [
      ...METHODS.map((method) => [table, `\`${method}\``, ...overviewCells(ours(method))]),
      [table, "The paper's EM", ...overviewCells(theirs)],
    ];
  });
  printTable(
    "Wang and Wang, over the 18 designs of each table",
    ["Table", "Method", ...SUMMARY_HEADINGS, "Mean MSE", "Largest MSE"],
    rows,
  );
}

export async function run(replicates, demand) {
  const results = [];
  for (const [i, design] of DESIGNS.entries()) {
    results.push(...(await runDesign(design, FIRST_STREAM + i, replicates)));
  }
  printEveryDesign(results);
  printOverview(results);
  for (const { design, method, slopes, separated } of results) {
    const label = `${designLabel(design)}, ${method}`;
    const { failed } = slopes[0];
    demand(failed === separated, `${label}: ${failed} failed, where ${separated} have no estimate`);
    for (const [j, slope] of slopes.entries()) {
      demandCoverage(demand, `${label}, β${j + 1}`, slope);
    }
  }
}
