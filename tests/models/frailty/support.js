import { seededRandom } from "../../support/random.js";

export const expit = (z) => 1 / (1 + Math.exp(-z));
export const sum = (items, f) => items.reduce((total, item) => total + f(item), 0);
export const coefficient = (model, part, term) =>
  model.coefficients.find((c) => c.part === part && c.term === term);

export const TRUTH = { slope: 0.8, level: -0.3, dependence: 0.8, size: 2, shape: 1.3 };

function drawGamma(shape, { normal, uniform }) {
  const d = shape + 2 / 3;
  for (;;) {
    const x = normal();
    const cube = (1 + x / Math.sqrt(9 * d)) ** 3;
    if (cube > 0 && Math.log(uniform()) < (x * x) / 2 + d * (1 - cube + Math.log(cube))) {
      return d * cube * uniform() ** (1 / shape);
    }
  }
}

export function drawFrailty(distribution, v, random) {
  if (distribution === "binary") return random.uniform() < expit(v) ? TRUTH.size : 0;
  if (distribution === "normal") return Math.exp(v / 2) * random.normal();
  return Math.log(drawGamma(Math.exp(-v), random)) + v;
}

/**
 * Weibull times in clusters g of `members` rows, whose law depends on z. With `marginal` late entry
 * a cluster is seen only if all its members survive to enter; with `conditional` its law holds then.
 */
export function simulate({ distribution, clusters, members = 1, truncation, seed = 1 }) {
  const random = seededRandom(seed);
  const rows = [];
  while (rows.length < clusters * members) {
    const z = 2 * random.uniform() - 1;
    const f = drawFrailty(distribution, TRUTH.level + TRUTH.dependence * z, random);
    const cluster = Array.from({ length: members }, () => {
      const x = random.normal();
      const entry = truncation && random.uniform() < 0.5 ? 0.5 * random.uniform() : 0;
      const spent = truncation === "conditional" ? entry ** TRUTH.shape : 0;
      const rate = 0.5 * Math.exp(TRUTH.slope * x + f);
      const event = (spent - Math.log(random.uniform()) / rate) ** (1 / TRUTH.shape);
      const end = 1 + 4 * random.uniform();
      const g = rows.length / members;
      return { g, x, z, f, entry, time: Math.min(event, end), status: +(event < end) };
    });
    if (cluster.every(({ entry, time }) => time > entry)) rows.push(...cluster);
  }
  return rows;
}

export function specFor({ distribution, members = 1, truncation, baseline = "weibull" }) {
  const size = distribution === "binary" ? { size: "estimate" } : {};
  return {
    model: "survival",
    formula: `Surv(entry, time, status) ~ x${members > 1 ? " + (1 | g)" : ""}`,
    baseline,
    ...(baseline === "spline" && { spline: { knots: 4, placement: "quantile" } }),
    random: { distribution, formula: "~ z", truncation, ...size },
  };
}

/** The law as pairs of f and its probability, on a plain grid. */
export function lawAt(distribution, v, size) {
  if (distribution === "binary") {
    return [
      [0, expit(-v)],
      [size, expit(v)],
    ];
  }
  const k = Math.exp(-v);
  const points = [];
  for (let f = 14; f > (distribution === "gamma" ? -12 - 30 / k : -14); f -= 0.3) {
    points.push([f, Math.exp(k * (distribution === "gamma" ? f - Math.expm1(f) : (-f * f) / 2))]);
  }
  const total = sum(points, ([, weight]) => weight);
  return points.map(([f, weight]) => [f, weight / total]);
}

/** A Weibull model at these coefficients, in the order of a fit's. */
export function weibull([logRate, logShape, slope, level, dependence, size], distribution) {
  const shape = Math.exp(logShape);
  const cumulative = (row, t, f) => Math.exp(logRate + slope * row.x + f) * t ** shape;
  const survival = (row, t, f) => Math.exp(-cumulative(row, t, f));
  const hazard = (row, t, f) => (shape * cumulative(row, t, f)) / t;
  const mean = ({ z }, of) =>
    sum(lawAt(distribution, level + dependence * z, size), ([f, weight]) => weight * of(f));
  const exit = (rows, f, since = () => 0) => {
    const logOf = (row) =>
      row.status * Math.log(hazard(row, row.time, f)) -
      cumulative(row, row.time, f) +
      cumulative(row, since(row), f);
    return Math.exp(sum(rows, logOf));
  };
  const logLik = (rows, truncation) => {
    const logMean = (of) => Math.log(mean(rows[0], of));
    if (truncation === "conditional") return logMean((f) => exit(rows, f, (row) => row.entry));
    const entered = (f) => Math.exp(-sum(rows, (row) => cumulative(row, row.entry, f)));
    return logMean((f) => exit(rows, f)) - logMean(entered);
  };
  return { survival, hazard, mean, exit, logLik };
}

export function clustersOf(rows) {
  const clusters = [];
  for (const row of rows) clusters[row.g] = [...(clusters[row.g] ?? []), row];
  return clusters;
}

export const estimatesOf = (model) => model.coefficients.map((c) => c.estimate);

/** Central differences of f in each coordinate. */
export function gradientOf(f, at, step = 1e-4) {
  const moved = (j, by) => f(at.map((value, k) => (k === j ? value + by : value)));
  return at.map((_, j) => (moved(j, step) - moved(j, -step)) / (2 * step));
}

/** The inverse of minus the Hessian of f, by differences and Gauss-Jordan elimination. */
export function covarianceOf(f, at, step = 1e-3) {
  const slope = (j) => (point) => {
    const moved = (by) => f(point.map((value, k) => (k === j ? value + by : value)));
    return (moved(-step) - moved(step)) / (2 * step);
  };
  const rows = at.map((_, j) => [
    ...gradientOf(slope(j), at, step),
    ...at.map((_, k) => +(k === j)),
  ]);
  for (let j = 0; j < at.length; j++) {
    const pivot = rows[j].map((value) => value / rows[j][j]);
    rows.forEach((row, i) => {
      rows[i] = i === j ? pivot : row.map((value, k) => value - row[j] * pivot[k]);
    });
  }
  return rows.map((row) => row.slice(at.length));
}

export const inner = (a, b) => a.reduce((total, value, j) => total + value * b[j], 0);
