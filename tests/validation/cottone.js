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
    // The level that `profile` advises for this model, whose likelihood ratio is far from χ²(1).
    levels: [0.95, 0.995],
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
    levels: [0.95],
    parameters: [
      ["β", "location/x", 0.7, [0.69, 0.04, 0.91], [0.68, 0.04, 0.55], [0.69, 0.06, 0.94]],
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

async function runDesign(design, number, replicates, demand) {
  const plain = { model: "survival", ...design.spec };
  const frailty = { ...plain, random: design.random };
  const trials = await replicate(number, replicates, async (random) => {
    const data = design.draw(random);
    const profiles = design.levels.map((level) =>
      profile(data, frailty, { terms: ["location"], level }, inWorker()),
    );
    return {
      profiles: await Promise.all(profiles),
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
    const profiled = name.startsWith("location")
      ? design.levels.map((_, i) => summaryOf(({ profiles }) => profiles[i]))
      : [];
    demandCoverage(
      demand,
      `${label} with the frailty known`,
      summaryOf(({ known }) => known),
    );
    if (profiled.length > 0) {
      const { coverage, failed } = profiled.at(-1);
      demand(coverage >= 0.9, `the profile of ${label} covers ${decimals(coverage)}`);
      demand(failed === 0, `${failed} profiles of ${label} lack a limit`);
    }
    return ["known", "ignored", "fitted"].map((key, i) => {
      const [estimate, stdError, coverage] = published[i];
      return [
        `${label}, ${truth}`,
        key,
        ...summaryCells(summaryOf((trial) => trial[key])),
        key === "fitted" ? publishedCell(profiled.map(({ coverage }) => coverage)) : "",
        publishedCell([estimate - truth, stdError, coverage], 2),
      ];
    });
  });
  printTable(
    design.title,
    [
      "Parameter",
      "Frailty",
      ...SUMMARY_HEADINGS,
      `Profile coverage at ${design.levels.join(", ")}`,
      "Thesis: bias, SE, coverage",
    ],
    rows,
  );
}

export async function run(replicates, demand) {
  for (const [i, design] of DESIGNS.entries()) {
    await runDesign(design, 500 + i, replicates, demand);
  }
}
