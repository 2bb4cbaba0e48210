import type { Column } from "ogive";
import { columnOf } from "../data/columns.js";
import { familyOf } from "../families/index.js";
import { BLANK, nameIn, quoteName } from "../model/formula.js";
import {
  blankResponse,
  DAYS_IN,
  type Duration,
  isOrdered,
  type Role,
  readDuration,
  readResponse,
  readStatus,
  writeDuration,
  writeResponse,
} from "../model/response.js";
import { type Item, itemsOf, Select } from "../ui/fields.js";
import { CategoryOrder } from "./category-order.js";
import { CHOOSE, type DraftProps } from "./draft.js";
import { EventValue } from "./event-value.js";
import { ReferenceLevel } from "./levels.js";

const TWO_DATES = writeDuration({ from: "", to: "", unit: "days" });

const isDate = (column: Column) => column.type === "number" && column.date === true;

/** A column with a fault is offered everywhere, since choosing it shows what is wrong. */
const suits = (role: Role, column: Column) =>
  column.fault ||
  !["time", "number"].includes(role.kind) ||
  (column.type === "number" && !column.date);

function Dates({
  duration,
  dates,
  onChange,
}: {
  duration: Duration;
  dates: string[];
  onChange(arg: string): void;
}) {
  const items = [{ ...CHOOSE, value: "" }, ...itemsOf(dates)];
  const field = (key: keyof Duration, label: string, choices: Item[]) => (
    <Select
      label={label}
      value={duration[key]}
      items={choices}
      onChange={(value) => onChange(writeDuration({ ...duration, [key]: value }))}
    />
  );
  return (
    <div class="nested-fields">
      {field("from", "Start date", items)}
      {field("to", "End date", items)}
      {field("unit", "Measured in", itemsOf(Object.keys(DAYS_IN)))}
    </div>
  );
}

function RoleField({
  role,
  arg,
  onArg,
  ...draft
}: DraftProps & { role: Role; arg: string; onArg(arg: string): void }) {
  const { table } = draft;
  const column = columnOf(table, role.kind === "status" ? readStatus(arg).column : nameIn(arg));
  const duration = role.kind === "time" ? readDuration(arg) : undefined;
  const dates = table.columns.filter(isDate).map(({ name }) => name);
  const items = table.columns
    .filter((one) => suits(role, one))
    .map(({ name }) => ({ value: quoteName(name), label: name }));
  if (role.kind === "time" && (duration || dates.length > 1)) {
    items.unshift({ value: TWO_DATES, label: "The time between two dates" });
  }
  const value = duration ? TWO_DATES : column ? quoteName(column.name) : arg;
  return (
    <>
      <Select label={role.label} value={value} items={[CHOOSE, ...items]} onChange={onArg} />
      {column?.fault && <p class="notice warning">{column.fault.message}</p>}
      {duration && <Dates duration={duration} dates={dates} onChange={onArg} />}
      {column && role.kind === "status" && (
        <EventValue {...draft} column={column} arg={arg} onArg={onArg} />
      )}
      {column && isOrdered(role, draft.spec) && <CategoryOrder {...draft} column={column} />}
      {column && role.kind === "nominal" && <ReferenceLevel {...draft} column={column} />}
    </>
  );
}

export function Outcome(draft: DraftProps) {
  const { spec, onChange } = draft;
  const { shapes } = familyOf(spec);
  const { shape, args } = readResponse(spec.formula, shapes);

  function changeShape(label: string) {
    const next = blankResponse(shapes.find((one) => one.label === label) ?? shape);
    const kept = next.shape.roles.map(
      (role) => args[shape.roles.findIndex(({ label }) => label === role.label)] ?? BLANK,
    );
    onChange({ ...spec, formula: writeResponse(spec.formula, { ...next, args: kept }) });
  }
  return (
    <>
      {shapes.length > 1 && (
        <Select
          label="Recorded as"
          value={shape.label}
          items={itemsOf(shapes.map(({ label }) => label))}
          onChange={changeShape}
        />
      )}
      {shape.roles.map((role, i) => (
        <RoleField
          key={role.label}
          {...draft}
          role={role}
          arg={args[i] ?? BLANK}
          onArg={(arg) =>
            onChange({
              ...spec,
              formula: writeResponse(spec.formula, { shape, args: args.with(i, arg) }),
            })
          }
        />
      ))}
    </>
  );
}
