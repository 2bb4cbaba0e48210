// What a calculator's file holds, apart from its code and the engine.
import type { Fit, PredictOptions } from "ogive";

export interface Field {
  name: string;
  label: string;
  /** Text is passed as a label, and a date as days. */
  kind: "text" | "number" | "date";
  value: string;
  choices?: string[];
  /** Of the data, rounded inwards. */
  range?: [number, number];
}

export interface Contents {
  title: string;
  /** Says what the model is. */
  about: string;
  fit: Fit;
  options: PredictOptions;
  fields: Field[];
  /** What is predicted, such as "Risk of the event". */
  quantity: string;
  isShare: boolean;
  /** For a curve: the title of its axis, and the word before a place on it. */
  curve?: { axis: string; word: string };
  /** Otherwise, a name for each column of the prediction, if not its own. */
  names?: string[];
  /** Above the form. */
  cautions: string[];
  notes: string[];
}

export const MS_PER_DAY = 86_400_000;
export const dateText = (days: number) => new Date(days * MS_PER_DAY).toISOString().slice(0, 10);
