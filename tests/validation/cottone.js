// Cottone, Tables 7.1 to 7.3: a frailty whose law depends on the covariates.
import { profile } from "../../dist/index.js";
import { coefficient, exponential, inWorker, replicate, tryFit } from "./replicate.js";
import {
  decimals,
  demandCoverage,
  printTable,
  publishedCell,
  SUMMARY_HEADINGS,
  summarise,
  summaryCells,
} from "./summarise.js";

/**
 * The thesis does not give the laws of entry and censoring. These reproduce its fits with the
 * frailty known and ignored.
 */
function drawBinary(random) {
  return Array.from({ length: 1000 }, () => {
    const [x1, x2] = [random.normal(), random.normal()];
    const f = Number(random.logistic() < 0.2 + 0.3 * x1 + 0.6 * x2);
    const rate = 0.3 * Math.exp(0.7 * x1 + 0.5 * x2 + f);
    const entry = 0.001 * random.uniform();
    const event = (entry ** 0.6 + exponential(random) / rate) ** (1 / 0.6);
    const end = entry + 100 * random.uniform();
    return { x1, x2, f, entry, exit: Math.min(event, end), status: Number(event <= end) };
  });
}

/** Not from the thesis: a trial in which each covariate's two routes pull opposite ways. */
export function drawTrial(random) {
  return Array.from({ length: 500 }, (_, i) => {
    const [x1, x2] = [i % 2, random.normal()];
    const f = Number(random.logistic() < -0.5 + x1 - x2);
    const event = (exponential(random) / (0.2 * Math.exp(-0.5 * x1 + 0.4 * x2 + f))) ** (1 / 1.2);
    const end = 10 * random.uniform();
    return { x1, x2, f, time: Math.min(event, end), status: Number(event <= end) };
  });
}

function drawNormal(random) {
  return Array.from({ length: 500 }, () => {
    const x = random.normal();
    const f = Math.exp((0.2 + 0.3 * x) / 2) * random.normal();
    return { x, f, time: exponential(random) / Math.exp(0.7 * x + f), status: 1 };
  });
}

/** `published` has the mean estimate, its error and the coverage: frailty known, ignored, fitted. */
const DESIGNS = [
  {
    title: "Cottone, Tables 7.1 and 7.2",
    draw: drawBinary,
    spec: { formula: "Surv(entry, exit, status) ~ x1 + x2", baseline: "weibull" },
    random: { distribution: "binary", formula: "~ x1 + x2", truncation: "conditional" },
    parameters: [
      ["γ", "baseline/log(gamma)", 0.6, [0.6, 0.02, 0.93], [0.54, 0.02, 0.04], [0.58, 0.04, 1]],
      ["λ", "baseline/log(lambda)", 0.3, [0.3, 0.01, 0.9], [0.53, 0.02, 0], [0.29, 0.03, 0.91]],
      ["β1", "location/x1", 0.7, [0.7, 0.04, 0.92], [0.68, 0.04, 0.89], [0.75, 0.06, 0.76]],
      ["β2", "location/x2", 0.5, [0.49, 0.04, 0.85], [0.56, 0.04, 0.56], [0.6, 0.06, 0.45]],
    ],
  },
  {
    title: "Cottone, Table 7.3",
    draw: drawNormal,
    spec: { formula: "Surv(time, status) ~ x", baseline: "exponential" },
    random: { distribution: "normal", formula: "~ x" },
    parameters: [
      ["β", "location/x", 0.7, [0.69, 0.04, 0.91], [0.68, 0.04, 0.55], [0.69, 0.06, 0.94]],
    ],
  },
  {
    title: "A second design for a binary frailty",
    draw: drawTrial,
    spec: { formula: "Surv(time, status) ~ x1 + x2", baseline: "weibull" },
    random: { distribution: "binary", formula: "~ x1 + x2" },
    parameters: [
      ["β1", "location/x1", -0.5],
      ["β2", "location/x2", 0.4],
    ],
  },
];

/** The thesis reports γ and λ, where a fit has their logs. */
function read(model, name) {
  const found = coefficient(model, name);
  if (!found || !name.startsWith("baseline")) return found;
  const [estimate, low, high] = [found.estimate, found.low, found.high].map((value) =>
    value === null ? null : Math.exp(value),
  );
  return { estimate, low, high, stdError: estimate * found.stdError };
}

/**
 * A calibrated interval contains the plain one, and costs 200 fits more. So it is found only where
 * a plain one misses the truth, which leaves the coverage as it is.
 */
async function profileAsNeeded(data, spec, parameters) {
  const options = { terms: ["location"] };
  const plain = await profile(data, spec, { ...options, calibrate: false }, inWorker());
  const covers = parameters.every(([, name, truth]) => {
    const { low, high } = coefficient(plain, name) ?? {};
    return (
      !name.startsWith("location") ||
      ([low, high].every(Number.isFinite) && low <= truth && truth <= high)
    );
  });
  return covers ? plain : profile(data, spec, options, inWorker());
}

async function runDesign(design, number, replicates, demand) {
  const plain = { model: "survival", ...design.spec };
  const frailty = { ...plain, random: design.random };
  const trials = await replicate(number, replicates, async (random) => {
    const data = design.draw(random);
    return {
      profiled: await profileAsNeeded(data, frailty, design.parameters),
      known: await tryFit(data, { ...plain, formula: `${plain.formula} + offset(f)` }),
      ignored: await tryFit(data, plain),
      fitted: await tryFit(data, frailty),
    };
  });
  const rows = design.parameters.flatMap(([label, name, truth, ...published]) => {
    const summaryOf = (choose) =>
      summarise(
        trials.map((trial) => read(choose(trial), name)),
        truth,
      );
    const profiled = name.startsWith("location") && summaryOf((trial) => trial.profiled);
    demandCoverage(
      demand,
      `${label} with the frailty known`,
      summaryOf(({ known }) => known),
    );
    if (profiled) {
      demandCoverage(demand, `${design.title}: the profile of ${label}`, profiled);
      demand(profiled.failed === 0, `${profiled.failed} profiles of ${label} lack a limit`);
    }
    return ["known", "ignored", "fitted"].map((key, i) => {
      const [estimate, stdError, coverage] = published[i] ?? [];
      return [
        `${label}, ${truth}`,
        key,
        ...summaryCells(summaryOf((trial) => trial[key])),
        key === "fitted" && profiled ? decimals(profiled.coverage) : "",
        publishedCell(published[i] && [estimate - truth, stdError, coverage], 2),
      ];
    });
  });
  printTable(
    design.title,
    ["Parameter", "Frailty", ...SUMMARY_HEADINGS, "Profile coverage", "Thesis: bias, SE, coverage"],
    rows,
  );
}

export async function run(replicates, demand) {
  for (const [i, design] of DESIGNS.entries()) {
    await runDesign(design, 500 + i, replicates, demand);
  }
}
