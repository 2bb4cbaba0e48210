import type { Spec } from "ogive";
import {
  BLANK,
  keywordOf,
  nameIn,
  quoteName,
  quoteText,
  splitCall,
  splitFormula,
  splitOn,
  unquote,
} from "./formula.js";

export interface Role {
  label: string;
  kind: "ordered" | "nominal" | "time" | "status" | "number" | "any";
  /** Whether another setting makes this column ordered categories. */
  isOrdered?(spec: Spec): boolean;
}

export const isOrdered = (role: Role, spec: Spec) =>
  role.isOrdered?.(spec) ?? role.kind === "ordered";

/** One way to write an outcome: a single column, or a call with one argument for each role. */
export interface Shape {
  label: string;
  call?: string;
  roles: Role[];
}

export interface Response {
  shape: Shape;
  /** One for each role. */
  args: string[];
}

const COMPOUND = ["Surv", "Interval", "cbind"];

/** The outcome in one of these shapes, if it has one. */
export function responseIn(text: string, shapes: readonly Shape[]): Response | undefined {
  const call = splitCall(text);
  if (!call || !COMPOUND.includes(call.name)) {
    const single = shapes.find((shape) => !shape.call);
    return single && { shape: single, args: [text || BLANK] };
  }
  const shape = shapes.find(
    (one) => one.call === call.name && one.roles.length === call.args.length,
  );
  if (!shape || call.args.some(keywordOf)) return undefined;
  return { shape, args: call.args.map((arg) => arg || BLANK) };
}

/** Whether a model with these shapes can take the outcome, even if the form has no fields for it. */
export const suits = (text: string, shapes: readonly Shape[]) =>
  responseIn(text, shapes) !== undefined ||
  shapes.some(({ call }) => call !== undefined && call === splitCall(text)?.name);

/** Undefined for an outcome that is beyond the form, such as `Surv(time, status, type = "left")`. */
export function readResponse(
  formula: string,
  shapes: readonly [Shape, ...Shape[]],
): Response | undefined {
  const { response } = splitFormula(formula);
  const isBlank = response === "" || response === BLANK;
  return isBlank ? blankResponse(shapes[0]) : responseIn(response, shapes);
}

export const blankResponse = (shape: Shape): Response => ({
  shape,
  args: shape.roles.map(() => BLANK),
});

export const responseText = ({ shape, args }: Response) =>
  shape.call ? `${shape.call}(${args.join(", ")})` : args.join("");

/** `status == "dead"` in pieces. Without a value, the column has a standard coding. */
export function readStatus(arg: string): { column?: string; value?: string } {
  const [left = "", right] = splitOn(arg, "==");
  return { column: nameIn(left), value: right === undefined ? undefined : unquote(right) };
}

export function writeStatus(column: string, value: string, isText: boolean): string {
  return `${quoteName(column)} == ${isText ? quoteText(value) : value}`;
}

export const DAYS_IN = { days: 1, weeks: 7, months: 30.4375, years: 365.25 };

/** Follow-up between two date columns. A date not yet chosen is empty. */
export interface Duration {
  from: string;
  to: string;
  unit: keyof typeof DAYS_IN;
}

export function writeDuration({ from, to, unit }: Duration): string {
  const days = [to, from].map((name) => (name ? quoteName(name) : BLANK)).join(" - ");
  return unit === "days" ? `I(${days})` : `I((${days}) / ${DAYS_IN[unit]})`;
}

export function readDuration(arg: string): Duration | undefined {
  const call = splitCall(arg);
  if (call?.name !== "I") return undefined;
  const [days = "", divisor = "1"] = splitOn(call.args[0] ?? "", "/");
  const ends = splitOn(days.replace(/^\((.*)\)$/s, "$1"), "-");
  const [to, from] = ends.map((end) => (end === BLANK ? "" : nameIn(end)));
  const units = Object.keys(DAYS_IN) as Duration["unit"][];
  const unit = units.find((name) => DAYS_IN[name] === Number(divisor));
  if (ends.length !== 2 || to === undefined || from === undefined || !unit) return undefined;
  return { from, to, unit };
}
