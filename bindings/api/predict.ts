import type { AverageOptions, Averages } from "../types/averages.js";
import type { Fit } from "../types/fit.js";
import type { Prediction, PredictOptions } from "../types/prediction.js";
import type { CallOptions } from "../types/spec.js";
import type { Data } from "../types/table.js";
import { compute } from "./compute.js";

type Matrices = "estimate" | "stdError" | "low" | "high";

/** As the engine gives it: each matrix is one array, row after row. */
type FlatPrediction = Omit<Prediction, Matrices> & Record<Matrices, number[]> & { rows: number };

/** Predicts for each row of `data`, with confidence intervals. */
export async function predict(
  fit: Fit,
  data: Data,
  options: PredictOptions = {},
  callOptions?: CallOptions,
): Promise<Prediction> {
  const { rows, ...flat } = await compute<FlatPrediction>(
    "predict",
    { fit, data, options },
    callOptions,
  );
  const width = flat.columns.length;
  const byRow = (cells: number[]) => {
    const matrix = new Array<number[]>(rows);
    for (let row = 0; row < rows; row++) matrix[row] = cells.slice(row * width, (row + 1) * width);
    return matrix;
  };
  return {
    ...flat,
    estimate: byRow(flat.estimate),
    stdError: byRow(flat.stdError),
    low: byRow(flat.low),
    high: byRow(flat.high),
  };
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
