import type { Spec } from "ogive";
import { columnsIn } from "./formula.js";

type Settings = Record<string, unknown>;

export const isRecord = (value: unknown): value is Settings =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** Reads a key such as `link` or `spline.knots`. */
export function settingOf(spec: Spec, path: string): unknown {
  return path.split(".").reduce<unknown>((at, key) => (isRecord(at) ? at[key] : undefined), spec);
}

function assign(settings: Settings, [key = "", ...rest]: string[], value: unknown): Settings {
  const inner = Object.hasOwn(settings, key) ? settings[key] : undefined;
  const next = rest.length > 0 ? assign(isRecord(inner) ? inner : {}, rest, value) : value;
  const isEmpty = next === undefined || (isRecord(next) && Object.keys(next).length === 0);
  const { [key]: _, ...others } = settings;
  return isEmpty ? others : { ...settings, [key]: next };
}

/** Undefined removes the key, and any object that this leaves empty. */
export function withSetting(spec: Spec, path: string | string[], value: unknown): Spec {
  const keys = typeof path === "string" ? path.split(".") : path;
  return assign({ ...spec }, keys, value) as unknown as Spec;
}

export function levelsOf(spec: Spec, column: string): string[] | undefined {
  const { levels = {} } = spec;
  return Object.hasOwn(levels, column) ? levels[column]?.map(String) : undefined;
}

export const withLevels = (spec: Spec, column: string, levels: string[] | undefined) =>
  withSetting(spec, ["levels", column], levels);

/** Forgets the levels of columns that no formula of the spec mentions any more. */
export function withoutStaleLevels(spec: Spec): Spec {
  if (/[~+]\s*\.\s*($|[+-])/.test(spec.formula)) return spec;
  const formulas = Object.values(spec).filter((value) => String(value).includes("~"));
  const used = columnsIn(formulas.join(" "));
  return Object.keys(spec.levels ?? {})
    .filter((column) => !used.includes(column))
    .reduce((next, column) => withLevels(next, column, undefined), spec);
}

const inKeyOrder = (_: string, value: unknown) =>
  isRecord(value)
    ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
    : value;

export const isSameSpec = (a: Spec, b: Spec) =>
  JSON.stringify(withoutStaleLevels(a), inKeyOrder) ===
  JSON.stringify(withoutStaleLevels(b), inKeyOrder);

/** The formula and every other setting on one line, which tells similar models apart. */
export function specText({ model: _, levels: __, formula, ...settings }: Spec): string {
  const texts = Object.entries(settings).map(
    ([key, value]) => `${key}: ${typeof value === "string" ? value : JSON.stringify(value)}`,
  );
  return [formula, ...texts].join("; ");
}
