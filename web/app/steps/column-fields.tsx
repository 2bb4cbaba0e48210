// The forms of the steps that choose rows, or work on one column.
import type {
  BandStep,
  CompleteStep,
  DeriveStep,
  KeepStep,
  LabelStep,
  MissingStep,
  RecodeStep,
} from "ogive";
import { TestField } from "../../builder/test-field.js";
import { columnOf, tally } from "../../data/columns.js";
import { usualOrder } from "../../data/order.js";
import { quoteName } from "../../model/formula.js";
import { entryOf, withEntry } from "../../model/spec.js";
import { count } from "../../text/format.js";
import { Input, Select } from "../../ui/fields.js";
import {
  ColumnField,
  ColumnTicks,
  type FieldsProps,
  isNumber,
  ListField,
  namesOf,
  TextField,
  valueIn,
} from "./controls.js";

export const KeepFields = ({ step, table, set }: FieldsProps<KeepStep>) => (
  <TestField
    table={table}
    label="Or type the test"
    test={step.keep ?? ""}
    onChange={(keep) => set({ keep })}
  />
);

export const CompleteFields = ({ step, table, set }: FieldsProps<CompleteStep>) => (
  <ColumnTicks
    label="Keep the rows that have a value in each of"
    names={namesOf(table)}
    value={step.complete}
    onChange={(complete) => set({ complete })}
  />
);

export function DeriveFields({ step, table, set }: FieldsProps<DeriveStep>) {
  const { derive, as = "" } = step;
  return (
    <>
      <TextField
        label="Name"
        help={columnOf(table, derive) && "This replaces the column of that name."}
        value={derive}
        onChange={(name) => set({ derive: name })}
      />
      <ColumnField
        label="Put a column in the expression"
        table={table}
        value={undefined}
        onChange={(name) => name && set({ as: `${as.trimEnd()} ${quoteName(name)}`.trimStart() })}
      />
      <div class="whole code">
        <Input
          live
          label="Expression"
          help={
            'Such as weight / height^2, log(dose + 1) or ifelse(age >= 65, "older", "younger").'
          }
          value={as}
          onChange={(text) => set({ as: text })}
        />
      </div>
    </>
  );
}

const IntoField = ({ step, set }: Omit<FieldsProps<{ into: string }>, "table">) => (
  <TextField
    label="Save as"
    placeholder="The same column"
    value={step.into}
    onChange={(into) => set({ into })}
  />
);

/** What is typed to make a value missing. */
const MISSING = "NA";

export function RecodeFields({ step, table, set }: FieldsProps<RecodeStep>) {
  const { to = {} } = step;
  const column = columnOf(table, step.recode);
  const found = column && tally(column);
  const order =
    found &&
    usualOrder(
      column,
      found.map(({ label }) => label),
    );
  const values = order?.flatMap((name) => found?.filter(({ label }) => label === name) ?? []);
  const absent = Object.keys(to).filter((old) => !values?.some(({ label }) => label === old));
  function change(old: string, text: string) {
    const next = withEntry(
      to,
      old,
      text === "" ? undefined : text === MISSING ? null : valueIn(text),
    );
    set({ to: Object.keys(next).length > 0 ? next : undefined });
  }
  return (
    <>
      <ColumnField
        label="Column"
        table={table}
        suits={(one) => !(one.type === "number" && one.date)}
        value={step.recode}
        onChange={(recode) => set({ recode, to: undefined })}
      />
      <IntoField step={step} set={set} />
      {column && !values && (
        <p class="help whole">
          This column has too many values to list. Cut it into bands, or compute a column from it.
        </p>
      )}
      {values && (
        <fieldset>
          <legend>New values</legend>
          <ul class="recodings">
            {[...values, ...absent.map((label) => ({ label, count: 0 }))].map((one) => {
              const next = entryOf(to, one.label);
              return (
                <li key={one.label}>
                  <span class="name">{one.label}</span>
                  <span class="count">{count(one.count)}</span>
                  <Input
                    bare
                    live
                    label={`New value for ${one.label}`}
                    placeholder="Unchanged"
                    value={next === null ? MISSING : String(next ?? "")}
                    onChange={(text) => change(one.label, text.trim())}
                  />
                </li>
              );
            })}
          </ul>
          <p class="help">To merge values, give them the same new one. {MISSING} means missing.</p>
        </fieldset>
      )}
    </>
  );
}

const SIDES = [
  { value: "", label: "The band above" },
  { value: "right", label: "The band below" },
];

export const BandFields = ({ step, table, set }: FieldsProps<BandStep>) => (
  <>
    <ColumnField
      label="Column"
      table={table}
      suits={isNumber}
      value={step.band}
      onChange={(band) => set({ band, into: band && `${band}_band` })}
    />
    <ListField
      label="Cut at"
      placeholder="Such as 50, 65"
      value={step.at?.map(String)}
      onChange={(cuts) => set({ at: cuts?.map(valueIn) as number[] })}
    />
    <Select
      label="A value at a cut goes in"
      value={step.right ? "right" : ""}
      items={SIDES}
      onChange={(side) => set({ right: side ? true : undefined })}
    />
    <ListField
      label="Names of the bands"
      placeholder="Automatic"
      value={step.labels}
      onChange={(labels) => set({ labels })}
    />
    <IntoField step={step} set={set} />
  </>
);

export const MissingFields = ({ step, table, set }: FieldsProps<MissingStep>) => (
  <>
    <ColumnField
      label="Column"
      table={table}
      value={step.missing}
      onChange={(missing) => set({ missing })}
    />
    <ListField
      label="Values that mean missing"
      placeholder="Such as 999, refused"
      value={step.codes?.map(String)}
      onChange={(codes) => set({ codes: codes?.map(valueIn) })}
    />
  </>
);

export const LabelFields = ({ step, table, set }: FieldsProps<LabelStep>) => (
  <>
    <ColumnField
      label="Column"
      table={table}
      value={step.label}
      onChange={(label) => set({ label })}
    />
    <TextField
      label="Label"
      help="Tables and figures show it."
      value={step.as}
      onChange={(as) => set({ as })}
    />
    <TextField
      label="Unit"
      placeholder="Such as years"
      value={step.unit}
      onChange={(unit) => set({ unit })}
    />
  </>
);
