// An ordinal model of a measurement has a threshold just above each value that was seen.
import type { Fit, ResponseSummary } from "../types/fit.js";
import { countUpTo, FEWEST, refuse, roundNumbers } from "./grid.js";
import { type Cause, type Parameter, replaceFirst } from "./state.js";

const MOST_VALUES = 25;
/** A scale of up to this many whole numbers lists nobody's own value. */
const MOST_POINTS = 30;

export function isMeasurement({ response: { levels = [], counts = [] } }: Fit): boolean {
  const values = levels.map(Number);
  if (values.length === 0 || values.some(Number.isNaN) || counts.every((count) => count >= FEWEST))
    return false;
  const span = (values.at(-1) as number) - (values[0] as number);
  return values.length > 10 && !(values.every(Number.isInteger) && span <= MOST_POINTS);
}

/** Leaves thresholds only at the values that it gives, which become the categories. */
export function coarsenValues(
  cause: Cause,
  { spec, response }: Fit,
  asked?: readonly number[],
): { kept: number[]; response: Partial<ResponseSummary> } {
  if (
    spec.model === "multinomial" ||
    (spec.type ?? "cumulative") !== "cumulative" ||
    spec.nonParallel
  )
    refuse(
      "This model lists each value of its outcome, and they cannot be merged. Cut the outcome into bands, and fit again.",
    );
  const values = (response.levels ?? []).map(Number);
  const below = [0];
  for (const count of response.counts ?? []) below.push((below.at(-1) as number) + count);
  const total = below.at(-1) as number;
  const countBy = (value: number) => below[countUpTo(values, value)] as number;
  const inner = values.filter(
    (_, k) => (below[k + 1] as number) >= FEWEST && total - (below[k] as number) >= FEWEST,
  );
  const kept: number[] = [];
  const counts: number[] = [];
  let reached = 0;
  for (const value of (
    asked ?? roundNumbers(inner[0] ?? 0, inner.at(-1) ?? 0, MOST_VALUES)
  ).toSorted((a, b) => a - b)) {
    if (countBy(value) - reached < FEWEST || total - countBy(value) < FEWEST) continue;
    kept.push(value);
    counts.push(countBy(value) - reached);
    reached = countBy(value);
  }
  const top =
    kept.at(-1) ??
    refuse(`No value has ${FEWEST} observations on each side. Give values nearer the middle.`);
  replaceFirst(
    cause,
    values.length - 1,
    kept.map((value) => cause.parameters[countUpTo(values, value) - 1] as Parameter),
  );
  const levels = [...kept, top + (top - (kept.at(-2) ?? top - 1))];
  return { kept, response: { levels, counts: [...counts, total - reached] } };
}
