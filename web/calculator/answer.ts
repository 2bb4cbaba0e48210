// From what the form holds to what the page says.
import type { Column, Prediction } from "ogive";
import type { Predictor } from "ogive-standalone";
import { type Contents, dateText, type Field, MS_PER_DAY } from "./contents.js";

export interface Point {
  at: string | number;
  estimate: number;
  low: number;
  high: number;
}

export interface Answer {
  points: Point[];
  /** By field, why its value is doubtful or of no use. */
  doubts: Map<Field, string>;
  /** Why there are no points. */
  problem?: string;
}

/** A comma that three digits follow may group thousands, so it is not guessed at. */
function numberIn({ kind }: Field, text: string): number {
  if (kind === "date") return Date.parse(text) / MS_PER_DAY;
  const spelt = text
    .trim()
    .replace("−", "-")
    .replace(/,(?!\d{3}$)/, ".");
  return /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(spelt) ? Number(spelt) : Number.NaN;
}

export const rangeText = ({ kind, range = [0, 0] }: Field) =>
  range.map((end) => (kind === "date" ? dateText(end) : String(end))).join(" to ");

function doubtOf(field: Field, text: string): string | undefined {
  if (field.choices) return undefined;
  const value = numberIn(field, text);
  if (!Number.isFinite(value))
    return field.kind === "date" ? "Enter a date." : "Enter a number, such as 12.5.";
  const [least = value, most = value] = field.range ?? [];
  return value < least || value > most
    ? `Outside the range of the data, about ${rangeText(field)}. The result may be far off.`
    : undefined;
}

const columnOf = (field: Field, text: string): Column =>
  field.kind === "text"
    ? { name: field.name, type: "text", labels: [text], codes: Int32Array.of(0) }
    : { name: field.name, type: "number", values: Float64Array.of(numberIn(field, text)) };

const isLate = ({ warnings }: Prediction) => warnings.some(({ code }) => code === "extrapolation");

export function answerTo(
  values: string[],
  { fit, options, fields, names }: Contents,
  predict: Predictor,
): Answer {
  const doubts = new Map<Field, string>();
  for (const [k, field] of fields.entries()) {
    const doubt = doubtOf(field, values[k] as string);
    if (doubt) doubts.set(field, doubt);
  }
  const row = fields.map((field, k) => columnOf(field, values[k] as string));
  if (row.some((column) => column.type === "number" && !Number.isFinite(column.values[0])))
    return { points: [], doubts, problem: "Fill in every field." };
  try {
    const prediction = predict(fit, row, options);
    const { columns, estimate, low, high } = prediction;
    const points = columns.map((at, k) => ({
      at: names?.[k] ?? at,
      estimate: estimate[0]?.[k] as number,
      low: low[0]?.[k] as number,
      high: high[0]?.[k] as number,
    }));
    // Follow-up may end earlier in one stratum than in another.
    if (options.times && isLate(prediction))
      while (
        points.length > 0 &&
        isLate(predict(fit, row, { ...options, times: [points.at(-1)?.at as number] }))
      )
        points.pop();
    const isUsable = points.length > 0 && !points.some((point) => Number.isNaN(point.estimate));
    return isUsable
      ? { points, doubts }
      : { points: [], doubts, problem: "The model gives no prediction for these values." };
  } catch (error) {
    return { points: [], doubts, problem: (error as Error).message.replace(/,? in row \d+/g, "") };
  }
}
