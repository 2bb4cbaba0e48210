// Likelihoods by plain nested sums, which share no method with the package: Boole's rule on even
// grids, the stationary law by repeating the transition, and a gap as so many unobserved steps.
import { LAWS } from "./support.js";

function boole(from, to, step) {
  if (!(to > from)) return [];
  const cells = 4 * Math.ceil((to - from) / step / 4);
  const width = (to - from) / cells;
  return Array.from({ length: cells + 1 }, (_, k) => {
    const share = k === 0 || k === cells ? 7 : [14, 32, 12, 32][k % 4];
    return { at: from + k * width, mass: (2 * width * share) / 45 };
  });
}

const trapezoid = (reach, step) =>
  Array.from({ length: 2 * Math.ceil(reach / step) + 1 }, (_, k) => ({
    at: (k - Math.ceil(reach / step)) * step,
    mass: step,
  }));

const total = (points) => points.reduce((sum, { mass }) => sum + mass, 0);

/** `reach` is what the random effect multiplies in a row. */
function eachSeries(rows, { cuts, slope, sd, reach = () => 1 }, probability) {
  const ends = [-Infinity, ...cuts, Infinity];
  const intercepts = sd
    ? trapezoid(
        5.5,
        0.5 / Math.max(sd * Math.max(...rows.map((row) => Math.abs(reach(row)))), 1.25),
      )
    : [{ at: 0, mass: Math.sqrt(2 * Math.PI) }];
  let logLik = 0;
  for (const id of new Set(rows.map((row) => row.id))) {
    const series = rows.filter((row) => row.id === id);
    let sum = 0;
    for (const { at, mass } of intercepts) {
      const intervals = series.map(({ t, x, y, top = y }) => {
        const shift = slope * x + sd * at * reach({ x });
        return { t, low: ends[y] - shift, high: ends[top + 1] - shift };
      });
      sum += mass * LAWS.probit.density(at) * probability(intervals);
    }
    logLik += Math.log(sum);
  }
  return logLik;
}

/** Order 1. Rows are in time order; `top` is the highest category that one may be in. */
export function firstOrderLogLik(rows, model, step = 0.15) {
  const { density } = LAWS[model.link];
  const reach = model.link === "probit" ? 6.5 / Math.sqrt(1 - model.ar[0] ** 2) : 26;
  const advance = (before, grid) =>
    grid.map(({ at, mass }) => {
      let sum = 0;
      for (const point of before) sum += point.mass * density(at - model.ar[0] * point.at);
      return { at, mass: mass * sum };
    });
  const open = trapezoid(reach, 0.4);
  let stationary = [{ at: 0, mass: 1 }];
  for (let k = 0; k < 80; k++) stationary = advance(stationary, open);
  return eachSeries(rows, model, (intervals) => {
    let state = stationary;
    let now = intervals[0].t - 1;
    for (const { t, low, high } of intervals) {
      while (++now < t) state = advance(state, open);
      state = advance(state, boole(Math.max(low, -reach), Math.min(high, reach), step));
    }
    return total(state);
  });
}

/** Probit of order 2, for series of three rows: a trivariate normal probability. */
export function secondOrderLogLik(rows, model) {
  const [a, b] = model.ar;
  const rho = [1, a / (1 - b)];
  for (let lag = 2; lag < 20; lag++) rho.push(a * rho[lag - 1] + b * rho[lag - 2]);
  const scale = 1 / Math.sqrt(1 - a * rho[1] - b * rho[2]);
  const { density } = LAWS.probit;
  return eachSeries(rows, model, ([first, second, third]) => {
    const between = (p, q) => rho[q.t - p.t];
    const r = between(first, second);
    const s = Math.sqrt(1 - r * r);
    const onFirst = between(first, third);
    const onSecond = (between(second, third) - r * onFirst) / s;
    const rest = Math.sqrt(1 - onFirst ** 2 - onSecond ** 2);
    const over = ({ low, high }, mean, spread, inner) => {
      const [from, to] = [low, high].map((end) => (end / scale - mean) / spread);
      const points = boole(Math.max(from, -6), Math.min(to, 6), 0.25);
      return points.reduce((sum, { at, mass }) => sum + mass * density(at) * inner(at), 0);
    };
    return over(first, 0, 1, (u) =>
      over(second, r * u, s, (v) => over(third, onFirst * u + onSecond * v, rest, () => 1)),
    );
  });
}
