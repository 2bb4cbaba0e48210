// Wang (2012), Table 2.1: a choice among three, with one effect that a physician's cases share.
// The covariates are invented: two describe each physician, and two each case.
import { seededRandom } from "../support/random.js";
import { coefficient, drawCategory, replicate, tryFit } from "./replicate.js";
import {
  demandCoverage,
  printTable,
  publishedCell,
  SUMMARY_HEADINGS,
  summarise,
  summaryCells,
} from "./summarise.js";

const TERMS = ["(Intercept)", "x1", "x2", "x3", "x4"];
const CATEGORIES = ["a", "b"];
const LOADINGS = [1.652, 1.293];
const SLOPES = [
  [-2.954, 1.333, 0.316, 4.073, -2.567],
  [-1.097, 0.283, -0.428, 2.39, -1.612],
];
/** The mean estimate, its error and the coverage by MCQEM, in the order of `PARAMETERS`. */
const PUBLISHED = [
  [1.609, 0.387, 0.952],
  [1.253, 0.326, 0.948],
  [-3.049, 0.848, 0.938],
  [1.368, 1.007, 0.924],
  [0.323, 0.903, 0.918],
  [4.219, 0.611, 0.94],
  [-2.66, 0.556, 0.952],
  [-1.133, 0.634, 0.944],
  [0.293, 0.812, 0.92],
  [-0.469, 0.712, 0.97],
  [2.452, 0.429, 0.95],
  [-1.642, 0.496, 0.948],
];

const PARAMETERS = [
  ...LOADINGS.map((truth, r) => ({
    label: `α${r + 1}`,
    truth,
    read(model) {
      if (!model) return undefined;
      const { sd, sdStdError, sdLow, sdHigh } = model.random[0];
      return { estimate: sd[r], stdError: sdStdError[r], low: sdLow[r], high: sdHigh[r] };
    },
  })),
  ...SLOPES.flatMap((slopes, r) =>
    slopes.map((truth, j) => ({
      label: `β${r + 1}${j}`,
      truth,
      read: (model) => coefficient(model, `location/${CATEGORIES[r]}/${TERMS[j]}`),
    })),
  ),
];

const SPEC = {
  model: "multinomial",
  formula: "choice ~ x1 + x2 + x3 + x4 + (1 | physician)",
  levels: { choice: ["reference", ...CATEGORIES] },
  random: { structure: "shared" },
};

/** 36 physicians, each with seven to ten of the same ten cases. All replicates use these. */
function covariates() {
  const random = seededRandom(1);
  return Array.from({ length: 36 }, (_, physician) => {
    const [x1, x2] = [physician % 2, Math.floor(physician / 2) % 2];
    const cases = Array.from({ length: 10 }, (_, i) => ({ x3: i % 2, x4: Number(i < 4) }));
    const count = 7 + drawCategory(random, [1, 1, 2, 12]);
    return random
      .shuffle(cases)
      .slice(0, count)
      .map((one) => ({ physician, x1, x2, ...one }));
  });
}

function draw(clusters, random) {
  return clusters.flatMap((rows) => {
    const effect = random.normal();
    return rows.map((row) => {
      const odds = SLOPES.map((slopes, r) =>
        Math.exp(
          slopes.reduce((sum, b, j) => sum + b * (row[TERMS[j]] ?? 1), LOADINGS[r] * effect),
        ),
      );
      return { ...row, choice: SPEC.levels.choice[drawCategory(random, [1, ...odds])] };
    });
  });
}

export async function run(replicates, demand) {
  const clusters = covariates();
  const trials = await replicate(300, replicates, async (random, seed) => {
    const data = draw(clusters, random);
    return {
      newton: await tryFit(data, SPEC),
      mcqem: await tryFit(data, { ...SPEC, method: "mcqem", variance: "quadratic-fit", seed }),
    };
  });
  const rows = PARAMETERS.map(({ label, truth, read }, i) => {
    const [mcqem, newton] = ["mcqem", "newton"].map((method) => {
      const summary = summarise(
        trials.map((trial) => read(trial[method])),
        truth,
      );
      demandCoverage(demand, `${label} by ${method}`, summary);
      return summary;
    });
    const [estimate, stdError, coverage] = PUBLISHED[i];
    return [
      `${label}, ${publishedCell([truth])}`,
      ...summaryCells(mcqem),
      `${publishedCell([newton.bias, newton.stdError, newton.coverage])}, ${newton.failed}`,
      publishedCell([estimate - truth, stdError, coverage]),
    ];
  });
  printTable(
    "Wang, Table 2.1, by mcqem",
    [
      "Parameter",
      ...SUMMARY_HEADINGS,
      "`newton`: bias, SE, coverage, failed",
      "Thesis: bias, SE, coverage",
    ],
    rows,
  );
}
