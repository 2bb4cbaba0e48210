// Fine and Gray's (1999) design: the event has a proportional subdistribution hazard, the competing
// event takes whoever is left, and censoring is uniform.
import { cumulativeIncidence, predict } from "../../dist/index.js";
import { coefficient, exponential, replicate, tryFit } from "./replicate.js";
import {
  demandCoverage,
  printTable,
  SUMMARY_HEADINGS,
  summarise,
  summaryCells,
} from "./summarise.js";

const ROWS = 300;
const SLOPES = { x: 0.5, z: -0.5 };
/** The share who ever have the event, where both predictors are zero. */
const SHARE = 0.4;
const PATIENT = { x: 0.5, z: 1 };
const TIME = 0.8;
const DESIGNS = [
  { label: "Light", latest: 5 },
  { label: "Heavy", latest: 1.5 },
  { label: "Light, late entry", latest: 5, latestEntry: 0.6 },
];

const ratioOf = ({ x, z }) => Math.exp(SLOPES.x * x + SLOPES.z * z);
const riskBy = (time, row) => 1 - (1 + SHARE * Math.expm1(-time)) ** ratioOf(row);

function drawRow(random, { latest, latestEntry = 0 }) {
  const row = { x: random.normal(), z: Number(random.uniform() < 0.5) };
  const draw = random.uniform();
  const isEvent = draw < riskBy(Infinity, row);
  const time = isEvent
    ? -Math.log1p(((1 - draw) ** (1 / ratioOf(row)) - 1) / SHARE)
    : exponential(random) / Math.exp(-0.5 * row.x + 0.5 * row.z);
  const entry = Math.max(0, latestEntry * (2 * random.uniform() - 1));
  const end = entry + latest * random.uniform();
  return { ...row, entry, time: Math.min(time, end), cause: time > end ? 0 : isEvent ? 1 : 2 };
}

const firstOf = (band) =>
  Object.fromEntries(
    ["estimate", "stdError", "low", "high"].map((key) => [key, band[key].flat()[0]]),
  );

const riskOf = async (model) =>
  model && firstOf(await predict(model, [PATIENT], { times: [TIME] }));

async function trial(random, design) {
  const rows = [];
  while (rows.length < ROWS) {
    const row = drawRow(random, design);
    if (row.entry < row.time) rows.push(row);
  }
  const model = await tryFit(rows, {
    model: "cox",
    formula: "Surv(entry, time, cause == 1) ~ x + z",
    competing: "cause == 2",
    hazard: "subdistribution",
  });
  if (!model) return {};
  return {
    x: coefficient(model, "location/x"),
    z: coefficient(model, "location/z"),
    risk: await riskOf(model),
  };
}

// A second design has a constant hazard of each cause.
const ratesOf = ({ x }) => [0.5 * Math.exp(0.5 * x), 0.8 * Math.exp(-0.5 * x)];

function constantTruths() {
  const [own, other] = ratesOf(PATIENT);
  const total = own + other;
  const risk = (own / total) * -Math.expm1(-total * TIME);
  const lost = (own * TIME - risk) / total;
  return { "Cox risk": risk, "Weibull risk": risk, "Aalen-Johansen": risk, "Time lost": lost };
}

async function constantTrial(random) {
  const rows = Array.from({ length: ROWS }, (_, i) => {
    const x = i % 2 === 0 ? PATIENT.x : -PATIENT.x;
    const ends = [
      3 * random.uniform(),
      ...ratesOf({ x }).map((rate) => exponential(random) / rate),
    ];
    const time = Math.min(...ends);
    return { x, time, cause: ends.indexOf(time) };
  });
  const spec = { formula: "Surv(time, cause == 1) ~ x", competing: "cause == 2" };
  const { curves } = await cumulativeIncidence(rows, {
    ...spec,
    times: [TIME],
    restrictedMean: TIME,
  });
  return {
    "Cox risk": await riskOf(await tryFit(rows, { ...spec, model: "cox" })),
    "Weibull risk": await riskOf(
      await tryFit(rows, { ...spec, model: "survival", baseline: "weibull" }),
    ),
    "Aalen-Johansen": firstOf(curves[1].at),
    "Time lost": curves[1].restrictedMean,
  };
}

function tabulate(label, results, truths, demand) {
  return Object.entries(truths).map(([name, truth]) => {
    const summary = summarise(
      results.map((one) => one[name]),
      truth,
    );
    demandCoverage(demand, `${label}, ${name}`, summary);
    return [label, name, ...summaryCells(summary)];
  });
}

export async function run(replicates, demand) {
  const truths = { ...SLOPES, risk: riskBy(TIME, PATIENT) };
  const rows = [];
  for (const [index, design] of DESIGNS.entries()) {
    const results = await replicate(900 + index, replicates, (random) => trial(random, design));
    rows.push(...tabulate(design.label, results, truths, demand));
  }
  const results = await replicate(910, replicates, constantTrial);
  rows.push(...tabulate("Constant hazards", results, constantTruths(), demand));
  printTable("Competing risks", ["Design", "Quantity", ...SUMMARY_HEADINGS], rows);
}
