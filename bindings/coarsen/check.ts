// A coarse fit is given out only once it has predicted as the whole one does.
import { predict } from "../api/predict.js";
import type { CoarseFit } from "../types/coarse.js";
import type { Fit } from "../types/fit.js";
import type { Prediction, PredictOptions } from "../types/prediction.js";
import type { CallOptions } from "../types/spec.js";
import type { Column, Table } from "../types/table.js";

const CHANGES = 6;

/** A typical row, and then rows in which one predictor is at an end of its range or at another level. */
function trialRows({ predictors }: Fit): Table[] {
  const rowWith = (changed: number, k: number): Table => {
    const columns = predictors.map((one, place): Column => {
      const { name } = one;
      if (one.type === "number")
        return {
          name,
          type: "number",
          values: Float64Array.of(place === changed ? (k ? one.max : one.min) : one.mean),
        };
      const label = one.levels[place === changed ? k : one.counts.indexOf(1)] as string;
      return { name, type: "text", labels: [label], codes: Int32Array.of(0) };
    });
    return { rowCount: 1, columns };
  };
  const changes = predictors.flatMap((one, place) =>
    Array.from(
      { length: one.type === "number" ? 2 : Math.min(one.levels.length, CHANGES) },
      (_, k) => rowWith(place, k),
    ),
  );
  return [rowWith(-1, 0), ...changes];
}

const lateness = ({ warnings }: Prediction) =>
  warnings.filter(({ code }) => code === "extrapolation").length;

/** How far apart they are where the coarse one speaks, and whether it has an interval that the other lacks. */
export async function compareWithWhole(
  whole: Fit,
  { fit, type, at }: Omit<CoarseFit, "error">,
  call?: CallOptions,
) {
  const options: PredictOptions = {
    type,
    ...(fit.random.length > 0 && { effects: "population" }),
    ...(at && { [type === "exceedance" ? "values" : "times"]: at }),
  };
  const found = { error: 0, rows: 0, hasFalseInterval: false };
  for (const row of trialRows(fit)) {
    // A combination of levels may be one that the fit cannot serve.
    const expected = await predict(whole, row, options, call).catch(() =>
      call?.signal?.throwIfAborted(),
    );
    if (!expected) continue;
    found.rows++;
    const actual = await predict(fit, row, options, call);
    let { length } = expected.columns;
    // A stratum's follow-up may end before the last time.
    if (options.times && lateness(actual) > 0)
      while (
        length > 0 &&
        lateness(
          await predict(
            fit,
            row,
            { ...options, times: options.times.slice(length - 1, length) },
            call,
          ),
        ) > 0
      )
        length--;
    for (const key of ["estimate", "low", "high"] as const) {
      for (const [k, value] of (expected[key][0] ?? []).slice(0, length).entries()) {
        const own = actual[key][0]?.[k] as number;
        if (Number.isNaN(value))
          found.hasFalseInterval ||= key !== "estimate" && !Number.isNaN(own);
        else if (own !== value)
          found.error = Math.max(found.error, Math.abs(own - value) / Math.max(1, Math.abs(value)));
      }
    }
  }
  return found;
}
