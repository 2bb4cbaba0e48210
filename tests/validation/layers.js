// Intervals and tests of models with dependent rows that no paper's simulation covers.
import { OgiveError, testParallel } from "../../dist/index.js";
import { coefficient, exponential, inWorker, replicate, tryFit } from "./replicate.js";
import {
  decimals,
  demandCoverage,
  demandFewFailures,
  mean,
  printTable,
  SUMMARY_HEADINGS,
  summarise,
  summaryCells,
} from "./summarise.js";

const SLOPES = { "location/x": 0.6, "location/arm": -0.5 };
const logistic = (z) => 1 / (1 + Math.exp(-z));
const categoryOf = (latent, cuts) => cuts.filter((cut) => latent > cut).length;

/** The log of a gamma variable with mean 1 and variance 1/2. */
const logGamma = (random) => Math.log((exponential(random) + exponential(random)) / 2);

/** `x` varies within a cluster and `arm` between them. `start` gives a cluster's way to draw outcomes. */
function clustered(clusters, size, start) {
  return (random) =>
    Array.from({ length: clusters }, (_, id) => {
      const draw = start(random);
      return Array.from({ length: size }, (_, visit) => {
        const [x, arm] = [random.normal(), id % 2];
        const eta = SLOPES["location/x"] * x + SLOPES["location/arm"] * arm;
        return { id, visit, x, arm, ...draw(eta, x) };
      });
    }).flat();
}

const withEffect = (effect, outcome) => (random) => {
  const shared = effect(random);
  return (eta) => outcome(random, eta + shared);
};
const normal = (sd) => (random) => sd * random.normal();

const rating = (random, eta) => ({ y: categoryOf(eta + random.logistic(), [-1.5, -0.3, 1]) });

function survivalTime(random, eta) {
  const [time, end] = [exponential(random) / Math.exp(eta), 4 * random.uniform()];
  return { time: Math.min(time, end), status: Number(time < end) };
}

function period(random, eta) {
  const time = Math.ceil((3 * exponential(random)) / Math.exp(eta));
  return { time: Math.min(time, 4), status: Number(time <= 4) };
}

function serialWithSlope(random) {
  const slope = 0.6 * random.normal();
  let error = random.normal() / Math.sqrt(1 - 0.5 ** 2);
  return (eta, x) => {
    error = 0.5 * error + random.normal();
    return { y: categoryOf(eta + slope * x + error, [-1, 0.5]) };
  };
}

/** The probabilities of three categories, from the log odds of being above each cut. */
const TYPES = {
  continuation: (a, b) => [1 - logistic(a), logistic(a) * (1 - logistic(b))],
  "continuation-backward": (a, b) => [1 - logistic(a), logistic(a)].map((p) => p * logistic(-b)),
  adjacent: (a, b) => [1, Math.exp(a)].map((odds) => odds / (1 + Math.exp(a) + Math.exp(a + b))),
};

/** Each row's share is uniform, and often the same as its cluster's. */
const marginally = (type) => (random) => {
  const common = random.uniform();
  return (eta) => {
    const [first, second] = TYPES[type](eta + 0.5, eta - 0.3);
    const share = random.uniform() < 0.65 ? common : random.uniform();
    return { y: categoryOf(share, [first, first + second]) };
  };
};

const ratings = "y ~ x + arm + (1 | id)";
const times = "Surv(time, status) ~ x + arm + (1 | id)";
const gamma = { distribution: "gamma" };

const DESIGNS = [
  {
    name: "Ordinal, gamma frailty",
    spec: { model: "ordinal", link: "logit", formula: ratings, random: gamma },
    draw: clustered(80, 6, withEffect(logGamma, rating)),
    sd: Math.SQRT1_2,
  },
  {
    name: "Discrete hazard, gamma frailty",
    spec: { model: "discrete-hazard", link: "cloglog", formula: times, random: gamma },
    draw: clustered(70, 5, withEffect(logGamma, period)),
    sd: Math.SQRT1_2,
  },
  {
    name: "Cox, gamma frailty",
    spec: { model: "cox", formula: times, random: gamma },
    draw: clustered(60, 4, withEffect(logGamma, survivalTime)),
    sd: Math.SQRT1_2,
  },
  {
    name: "Cox, normal frailty",
    spec: { model: "cox", formula: times },
    draw: clustered(60, 4, withEffect(normal(0.8), survivalTime)),
    sd: 0.8,
  },
  {
    name: "Serial, random slope",
    spec: {
      model: "ordinal",
      link: "probit",
      formula: "y ~ x + arm + (0 + x | id)",
      serial: { order: 1 },
      cluster: "id",
      time: "visit",
    },
    draw: clustered(50, 6, serialWithSlope),
    sd: 0.6,
    more: { "serial/ar1": 0.5 },
  },
  ...Object.keys(TYPES).map((type) => ({
    name: `GEE, ${type}`,
    spec: {
      model: "gee",
      family: "ordinal",
      type,
      formula: "y ~ x + arm",
      correlation: "exchangeable",
      cluster: "id",
    },
    draw: clustered(100, 3, marginally(type)),
  })),
];

function spreadOf(model) {
  if (!model) return undefined;
  const [{ sd, sdStdError, sdLow, sdHigh }] = model.random;
  return { estimate: sd[0], stdError: sdStdError[0], low: sdLow[0], high: sdHigh[0] };
}

async function studyIntervals({ name, spec, draw, sd, more }, number, replicates, demand) {
  const models = await replicate(1100 + number, replicates, (random) => tryFit(draw(random), spec));
  const found = Object.entries({ ...SLOPES, ...more }).map(([key, truth]) => [
    key.split("/")[1],
    summarise(
      models.map((model) => coefficient(model, key)),
      truth,
    ),
  ]);
  if (sd) found.push(["SD", summarise(models.map(spreadOf), sd)]);
  return found.map(([label, summary]) => {
    demandCoverage(demand, `${name}: ${label}`, summary);
    return [name, label, ...summaryCells(summary)];
  });
}

const PARALLEL = [
  ["Ordinal, 60 × 5", { model: "ordinal", formula: ratings }, [60, 5, rating]],
  ["Ordinal, 25 × 4", { model: "ordinal", formula: ratings }, [25, 4, rating]],
  [
    "Discrete hazard, 60 × 5",
    { model: "discrete-hazard", link: "cloglog", formula: times },
    [60, 5, period],
  ],
];

async function studySize([name, spec, [clusters, size, outcome]], number, replicates, demand) {
  const draw = clustered(clusters, size, withEffect(normal(1), outcome));
  const tests = await replicate(1150 + number, replicates, (random) =>
    testParallel(draw(random), spec, inWorker()).catch((error) => {
      if (!(error instanceof OgiveError) || error.code === "internal") throw error;
    }),
  );
  const made = tests.filter((test) => typeof test?.pValue === "number");
  const rejected = mean(made.map(({ pValue }) => Number(pValue < 0.05)));
  const failed = replicates - made.length;
  demandFewFailures(demand, name, { failed, replicates });
  demand(rejected >= 0.02 && rejected <= 0.08, `${name}: size ${decimals(rejected)}`);
  const ratio = mean(made.map(({ statistic, df }) => statistic / df));
  return [name, decimals(rejected), decimals(ratio, 2), failed];
}

/** `only` picks designs by name. */
export async function run(replicates, demand, only = /./) {
  const intervals = [];
  for (const [number, design] of DESIGNS.entries()) {
    if (only.test(design.name))
      intervals.push(...(await studyIntervals(design, number, replicates, demand)));
  }
  printTable("Dependent rows", ["Design", "Estimate", ...SUMMARY_HEADINGS], intervals);
  const sizes = [];
  for (const [number, design] of PARALLEL.entries()) {
    if (only.test(design[0])) sizes.push(await studySize(design, number, replicates, demand));
  }
  const headings = ["Design", "Rejected at 5%", "Statistic / df", "Failed"];
  printTable("testParallel with a random intercept", headings, sizes);
}
