import type { Context } from "../data/context.js";
import { quote, quoteSome } from "../data/text.js";
import { OgiveError } from "../errors.js";
import type { Detected } from "../types/table.js";

/** The position of the name that is `wanted`, or that a number counts to. -1 if there is none. */
export function positionOf(names: readonly string[], wanted: string | number): number {
  const simplify = (name: string | number) => String(name).trim().toLowerCase();
  if (typeof wanted === "string") {
    if (names.includes(wanted)) return names.indexOf(wanted);
    const at = names.findIndex((name) => simplify(name) === simplify(wanted));
    if (at >= 0) return at;
  }
  return names[Number(wanted) - 1] === undefined ? -1 : Number(wanted) - 1;
}

/** One of the tables that a file holds: the first, unless the `sheet` option names another. */
export function chooseTable<T extends { name: string }>(
  tables: readonly T[],
  context: Context,
): { table: T; detected: Pick<Detected, "sheet" | "sheets"> } {
  const sheets = tables.map(({ name }) => name);
  const wanted = context.options.sheet;
  const table = tables[wanted === undefined ? 0 : positionOf(sheets, wanted)];
  if (!table) {
    const message = `The file has no table ${JSON.stringify(wanted)}. Set the "sheet" option to one of ${quoteSome(sheets, 30)}.`;
    throw new OgiveError("bad-option", message);
  }
  // A table without a name goes by its position.
  if (wanted === undefined && sheets.length === 1)
    return { table, detected: table.name === "1" ? {} : { sheet: table.name } };
  if (wanted === undefined) {
    const others = quoteSome(sheets.slice(1));
    const message = `The file has several tables, and ${quote(table.name)} is read. For ${others}, set the "sheet" option.`;
    context.warn("assumed", message);
  }
  return { table, detected: { sheet: table.name, sheets } };
}
