// Wang's (2012) iterations on a small case, from the thesis's equations. Every expectation is a sum
// over the mixing law itself, where the engine has closed forms and series.
import { dot, gradient, root, sum } from "../../support/algebra.js";

/** Events at three times, and survivors of the last. The mean of x is zero. */
export const ROWS = [
  [1, 1, 1],
  [1, 1, 1],
  [1, 1, 0],
  [1, 0, -1],
  [2, 1, 1],
  [2, 1, 1],
  [2, 1, -1],
  [2, 0, 0],
  [3, 1, 0],
  [3, 0, -1],
  [3, 0, -1],
  [3, 0, 0],
].map(([time, status, x]) => ({ time, status, x }));

const TIMES = [1, 2, 3];
const eventsAt = (time) => ROWS.filter((row) => row.status && row.time === time);
const at = (h, time) => h[time - 1] ?? 0;
const cumulated = (jumps) => jumps.map((_, k) => sum(jumps.slice(0, k + 1)));
const jumpsOf = (h) => h.map((height, k) => height - at(h, k));
const positiveRoot = (f) => Math.exp(root((log) => f(Math.exp(log)), -6, 6));

/** The chance of a row's outcome, given its survival as a function of H. */
const chance = ({ time, status }, h, survival) =>
  status ? survival(at(h, time - 1)) - survival(at(h, time)) : survival(at(h, time));

/** The mean of f(U) given a row's outcome, for a law of `{ u, mass }` points. */
function expectation(law, row, h, survival, f) {
  const weights = law.map(({ u, mass }) => mass * chance(row, h, (height) => survival(u, height)));
  return sum(law.map(({ u }, i) => weights[i] * f(u))) / sum(weights);
}

/** The algorithms for survival (1 + r e^(βx) H)^(-1/r), with r = 1 or 2. */
export function thesis(r) {
  /** (III.6) */
  const logLik = (h, beta) =>
    sum(
      ROWS.map((row) =>
        Math.log(chance(row, h, (height) => (1 + r * Math.exp(beta * row.x) * height) ** (-1 / r))),
      ),
    );

  /** The U for which survival is E U / (U + H): a constant, or one over an arcsine variable. */
  function oddsLaw(risk) {
    if (r === 1) return [{ u: 1 / risk, mass: 1 }];
    const arcsine = Array.from(
      { length: 60 },
      (_, i) => Math.sin((Math.PI * (i + 0.5)) / 120) ** 2,
    );
    return arcsine.map((b) => ({ u: 1 / (2 * risk * b), mass: 1 }));
  }

  /** The U for which survival is E exp(-U H): gamma, on an even grid in its log. */
  const hazardsLaw = (risk) =>
    Array.from({ length: 260 }, (_, i) => Math.exp(4 - i / 4)).map((g) => ({
      u: r * risk * g,
      mass: g ** (1 / r) * Math.exp(-g),
    }));

  /** The sums in (IV.18) at time k, with each 1 / (U + H) imputed at the baseline `previous`. */
  function imputedSum(beta, previous) {
    const odds = (u, height) => u / (u + height);
    const term = (row, height) =>
      expectation(oddsLaw(Math.exp(beta * row.x)), row, previous, odds, (u) => 1 / (u + height));
    return (k, h) =>
      sum(ROWS.filter(({ time }) => time >= k).map((row) => term(row, at(h, row.time)))) +
      sum(
        ROWS.filter(({ time, status }) => status && time > k).map((row) =>
          term(row, at(h, row.time - 1)),
        ),
      );
  }

  /** (III.11) and (IV.23) */
  const dcaStep = (total, h) => cumulated(TIMES.map((k) => eventsAt(k).length / total(k, h)));

  /** The manual's rule: until a step is a thousandth of the first. */
  function dcaToItsEnd(total, start) {
    let h = start;
    const changes = [];
    while (!(changes.at(-1) < changes[0] / 1000)) {
      const next = dcaStep(total, h);
      changes.push(Math.max(...next.map((height, k) => Math.abs(height / h[k] - 1))));
      h = next;
    }
    return h;
  }

  /** (IV.14) and (III.13) */
  function recursion(total) {
    const backwards = (last) => {
      const h = [0, 0, last];
      for (const k of [3, 2]) {
        h[k - 2] = h[k - 1] - eventsAt(k).length / total(k, h);
        if (h[k - 2] < 0) return { origin: -1 };
      }
      return { h, origin: h[0] - eventsAt(1).length / total(1, h) };
    };
    return backwards(positiveRoot((last) => backwards(last).origin)).h;
  }

  /** (IV.6) */
  function hazardsStep(h, beta) {
    const hazards = (u, height) => Math.exp(-u * height);
    const mean = (row, f) => expectation(hazardsLaw(Math.exp(beta * row.x)), row, h, hazards, f);
    const jumpAt = (k) => {
      const atRisk = sum(ROWS.filter(({ time }) => time >= k).map((row) => mean(row, (u) => u)));
      const events = (jump) =>
        eventsAt(k).map((row) => mean(row, (u) => u / -Math.expm1(-u * jump)));
      return positiveRoot((jump) => sum(events(jump)) - atRisk);
    };
    return cumulated(TIMES.map(jumpAt));
  }

  /** Two steps of BFGS, in units of each jump over the root of its number of events. */
  function quasiNewton(start, beta) {
    const units = jumpsOf(start).map((jump, k) => jump / Math.sqrt(eventsAt(k + 1).length));
    const heights = (x) => cumulated(x.map((value, k) => value * units[k]));
    const slope = (x) => gradient((y) => logLik(heights(y), beta), x);
    const plus = (a, factor, b) => a.map((value, k) => value + factor * b[k]);
    const origin = jumpsOf(start).map((jump, k) => jump / units[k]);
    const step = slope(origin);
    const first = plus(origin, 1, step);
    const fall = plus(step, -1, slope(first));
    const [bend, scale] = [dot(step, fall), dot(step, fall) / dot(fall, fall)];
    const inverse = step.map((_, i) =>
      step.map(
        (_, j) =>
          scale * ((i === j) - (step[i] * fall[j] + fall[i] * step[j]) / bend) +
          (2 * step[i] * step[j]) / bend,
      ),
    );
    const direction = inverse.map((row) => dot(row, slope(first)));
    const rises = (x) => logLik(heights(x), beta) > logLik(heights(first), beta);
    const second = [1, 0.5, 0.25].map((share) => plus(first, share, direction)).find(rises);
    return [first, second].map(heights);
  }

  const twice = (step) => (h, beta) => {
    const first = step(h, beta);
    return [first, step(first, beta)];
  };

  /** Kaplan and Meier's curve. */
  const start = TIMES.map((time) => {
    const surviving = TIMES.filter((k) => k <= time).reduce(
      (share, k) => share * (1 - eventsAt(k).length / ROWS.filter((row) => row.time >= k).length),
      1,
    );
    return (surviving ** -r - 1) / r;
  });

  return {
    logLik,
    start,
    bestSlope: (h) => root((beta) => gradient(([b]) => logLik(h, b), [beta])[0], -5, 5),
    /** For each method, the first baselines that it visits from `h`, with the slope held. */
    firstSteps: {
      dca: twice((h, beta) => dcaStep(imputedSum(beta, h), h)),
      recursive: (h, beta) => [recursion(imputedSum(beta, h))],
      "quasi-newton": quasiNewton,
      "po-mixture-dca": twice((h, beta) => dcaToItsEnd(imputedSum(beta, h), h)),
      "po-mixture-recursive": twice((h, beta) => recursion(imputedSum(beta, h))),
      "ph-mixture": twice(hazardsStep),
    },
  };
}
