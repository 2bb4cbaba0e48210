import { type FlatPrediction, inRows } from "../engine/flat-prediction.js";
import type { AverageOptions, Averages } from "../types/averages.js";
import type { Fit } from "../types/fit.js";
import type { Prediction, PredictOptions } from "../types/prediction.js";
import type { CallOptions } from "../types/spec.js";
import type { Data } from "../types/table.js";
import { compute } from "./compute.js";

/** Predicts for each row of `data`, with confidence intervals. */
export async function predict(
  fit: Fit,
  data: Data,
  options: PredictOptions = {},
  callOptions?: CallOptions,
): Promise<Prediction> {
  return inRows(await compute<FlatPrediction>("predict", { fit, data, options }, callOptions));
}

/** Sets a variable to each of its values in every row, averages the predictions, and compares them. */
export function averages(
  fit: Fit,
  data: Data,
  options: AverageOptions = {},
  callOptions?: CallOptions,
): Promise<Averages> {
  return compute("averages", { fit, data, options }, callOptions);
}
