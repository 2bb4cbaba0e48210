// The forms of the steps that make several rows of one, or bring in another file.
import { type JoinStep, type LongStep, readTable, type SplitStep } from "ogive";
import { useState } from "preact/hooks";
import { columnOf, tally } from "../../data/columns.js";
import { tidied } from "../../data/reading.js";
import { isSame, keyOf } from "../../model/spec.js";
import { counted } from "../../text/format.js";
import { itemsOf, Select } from "../../ui/fields.js";
import { FileButton } from "../../ui/file-button.js";
import { useComputed } from "../../ui/hooks.js";
import { ReadingOptions } from "../reading-options.js";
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

const IdField = ({ step, set }: Omit<FieldsProps<{ id: string }>, "table">) => (
  <TextField
    label="Number the original rows as"
    help="For data without an identifier."
    placeholder="Not needed"
    value={step.id}
    onChange={(id) => set({ id })}
  />
);

type Measure = { name?: string; parts?: string[] };

export function LongFields({ step, table, set }: FieldsProps<LongStep>) {
  // An object could not hold two measures that have no name yet.
  const [measures, setMeasures] = useState<Measure[]>(() =>
    step.long ? Object.entries(step.long).map(([name, parts]) => ({ name, parts })) : [{}],
  );
  function update(next: Measure[]) {
    setMeasures(next);
    const begun = next.filter(({ name, parts }) => name ?? parts);
    const long = Object.fromEntries(begun.map(({ name, parts }) => [name, parts]));
    const isWhole =
      begun.every(({ name, parts }) => name && parts) && Object.keys(long).length === begun.length;
    set({ long: isWhole && begun.length > 0 ? long : undefined });
  }
  const timesIn = (texts: string[]) =>
    texts.every((text) => valueIn(text) !== text) ? texts.map(Number) : texts;
  return (
    <>
      {measures.map((measure, i) => (
        <div key={i} class="whole step-fields">
          <ColumnTicks
            numbered
            label={i === 0 ? "Columns to stack" : `Columns of measure ${i + 1}`}
            help="Tick them in order of occasion."
            names={namesOf(table)}
            value={measure.parts}
            onChange={(parts) => update(measures.with(i, { ...measure, parts }))}
          />
          <TextField
            label={i === 0 ? "Name of the stacked column" : `Name of measure ${i + 1}`}
            value={measure.name}
            onChange={(name) => update(measures.with(i, { ...measure, name }))}
          />
        </div>
      ))}
      <p class="whole">
        <button type="button" onClick={() => update([...measures, {}])}>
          Stack another measure
        </button>
      </p>
      <TextField
        label="Name of the occasion"
        value={step.time}
        onChange={(time) => set({ time })}
      />
      <ListField
        label="Occasions"
        placeholder="1, 2, 3 and so on"
        value={step.times?.map(String)}
        onChange={(times) => set({ times: times && timesIn(times) })}
      />
      <IdField step={step} set={set} />
    </>
  );
}

export function SplitFields({ step, table, set }: FieldsProps<SplitStep>) {
  const onset = typeof step.at === "string" ? step.at : undefined;
  const event = columnOf(table, step.event);
  const values = (event && tally(event)) ?? [];
  const isPlain = values.every(({ label }) => /^(0|1|true|false)$/i.test(label));
  const times = { table, suits: isNumber };
  return (
    <>
      <ColumnField
        {...times}
        label="Follow-up starts at"
        none="Zero"
        value={step.entry}
        onChange={(entry) => set({ entry })}
      />
      <ColumnField
        {...times}
        label="Follow-up ends at"
        value={step.split}
        onChange={(split) => set({ split })}
      />
      <ColumnField
        label="Status"
        table={table}
        value={step.event}
        onChange={(name) => set({ event: name, censored: undefined })}
      />
      <Select
        label="Value that means no event"
        value={String(step.censored ?? "")}
        items={[
          { value: "", label: isPlain ? "0 or false" : "Choose…" },
          ...itemsOf(values.map(({ label }) => label)),
        ]}
        onChange={(value) => set({ censored: value === "" ? undefined : valueIn(value) })}
      />
      <ColumnField
        {...times}
        label="Split at"
        help={
          onset
            ? "Where it is missing, the exposure never starts."
            : "Or choose the time at which an exposure starts."
        }
        none="Stated times"
        value={onset}
        onChange={(at) => {
          const into = ["period", "exposed"].includes(step.into ?? "") ? undefined : step.into;
          set({ at, into: into ?? (at ? "exposed" : "period") });
        }}
      />
      {onset === undefined && (
        <ListField
          label="Times"
          placeholder="Such as 365, 730"
          value={(step.at as number[] | undefined)?.map(String)}
          onChange={(cuts) => set({ at: cuts?.map(valueIn) as number[] })}
        />
      )}
      <TextField
        label={onset === undefined ? "Name of the period" : "Name of the exposure"}
        value={step.into}
        onChange={(into) => set({ into })}
      />
      <IdField step={step} set={set} />
    </>
  );
}

export interface JoinProps {
  file?: File;
  onFile(file: File): void;
}

function KeyFields({ step, table, set, names }: FieldsProps<JoinStep> & { names: string[] }) {
  const by = [step.by ?? []].flat();
  const on = [step.on ?? by].flat();
  function update(nextBy: string[], nextOn: string[]) {
    const short = (list: string[]) => (list.length > 1 ? list : list[0]);
    set({ by: short(nextBy), on: isSame(nextBy, nextOn) ? undefined : short(nextOn) });
  }
  function choose(next: string[] = []) {
    const partner = (name: string) =>
      on[by.indexOf(name)] ?? (names.includes(name) ? name : names[0]);
    update(next, next.map(partner) as string[]);
  }
  return (
    <>
      <ColumnTicks label="Match rows by" names={namesOf(table)} value={by} onChange={choose} />
      {by.map((name, i) => (
        <Select
          key={name}
          label={`${name} in the second file`}
          value={on[i] ?? ""}
          items={itemsOf(names)}
          onChange={(partner) => update(by, on.with(i, partner))}
        />
      ))}
      <ColumnTicks
        label="Columns to add"
        help="With none ticked, all are added."
        names={names.filter((name) => !on.includes(name))}
        value={step.columns}
        onChange={(columns) => set({ columns })}
      />
    </>
  );
}

export function JoinFields({ file, onFile, ...props }: FieldsProps<JoinStep> & JoinProps) {
  const { step, set } = props;
  const { value: second } = useComputed(
    (call) => file && readTable(file, step.read, call),
    [file, keyOf(step.read)],
  );
  return (
    <>
      <p class="whole step-buttons">
        <FileButton
          label={file ? "Choose another file" : "Choose the second file"}
          onFile={onFile}
        />
        {step.join} {second && <small>{counted(second.rowCount, "row")}</small>}
      </p>
      {second && (
        <>
          <KeyFields {...props} names={namesOf(second)} />
          <Select
            label="A row without a match"
            value={step.unmatched ?? "keep"}
            items={[
              { value: "keep", label: "Stays, with gaps" },
              { value: "drop", label: "Is removed" },
            ]}
            onChange={(value) => set({ unmatched: value === "drop" ? value : undefined })}
          />
          <Select
            label="A row with several matches"
            value={step.many ? "many" : ""}
            items={[
              { value: "", label: "Is a mistake" },
              { value: "many", label: "Is repeated for each" },
            ]}
            onChange={(value) => set({ many: value ? true : undefined })}
          />
          <TextField
            label="Start the added names with"
            placeholder="Nothing"
            value={step.prefix}
            onChange={(prefix) => set({ prefix })}
          />
        </>
      )}
      {file && (
        <details class="fold">
          <summary>How the second file is read</summary>
          <ReadingOptions
            options={step.read ?? {}}
            detected={second?.detected}
            onChange={(_, change) => set({ read: tidied({ ...step.read, ...change }) })}
          />
        </details>
      )}
    </>
  );
}
