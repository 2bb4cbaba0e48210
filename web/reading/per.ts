// An effect for each year of age is too small to read, so the reader may ask for that of ten.
import type { Coefficient, Fit } from "ogive";
import { entryOf } from "../model/spec.js";
import { allSlopes, piecesOf, type Rescaled, type RescaledSlope } from "./terms.js";

/** The columns that enter only as plain numbers, and span more than no and yes. */
export function linearColumns(fit: Fit): string[] {
  const pieces = allSlopes(fit).flatMap(({ term }) => piecesOf(term, fit));
  return fit.predictors
    .map(({ name }) => name)
    .filter((name) => {
      const own = pieces.filter(({ columns }) => columns.includes(name));
      const isLinear = own.every(
        (one) => one.variable === name && one.level === undefined && !one.spansZeroToOne,
      );
      return own.length > 0 && isLinear;
    });
}

function times(slope: Coefficient, per: number): RescaledSlope {
  const scaled = (value: number | null) => (value === null ? null : value * per);
  const raised = (value: number | null) =>
    value !== null && Number.isFinite(Math.exp(value)) ? Math.exp(value) : null;
  const [estimate, low, high] = [slope.estimate * per, scaled(slope.low), scaled(slope.high)];
  const ratio = slope.ratio && {
    ...slope.ratio,
    estimate: raised(estimate),
    low: raised(low),
    high: raised(high),
  };
  return { ...slope, per, estimate, stdError: scaled(slope.stdError), low, high, ratio };
}

/** The fit as it is to be read, with each slope for these steps in its columns. It cannot predict. */
export function rescaled(fit: Fit, wanted: Record<string, number>): Rescaled {
  const per = Object.fromEntries(
    linearColumns(fit).flatMap((name) => {
      const step = entryOf(wanted, name) ?? 1;
      return step > 0 && step !== 1 && Number.isFinite(step) ? [[name, step]] : [];
    }),
  );
  if (Object.keys(per).length === 0) return fit;
  const slopes = new Set(allSlopes(fit));
  const coefficients = fit.coefficients.map((one) => {
    if (!slopes.has(one)) return one;
    const steps = piecesOf(one.term, fit).map(({ variable }) => entryOf(per, variable) ?? 1);
    return times(
      one,
      steps.reduce((a, b) => a * b),
    );
  });
  return { ...fit, coefficients, per };
}
