// A page's readers see only the columns that its author chose, and no row.
import type { Spec, Table } from "ogive";
import { columnsUsed } from "../model/columns-used.js";
import { columnsIn } from "../model/formula.js";
import { listed } from "../text/format.js";

/** The columns that these models use, and those that the `columns` attribute adds. */
export function offeredTable(table: Table, specs: Spec[], added = ""): Table {
  const names = [...specs.flatMap((spec) => columnsUsed(spec, table)), ...columnsIn(added)];
  return { ...table, columns: table.columns.filter(({ name }) => names.includes(name)) };
}

const IN_THE_APP = "The page’s author can open the file in the Ogive app, which shows where.";

/** The module's messages quote cells, and suggest names from the whole file. */
export function discreetMessage(
  { code, message }: { code?: string; message: string },
  offered: Table | undefined,
): string {
  const names = offered?.columns.map(({ name }) => name) ?? [];
  if (!offered && code) return `The data could not be read. ${IN_THE_APP}`;
  if (code === "unknown-column") {
    const typed = /"[^"]*"/.exec(message)?.[0] ?? "of that name";
    const choices = names.length > 0 ? ` These can be used: ${listed(names)}.` : "";
    return `There is no column ${typed}. Check its spelling.${choices}`;
  }
  const isFault = offered?.columns.some(({ fault }) => fault?.message === message);
  if (!isFault && !/\brows? \d/i.test(message)) return message;
  const named = names.filter((name) => message.includes(`"${name}"`)).map((name) => `“${name}”`);
  const where = named.length > 0 ? ` in ${listed(named)}` : "";
  return `Some values${where} do not suit this model. Try it without them. ${IN_THE_APP}`;
}
