import type { Prediction } from "../types/prediction.js";

type Matrices = "estimate" | "stdError" | "low" | "high";

/** As the engine gives it: each matrix is one array, row after row. */
export type FlatPrediction = Omit<Prediction, Matrices> &
  Record<Matrices, number[]> & { rows: number };

export function inRows({ rows, ...flat }: FlatPrediction): Prediction {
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
