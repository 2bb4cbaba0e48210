import type { Column } from "ogive";
import { suggestOrder } from "../data/order.js";
import { needsOrder } from "../document/readiness.js";
import { columnsIn, splitFormula } from "../model/formula.js";
import { levelsOf, withLevels } from "../model/spec.js";
import { count } from "../text/format.js";
import { type DraftProps, valuesOf } from "./draft.js";
import { defaultLevels } from "./levels.js";

/** Numbers with more values than this are plainly in order already. */
const MOST_NUMBERS = 12;

export function CategoryOrder({ column, ...draft }: DraftProps & { column: Column }) {
  const { spec, onChange } = draft;
  const values = valuesOf(draft, column.name);
  if (column.type === "number" && (!values || values.length > MOST_NUMBERS)) {
    return <p class="help">Each different value is a category, from lowest to highest.</p>;
  }
  if (!values)
    return <p class="notice warning">This column has too many different labels to put in order.</p>;

  const isUnconfirmed = needsOrder(spec, column);
  // The two ends of a range share one list of categories.
  const ends = columnsIn(splitFormula(spec.formula).response);
  const labels = [
    ...new Set(ends.flatMap((name) => valuesOf(draft, name) ?? []).map(({ label }) => label)),
  ];
  if (column.type === "number") labels.sort((a, b) => Number(a) - Number(b));
  const given =
    levelsOf(spec, column.name) ??
    (isUnconfirmed ? suggestOrder(labels) : defaultLevels(column, labels));
  const order = [...new Set([...given, ...labels])];
  const setOrder = (next: string[]) => onChange(withLevels(spec, column.name, next));
  const mover = (label: string, from: number, to: number) => {
    const other = order[to];
    return (
      <button
        type="button"
        class="quiet"
        aria-label={`Move ${label} ${to < from ? "up" : "down"}`}
        aria-disabled={other === undefined}
        onClick={({ currentTarget }) => {
          if (other === undefined) return;
          setOrder(order.with(to, label).with(from, other));
          // Moving a row in the page takes the focus from its button.
          requestAnimationFrame(() => currentTarget.focus());
        }}
      >
        {to < from ? "↑" : "↓"}
      </button>
    );
  };
  return (
    <fieldset class="values">
      <legend>Categories, lowest first</legend>
      <ol>
        {order.map((label, i) => (
          <li key={label}>
            <span class="name">{label}</span>
            <span class="count">
              n = {count(values.find((one) => one.label === label)?.count ?? 0)}
            </span>
            {mover(label, i, i - 1)}
            {mover(label, i, i + 1)}
          </li>
        ))}
      </ol>
      {isUnconfirmed && (
        <button type="button" onClick={() => setOrder(order)}>
          This order is right
        </button>
      )}
    </fieldset>
  );
}
