// The intervals of `assess` and of the smooths of `residuals`. One fit is held fixed and judged on
// fresh samples; the truth is what it gives on a very large one.
import { assess, fit, residuals } from "../../dist/index.js";
import { exponential, inWorker, replicate, streamOf } from "./replicate.js";
import { decimals, demandCoverage, printTable, summarise } from "./summarise.js";

const ROWS = 400;
const MANY = 200_000;

function draw(random, size, { spread = 0, latestEntry = 0 }) {
  const rows = [];
  for (let effect = 0; rows.length < size; ) {
    if (rows.length % 5 === 0) effect = spread * random.normal();
    const [x, z] = [random.normal(), Number(random.uniform() < 0.5)];
    const eta = 0.7 * x + 0.5 * z + effect;
    const failure = exponential(random) / Math.exp(eta);
    const rival = 3 * exponential(random);
    const entry = Math.max(0, latestEntry * (2 * random.uniform() - 1));
    const end = entry + 3 * random.uniform();
    const [time, first] = [Math.min(failure, end), Math.min(failure, rival, end)];
    const latent = eta + random.logistic();
    if (entry >= first) continue;
    rows.push({
      ...{ x, z, entry, time, first, g: Math.floor(rows.length / 5) },
      status: Number(failure < end),
      cause: first === end ? 0 : first === failure ? 1 : 2,
      y: [-1, 0.3, 1.5].filter((cut) => latent > cut).length,
    });
  }
  return rows;
}

const COX = { model: "cox", formula: "Surv(time, status) ~ x + z" };
const BY = { times: [0.7] };
const DESIGNS = {
  Cox: { spec: COX, options: BY },
  "Competing, late entry": {
    spec: {
      ...COX,
      formula: "Surv(entry, first, cause == 1) ~ x + z",
      competing: "cause == 2",
      hazard: "subdistribution",
    },
    options: BY,
    latestEntry: 0.4,
  },
  Ordinal: { spec: { model: "ordinal", formula: "y ~ x + z" }, options: { categories: [2] } },
  "Mixed ordinal": {
    spec: { model: "ordinal", formula: "y ~ x + z + (1 | g)" },
    options: { categories: [2] },
    spread: 1,
  },
};

const at = (measure, pick) =>
  Object.fromEntries(
    ["estimate", "stdError", "low", "high"].map((key) => [key, pick(measure[key])]),
  );
const first = (measure) => at(measure, (value) => [value].flat(2)[0]);

/** A group's own predictions vary, so a point is judged by its distance from the diagonal. */
function pointOf({ points: [points] }) {
  const { estimate, stdError, low, high } = at(points, (values) => values[3]);
  const mean = points.predicted[3];
  return { estimate: estimate - mean, stdError, low: low - mean, high: high - mean };
}

const measuresOf = ({ concordance, calibration, brier, netBenefit }) => ({
  Concordance: concordance,
  "Calibration slope": calibration.slope,
  "Observed / expected": first(calibration.inTheLarge),
  "Calibration intercept": first(calibration.intercept),
  "A calibration point": pointOf(calibration),
  "Brier score": first(brier),
  "Brier score without predictors": first(brier.null),
  "Scaled Brier score": first(brier.scaled),
  "Net benefit at 0.4": first(netBenefit),
});

async function studyAssess(replicates, demand) {
  const columns = [];
  for (const [index, [label, design]] of Object.entries(DESIGNS).entries()) {
    const random = streamOf(index + 1, 999_999);
    const model = await fit(draw(random, ROWS, design), design.spec);
    const options = { ...design.options, thresholds: [0.4], bins: 5 };
    const judge = async (rows) => measuresOf(await assess(model, rows, options, inWorker()));
    const truth = await judge(draw(random, MANY, design));
    const results = await replicate(index + 1, replicates, (own) => judge(draw(own, ROWS, design)));
    columns.push(
      Object.entries(truth).map(([name, { estimate }]) => {
        const summary = summarise(
          results.map((one) => one[name]),
          estimate,
        );
        demandCoverage(demand, `${label}: ${name}`, summary);
        return [name, decimals(summary.coverage)];
      }),
    );
  }
  const rows = columns[0].map(([name], k) => [name, ...columns.map((column) => column[k][1])]);
  printTable("Coverage of assess", ["", ...Object.keys(DESIGNS)], rows);
}

const SMOOTHS = {
  "Scaled Schoenfeld, over time": [COX, { type: "scaled-schoenfeld" }, 0.7],
  "Martingale, against x": [COX, { against: "x" }, 0],
  "Probability-scale, against x": [DESIGNS.Ordinal.spec, { against: "x" }, 0],
};
const PLACES = { Start: 0, "A quarter": 15, Middle: 30, End: 59 };

// The fit has taken out part of the residuals' variance, so a band may cover more than it says.
async function studySmooths(replicates, demand) {
  const rows = [];
  for (const [index, [label, [spec, options, truth]]] of Object.entries(SMOOTHS).entries()) {
    const results = await replicate(index + 11, replicates, async (random) => {
      const found = await residuals(draw(random, ROWS, {}), spec, options, inWorker());
      return found.against.smooths[0];
    });
    const coverages = Object.entries(PLACES).map(([place, k]) => {
      const { coverage } = summarise(
        results.map((band) => at(band, (values) => values[k])),
        truth,
      );
      demand(coverage >= 0.92, `${label}: ${place} covers ${decimals(coverage)}`);
      return decimals(coverage);
    });
    rows.push([label, ...coverages]);
  }
  printTable("Coverage of the smooths' bands", ["", ...Object.keys(PLACES)], rows);
}

export async function run(replicates, demand) {
  await studyAssess(replicates, demand);
  await studySmooths(replicates, demand);
}
