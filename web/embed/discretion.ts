// A page's readers see only the columns that its author chose, and no row.

import type { Spec, Table } from "ogive";
import { orderingOf } from "../document/levels.js";
import { columnsUsed } from "../model/columns-used.js";
import { columnsIn } from "../model/formula.js";
import type { Session } from "../session/session.js";
import type { Failure } from "../session/state.js";
import { listed } from "../text/format.js";

/** The columns that these models use, and those that the `columns` attribute adds. */
export function offeredTable(table: Table, specs: Spec[], added = ""): Table {
  const names = [...specs.flatMap((spec) => columnsUsed(spec, table)), ...columnsIn(added)];
  return { ...table, columns: table.columns.filter(({ name }) => names.includes(name)) };
}

const IN_THE_APP =
  "The page’s author can open the file in the Ogive app, which shows where, and say how to read it in the element’s read attribute.";

/** The module's messages quote cells, and suggest names from the whole file. */
export function discreetMessage(
  { code, message }: { code?: string; message: string },
  offered: Table | undefined,
): string {
  const names = offered?.columns.map(({ name }) => name) ?? [];
  if (!offered && code === "bad-option") return `The read attribute is wrong. ${message}`;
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

/** What the page's author allows. */
export interface Setting {
  editable: boolean;
  columns?: string;
}

export function tableIn({ state: { dataset, analysis, form } }: Session, { columns }: Setting) {
  const specs = [...analysis.models.map(({ spec }) => spec), ...(form ? [form.spec] : [])];
  return dataset && offeredTable(dataset.table, specs, columns);
}

/** An author who gives no controls mends the model in the page, where options have the API's names. */
function forAuthor(message: string, { state: { analysis, dataset, form } }: Session): string {
  const ordering =
    analysis.draft && form && dataset && orderingOf(analysis.draft, form.spec, dataset.table);
  if (ordering?.isSettled === false) {
    const spec = JSON.stringify({ levels: { [ordering.column]: ordering.order } });
    return `The order of the categories of “${ordering.column}” is not known. List them from lowest to highest in the element’s spec attribute: ${spec}`;
  }
  return /\boption\b|\bset "/i.test(message)
    ? `${message} Options go in the element’s spec attribute, as JSON.`
    : message;
}

/** Why no fit is shown, or why the reader's latest failed. */
export function failureIn(session: Session, setting: Setting): Failure | undefined {
  const { failure, faults, view, analysis, form } = session.state;
  const own = analysis.models.find(({ id }) => id === view);
  const fault = own && faults.get(own.id);
  // Once the reader has changed the model, the author's mistake is no longer news.
  const isMended = setting.editable && session.state.opened.history.past.length > 0;
  const found: Failure | undefined =
    failure ?? (fault && !isMended ? { during: "fit", ...fault } : undefined);
  if (!found) return undefined;
  const message = discreetMessage(found, tableIn(session, setting));
  if (found.during === "read") return { ...found, message };
  if (!setting.editable) return { ...found, message: forAuthor(message, session) };
  return { ...found, message: (found.code === "ambiguous" && form?.obstacle) || message };
}
