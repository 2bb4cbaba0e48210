// Fu (2000), Tables 2.2 and 2.3: the efficiency of `slr`. Also the size of the score tests.
import { fit, testParallel } from "../../dist/index.js";
import { coefficient, drawCategory, inWorker, replicate, tryFit } from "./replicate.js";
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

const SLOPES = [1, 2];
const GROUPS = [0, 1].flatMap((x1) => [0, 1].map((x2) => ({ x1, x2 })));
const [SMALL, LARGE] = [1000, 20000];

/** `published` is the efficiency for β1 and β2, then the least and greatest for a threshold. */
const DESIGNS = [
  { type: "cumulative", levels: 3, published: [0.97, 0.99, 0.98, 0.98] },
  { type: "cumulative", levels: 6, published: [0.93, 0.96, 0.95, 0.96] },
  { type: "cumulative", levels: 10, published: [0.92, 0.95, 0.94, 0.95] },
  { type: "adjacent", levels: 3, published: [0.99, 0.98, 0.99, 0.99] },
  { type: "adjacent", levels: 6, published: [0.96, 0.88, 0.95, 0.98] },
  { type: "adjacent", levels: 10, published: [0.92, 0.79, 0.92, 0.99] },
];

/** The thresholds run evenly from 0 to 2. */
function probabilities({ type, levels }, { x1, x2 }) {
  const eta = SLOPES[0] * x1 + SLOPES[1] * x2;
  const logits = Array.from({ length: levels - 1 }, (_, s) => (2 * s) / (levels - 2) - eta);
  if (type === "cumulative") {
    const below = [0, ...logits.map((logit) => 1 / (1 + Math.exp(-logit))), 1];
    return below.slice(1).map((upper, s) => upper - below[s]);
  }
  const odds = [1];
  for (const logit of logits) odds.push(odds.at(-1) * Math.exp(-logit));
  const total = mean(odds) * levels;
  return odds.map((one) => one / total);
}

const specFor = ({ type }, method) => ({
  model: "ordinal",
  formula: "y ~ x1 + x2",
  weights: "count",
  type,
  method,
});

/** Fitted to the expected counts, each method reports its asymptotic variance. */
async function efficiencies(design) {
  const data = GROUPS.flatMap((group) =>
    probabilities(design, group).map((p, y) => ({ ...group, y, count: 1e6 * p })),
  );
  const [best, slr] = [
    await fit(data, specFor(design, "newton")),
    await fit(data, specFor(design, "slr")),
  ];
  const ofPart = (name) =>
    best.coefficients.flatMap(({ part, stdError }, i) =>
      part === name ? [(stdError / slr.coefficients[i].stdError) ** 2] : [],
    );
  const thresholds = ofPart("threshold");
  return [...ofPart("location"), Math.min(...thresholds), Math.max(...thresholds)];
}

function draw(design, rows, random) {
  return GROUPS.flatMap((group) => {
    const shares = probabilities(design, group);
    const cells = shares.map((_, y) => ({ ...group, y, count: 0 }));
    for (let i = 0; i < rows / GROUPS.length; i++) cells[drawCategory(random, shares)].count++;
    return cells.filter(({ count }) => count > 0);
  });
}

/** The share of replicates in which each 5% test rejects, and in which the model gives the variance. */
async function testSizes(design, rows, number, replicates) {
  const trials = await replicate(number, replicates, async (random) => {
    const data = draw(design, rows, random);
    const slr = await testParallel(data, specFor(design, "slr"), inWorker());
    const rao = await testParallel(data, specFor(design, "newton"), inWorker());
    return { slr: slr.pValue < 0.05, rao: rao.pValue < 0.05, implied: /model/.test(slr.method) };
  });
  const share = (key) => mean(trials.map((trial) => Number(trial[key])));
  return { slr: share("slr"), rao: share("rao"), implied: share("implied") };
}

export async function run(replicates, demand) {
  const [asymptotic, simulated] = [[], []];
  for (const [number, design] of DESIGNS.entries()) {
    const label = `${design.type}, ${design.levels} levels`;
    const found = await efficiencies(design);
    asymptotic.push([label, publishedCell(found, 2), publishedCell(design.published, 2)]);

    const models = await replicate(400 + number, replicates, (random) =>
      tryFit(draw(design, SMALL, random), specFor(design, "slr")),
    );
    const summaries = SLOPES.map((truth, j) =>
      summarise(
        models.map((model) => coefficient(model, `location/x${j + 1}`)),
        truth,
      ),
    );
    for (const summary of summaries) demandCoverage(demand, label, summary);

    const small = await testSizes(design, SMALL, 400 + number, replicates);
    const large = await testSizes(design, LARGE, 450 + number, replicates);
    for (const size of [small.rao, large.rao, small.slr, large.slr]) {
      demand(size >= 0.025 && size <= 0.08, `${label}: a 5% test rejects ${decimals(size)}`);
    }
    simulated.push([
      label,
      ...summaryCells(summaries[1]),
      publishedCell([small.rao, large.rao]),
      publishedCell([small.slr, large.slr]),
      publishedCell([small.implied, large.implied], 2),
    ]);
  }
  printTable(
    "Fu, Tables 2.2 and 2.3",
    ["Design", "Efficiency: β1, β2, least and greatest threshold", "Thesis"],
    asymptotic,
  );
  printTable(
    `Fu's designs: β2 by slr with ${SMALL} rows, and the size of tests with ${SMALL} and ${LARGE}`,
    ["Design", ...SUMMARY_HEADINGS, "Size, Rao", "Size, `slr`", "Model-based"],
    simulated,
  );
}
