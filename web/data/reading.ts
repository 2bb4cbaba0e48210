import { type CallOptions, type ReadOptions, readTable, type Table } from "ogive";
import { fingerprint } from "./fingerprint.js";

const isByColumn = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

const isEmpty = (value: unknown) =>
  value === undefined || (typeof value === "object" && Object.keys(value ?? {}).length === 0);

export const tidied = (options: object): ReadOptions =>
  Object.fromEntries(Object.entries(options).filter(([, value]) => !isEmpty(value)));

/** The columns that the options name. */
export const namesIn = (options: ReadOptions) => [
  ...new Set(Object.values(options).filter(isByColumn).flatMap(Object.keys)),
];

/** The options, less what they say of any other column. */
export function forColumns(options: ReadOptions, names: string[]): ReadOptions {
  const narrowed = (value: unknown) =>
    isByColumn(value)
      ? Object.fromEntries(Object.entries(value).filter(([name]) => names.includes(name)))
      : value;
  return tidied(
    Object.fromEntries(Object.entries(options).map(([key, value]) => [key, narrowed(value)])),
  );
}

/**
 * The options that somebody else needs to read these columns alike. A mark for missing is a cell of
 * some column, so it stays only if these read differently without it.
 */
export async function readingToHandOn(
  { file, options, source }: { file: File; options: ReadOptions; source: Table },
  names: string[],
  call?: CallOptions,
): Promise<ReadOptions> {
  let needed = forColumns(options, names);
  for (const key of ["missing", "notMissing"] as const) {
    const marks = options[key];
    for (const mark of Array.isArray(marks) ? marks : []) {
      const rest = (needed[key] as unknown[]).filter((one) => one !== mark);
      const fewer = { ...needed, [key]: rest };
      const again = await readTable(file, fewer, call);
      const isFaulty = again.columns.some(({ name, fault }) => fault && names.includes(name));
      if (!isFaulty && fingerprint(again, names) === fingerprint(source, names)) needed = fewer;
    }
  }
  return tidied(needed);
}
