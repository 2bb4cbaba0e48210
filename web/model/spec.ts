import type { Spec } from "ogive";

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
export function withSetting(spec: Spec, path: string, value: unknown): Spec {
  return assign({ ...spec }, path.split("."), value) as unknown as Spec;
}

/** An object's own entry. Its keys are the user's words, which may be such as `constructor`. */
export const entryOf = <T>(record: Readonly<Record<string, T>> | undefined, key: string) =>
  record && Object.hasOwn(record, key) ? record[key] : undefined;

/** Undefined removes the entry. Any other goes last. */
export function withEntry<T>(
  record: Readonly<Record<string, T>>,
  key: string,
  value: T | undefined,
) {
  const others = Object.entries(record).filter(([name]) => name !== key);
  return Object.fromEntries(value === undefined ? others : [...others, [key, value]]) as Record<
    string,
    T
  >;
}

/** Keeps the levels of these columns only. */
export function withLevelsOf(spec: Spec, columns: string[]): Spec {
  const kept = Object.entries(spec.levels ?? {}).filter(([name]) => columns.includes(name));
  return withSetting(spec, "levels", Object.fromEntries(kept));
}

const inKeyOrder = (_: string, value: unknown) =>
  isRecord(value)
    ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
    : value;

/** Equal for equal plain data, whatever the order of their keys. */
export const keyOf = (value: unknown) => JSON.stringify(value, inKeyOrder);

export const isSame = (a: unknown, b: unknown) => a === b || keyOf(a) === keyOf(b);
