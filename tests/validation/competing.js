// Fine and Gray's (1999) design: the event has a proportional subdistribution hazard, the competing
// event takes whoever is left, and censoring is uniform.
import { predict } from "../../dist/index.js";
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
  const predicted = await predict(model, [PATIENT], { times: [TIME] });
  const keys = ["estimate", "stdError", "low", "high"];
  return {
    x: coefficient(model, "location/x"),
    z: coefficient(model, "location/z"),
    risk: Object.fromEntries(keys.map((key) => [key, predicted[key][0][0]])),
  };
}

export async function run(replicates, demand) {
  const truths = Object.entries({ ...SLOPES, risk: riskBy(TIME, PATIENT) });
  const rows = [];
  for (const [index, design] of DESIGNS.entries()) {
    const results = await replicate(900 + index, replicates, (random) => trial(random, design));
    for (const [name, truth] of truths) {
      const summary = summarise(
        results.map((one) => one[name]),
        truth,
      );
      demandCoverage(demand, `${design.label}, ${name}`, summary);
      rows.push([design.label, name, ...summaryCells(summary)]);
    }
  }
  printTable("Fine and Gray's model", ["Censoring", "Quantity", ...SUMMARY_HEADINGS], rows);
}
