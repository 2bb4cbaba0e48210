import { seededRandom } from "../../support/random.js";

/**
 * Log-logistic times with a slope of 0.7 for x and -0.5 for g, seen in several ways: right-censored
 * (time, status), between visits (lo, hi), and a mixture of the two (from, to).
 */
export function subjects(seed, count, { followUp = 4, lateEntry = false } = {}) {
  const random = seededRandom(seed);
  const rows = [];
  while (rows.length < count) {
    const x = random.normal();
    const g = rows.length % 2;
    const event = Math.exp((random.logistic() - 0.7 * x + 0.5 * g) / 1.5);
    const entry = lateEntry && rows.length % 3 > 0 ? random.uniform() : 0;
    if (event <= entry) continue;
    const end = entry + followUp * random.uniform();
    const gap = 0.2 + random.uniform();
    const visit = entry + gap * Math.floor((Math.min(event, end) - entry) / gap);
    const seen = event <= visit + gap && visit + gap <= end;
    const row = { x, g, entry, time: Math.min(event, end), status: Number(event <= end) };
    const interval = { lo: visit, hi: seen ? visit + gap : null };
    const exact = rows.length % 4 === 0;
    const from = exact ? row.time : visit;
    const to = exact ? (row.status ? row.time : null) : interval.hi;
    rows.push({ ...row, ...interval, from, to });
  }
  return rows;
}

export const sum = (values) => values.reduce((total, value) => total + value, 0);
export const slopeOf = (model, term) =>
  model.coefficients.find((row) => row.part === "location" && row.term === term);
export const codesOf = ({ warnings }) => warnings.map(({ code }) => code);
