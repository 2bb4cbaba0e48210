import { columnOf } from "../data/columns.js";
import { orderedColumns } from "../document/draft.js";
import { setOrder } from "../document/draft-edits.js";
import { orderingOf } from "../document/levels.js";
import { count } from "../text/format.js";
import { type FormProps, valuesOf } from "./props.js";

/** Numbers with more values than this are plainly in order already. */
const MOST_NUMBERS = 12;

export function CategoryOrder(props: FormProps) {
  const { draft, spec, table, edit } = props;
  const column = columnOf(table, orderedColumns(spec)[0]);
  if (!column || column.fault) return null;
  const values = valuesOf(props, column.name);
  const ordering = orderingOf(draft, spec, table);
  const isLong = !values || (values.length > MOST_NUMBERS && !ordering?.isStated);
  if (column.type === "number" && isLong) {
    return <p class="help">Each different value is a category, from lowest to highest.</p>;
  }
  if (!values)
    return <p class="notice warning">This column has too many different labels to put in order.</p>;
  if (!ordering) return null;

  const { order, isSettled } = ordering;
  const confirm = (next: string[]) => edit("the order of categories", setOrder(column.name, next));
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
          confirm(order.with(to, label).with(from, other));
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
      {!isSettled && (
        <button type="button" onClick={() => confirm(order)}>
          This order is right
        </button>
      )}
    </fieldset>
  );
}
