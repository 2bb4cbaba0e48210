import type { Column } from "ogive";
import { setReference } from "../document/draft-edits.js";
import { factorLevels } from "../document/levels.js";
import { entryOf } from "../model/spec.js";
import { count } from "../text/format.js";
import { Select } from "../ui/fields.js";
import { type FormProps, valuesOf } from "./props.js";

export function ReferenceLevel({
  column,
  labelled,
  ...props
}: FormProps & { column: Column; labelled?: boolean }) {
  const { draft, edit } = props;
  const values = valuesOf(props, column.name);
  if (!values) {
    return (
      <p class="notice warning">
        This column has over 100 different values, and each would get a coefficient.
      </p>
    );
  }
  const { all } = factorLevels(draft, column);
  const items = all.map((value) => ({
    value,
    label: `against ${value} (n = ${count(values.find(({ label }) => label === value)?.count ?? 0)})`,
  }));
  const others = entryOf(draft.references, column.name) ?? [];
  // Earlier references would otherwise pile up, and shuffle the rest of the table.
  const following = others.length > 1 ? others : [];
  return (
    <Select
      bare={!labelled}
      label={`Reference level of ${column.name}`}
      value={all[0] ?? ""}
      items={items}
      onChange={(first) =>
        edit("the reference level", setReference(column.name, [...new Set([first, ...following])]))
      }
    />
  );
}
