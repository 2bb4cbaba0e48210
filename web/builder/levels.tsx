import type { Column } from "ogive";
import { levelsOf, withLevels } from "../model/spec.js";
import { count } from "../text/format.js";
import { Select } from "../ui/fields.js";
import { type DraftProps, valuesOf } from "./draft.js";

/** The order that the module gives a column's values when the spec gives none. */
export function defaultLevels(column: Column, labels: string[]): string[] {
  if (column.type === "number" || column.ordered) return labels;
  const key = (label: string) => `${label.replace(/[A-Z]/g, (one) => one.toLowerCase())}\0${label}`;
  return labels.toSorted((a, b) => (key(a) < key(b) ? -1 : 1));
}

export function ReferenceLevel({ column, ...draft }: DraftProps & { column: Column }) {
  const values = valuesOf(draft, column.name);
  if (!values) {
    return (
      <p class="notice warning">
        This column has over 100 different values, and each would get a coefficient.
      </p>
    );
  }
  const given = levelsOf(draft.spec, column.name) ?? [];
  const order = [
    ...new Set([
      ...given,
      ...defaultLevels(
        column,
        values.map(({ label }) => label),
      ),
    ]),
  ];
  const items = order.map((value) => ({
    value,
    label: `against ${value} (n = ${count(values.find(({ label }) => label === value)?.count ?? 0)})`,
  }));
  return (
    <Select
      bare
      label={`Reference level of ${column.name}`}
      value={order[0] ?? ""}
      items={items}
      onChange={(first) =>
        draft.onChange(withLevels(draft.spec, column.name, [...new Set([first, ...given])]))
      }
    />
  );
}
