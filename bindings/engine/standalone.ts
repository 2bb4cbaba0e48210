// Predictions in a page that is one file: it has no worker, and nothing to fetch.
import createModule from "ogive-embind";
import type { Fit } from "../types/fit.js";
import type { Prediction, PredictOptions } from "../types/prediction.js";
import type { Column } from "../types/table.js";
import { type FlatPrediction, inRows } from "./flat-prediction.js";

/** `row` has a column for each predictor, with one value. */
export type Predictor = (fit: Fit, row: Column[], options: PredictOptions) => Prediction;

export async function predictorFrom(wasmBinary: ArrayBuffer): Promise<Predictor> {
  const engine = await createModule({ wasmBinary, locateFile: () => "" });
  return (fit, row, options) => {
    const names = row.map(({ name }) => name);
    const table = {
      rowCount: 1,
      rowNumbers: undefined,
      names,
      column: (name: string) => row[names.indexOf(name)] as Column,
      noteRange() {},
    };
    const outcome = engine.run("predict", { fit, options }, table, () => {}, null);
    if ("result" in outcome) return inRows(outcome.result as FlatPrediction);
    throw new Error("error" in outcome ? outcome.error.message : "The prediction failed.");
  };
}
