import type { Prediction } from "ogive";
import { type Curves, curvesData, curvesPlot } from "../plots/curves.js";
import type { Content } from "./exhibit.js";

export const curvesContent = (figure: Curves, caption: string): Content => ({
  caption,
  numbers: curvesData(figure),
  plot: (look) => curvesPlot(figure, look),
});

type Matrices = Pick<Prediction, "estimate" | "low" | "high">;

/** One row of a prediction, across its categories or times. */
export function predictedRow({ estimate, low, high }: Matrices, row: number) {
  return { y: estimate[row] ?? [], low: low[row] ?? [], high: high[row] ?? [] };
}

/** One category or time of a prediction, down its rows. */
export function predictedColumn({ estimate, low, high }: Matrices, column: number) {
  const pick = (matrix: number[][]) => matrix.map((row) => row[column] ?? Number.NaN);
  return { y: pick(estimate), low: pick(low), high: pick(high) };
}
