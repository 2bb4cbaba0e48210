import type { Column, Table } from "ogive";
import { columnOf, tally } from "../data/columns.js";
import {
  COMPARISONS,
  type Condition,
  conditionsIn,
  NEW_CONDITION,
  testOf,
} from "../model/conditions.js";
import { BLANK, quoteText, unquote } from "../model/formula.js";
import { count } from "../text/format.js";
import { Input, itemsOf, Select } from "../ui/fields.js";
import "../styles/conditions.css";

const RELATIONS: Record<string, string> = {
  "==": "is",
  "!=": "is not",
  ">=": "is at least",
  "<=": "is at most",
  ">": "is above",
  "<": "is below",
  known: "has a value",
  missing: "is missing",
};
const FOR_DATES: Record<string, string> = {
  ">=": "is on or after",
  "<=": "is on or before",
  ">": "is after",
  "<": "is before",
};
const OF_CATEGORIES = ["==", "!=", "known", "missing"];

interface ValueProps {
  label: string;
  column?: Column;
  value: string;
  onChange(value: string): void;
}

function ValueField({ label, column, value, onChange }: ValueProps) {
  const values = column?.type === "text" && tally(column);
  if (values) {
    const items = values.map((one) => ({
      value: quoteText(one.label),
      label: `${one.label} (${count(one.count)})`,
    }));
    const all = [{ value: BLANK, label: "Choose…" }, ...items];
    return <Select bare label={label} value={value} items={all} onChange={onChange} />;
  }
  const isDate = column?.type === "number" && column.date;
  const isNumber = column?.type === "number" && !isDate;
  const written = (text: string) =>
    isNumber ? text : isDate ? `as.Date(${quoteText(text)})` : quoteText(text);
  return (
    <Input
      bare
      live
      label={label}
      numeric={isNumber}
      placeholder={isDate ? "2020-12-31" : undefined}
      value={value === BLANK ? "" : unquote(value.replace(/^as\.Date\((.*)\)$/, "$1"))}
      onChange={(text) => onChange(text === "" ? BLANK : written(text))}
    />
  );
}

interface TestProps {
  table: Table;
  test: string;
  /** Of the field in which the test is typed. */
  label: string;
  onChange(test: string): void;
}

/** Menus and a text field, which edit the same test. */
export function TestField({ table, test, label, onChange }: TestProps) {
  const conditions = conditionsIn(test);
  const names = table.columns.map(({ name }) => name);
  function row(condition: Condition, i: number, all: Condition[]) {
    const set = (next: Condition) => onChange(testOf(all.with(i, next)));
    const column = columnOf(table, condition.column);
    const relations = column?.type === "text" ? OF_CATEGORIES : Object.keys(RELATIONS);
    const words = { ...RELATIONS, ...(column?.type === "number" && column.date && FOR_DATES) };
    return (
      <li key={i}>
        <Select
          bare
          label={`Column of condition ${i + 1}`}
          value={condition.column ?? ""}
          items={[{ value: "", label: "Choose a column…" }, ...itemsOf(names)]}
          onChange={(name) => set({ ...NEW_CONDITION, column: name || undefined })}
        />
        <Select
          bare
          label={`Comparison of condition ${i + 1}`}
          value={condition.relation}
          items={relations.map((value) => ({ value, label: words[value] ?? value }))}
          onChange={(relation) => set({ ...condition, relation })}
        />
        {COMPARISONS.includes(condition.relation) && (
          <ValueField
            label={`Value of condition ${i + 1}`}
            column={column}
            value={condition.value}
            onChange={(value) => set({ ...condition, value })}
          />
        )}
        <button
          type="button"
          class="quiet"
          aria-label={`Remove condition ${i + 1}`}
          onClick={() => onChange(testOf(all.toSpliced(i, 1)))}
        >
          ×
        </button>
      </li>
    );
  }
  return (
    <div class="conditions">
      {conditions && (
        <div>
          <ul>{conditions.map(row)}</ul>
          <button
            type="button"
            class="quiet"
            onClick={() => onChange(testOf([...conditions, NEW_CONDITION]))}
          >
            {conditions.length > 0 ? "And another condition" : "Add a condition"}
          </button>
        </div>
      )}
      <Input
        live
        label={label}
        help={'Such as age >= 40 & (arm == "A" | arm == "B"), where & is “and” and | is “or”.'}
        value={test}
        onChange={onChange}
      />
    </div>
  );
}
