// The controls that the forms of several kinds of step share.
import type { Column, Table } from "ogive";
import { describeColumn } from "../../data/describe.js";
import { Input, itemsOf, Select } from "../../ui/fields.js";
import { itemsIn } from "../reading-options.js";

/** What the form of one kind of step is given. A step that is being made may lack any key. */
export interface FieldsProps<Kind> {
  step: Partial<Kind>;
  /** The table that the step will be given. */
  table: Table;
  /** Undefined removes a key. */
  set(change: Partial<Kind>): void;
}

interface ValueProps<Value> {
  label: string;
  help?: string;
  value: Value | undefined;
  onChange(value: Value | undefined): void;
}

export const isNumber = (column: Column) => column.type === "number";

export function ColumnField({
  table,
  suits = () => true,
  none = "Choose a column…",
  value = "",
  onChange,
  ...field
}: ValueProps<string> & { table: Table; suits?(column: Column): boolean; none?: string }) {
  const chosen = table.columns.find(({ name }) => name === value);
  const names = table.columns.filter(suits).map(({ name }) => name);
  return (
    <Select
      help={chosen && describeColumn(chosen)}
      {...field}
      value={value}
      items={[{ value: "", label: none }, ...itemsOf(names)]}
      onChange={(name) => onChange(name || undefined)}
    />
  );
}

export const TextField = ({
  value = "",
  onChange,
  ...field
}: ValueProps<string> & { placeholder?: string }) => (
  <Input live {...field} value={value} onChange={(text) => onChange(text.trim() || undefined)} />
);

/** A number, if the text is one as it would be printed. */
export const valueIn = (text: string) =>
  Number.isFinite(Number(text)) && !/^$|^[+-]?0[\dxob]/i.test(text) ? Number(text) : text;

/** Items with commas between. One that holds a comma goes in quotation marks. */
export function ListField({
  value = [],
  onChange,
  ...field
}: ValueProps<string[]> & { placeholder?: string }) {
  return (
    <Input
      live
      {...field}
      value={value.map((item) => (item.includes(",") ? `"${item}"` : item)).join(", ")}
      onChange={(text) => {
        const items = itemsIn(text);
        onChange(items.length > 0 ? items : undefined);
      }}
    />
  );
}

/** Ticked columns are listed in the order of ticking, which `numbered` shows. */
export function ColumnTicks({
  label,
  help,
  names,
  value = [],
  numbered,
  onChange,
}: ValueProps<string[]> & { names: string[]; numbered?: boolean }) {
  function toggle(name: string) {
    const next = value.includes(name) ? value.filter((one) => one !== name) : [...value, name];
    onChange(next.length > 0 ? next : undefined);
  }
  return (
    <fieldset>
      <legend>{label}</legend>
      <div class="ticks">
        {[...new Set([...names, ...value])].map((name) => (
          <label key={name}>
            <input type="checkbox" checked={value.includes(name)} onChange={() => toggle(name)} />
            <span class="name">{name}</span>
            {numbered && value.includes(name) && <small>{value.indexOf(name) + 1}</small>}
          </label>
        ))}
      </div>
      {help && <p class="help">{help}</p>}
    </fieldset>
  );
}

export const namesOf = ({ columns }: Table) => columns.map(({ name }) => name);
