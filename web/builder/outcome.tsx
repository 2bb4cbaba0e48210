import type { Column } from "ogive";
import { columnOf } from "../data/columns.js";
import { setResponse, setShape } from "../document/draft-edits.js";
import { factorColumns } from "../document/levels.js";
import { inReadingWords } from "../families/form-words.js";
import { familyOf, questionOf } from "../families/index.js";
import { BLANK, nameIn, quoteName } from "../model/formula.js";
import {
  DAYS_IN,
  type Duration,
  type Role,
  readDuration,
  readResponse,
  readStatus,
  type Shape,
  writeDuration,
} from "../model/response.js";
import { type Item, itemsOf, Select } from "../ui/fields.js";
import { CategoryOrder } from "./category-order.js";
import { EventValue } from "./event-value.js";
import { ReferenceLevel } from "./levels.js";
import { CHOOSE, type FormProps } from "./props.js";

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
  ...props
}: FormProps & { role: Role; arg: string; onArg(arg: string): void }) {
  const { table } = props;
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
      {column?.fault && <p class="notice warning">{inReadingWords(column.fault.message, table)}</p>}
      {duration && <Dates duration={duration} dates={dates} onChange={onArg} />}
      {column && role.kind === "status" && (
        <EventValue {...props} column={column} arg={arg} onArg={onArg} />
      )}
      {column && factorColumns(props.draft, props.spec, table).includes(column) && (
        <ReferenceLevel {...props} column={column} />
      )}
    </>
  );
}

export function Outcome(props: FormProps) {
  const { spec, can, edit } = props;
  const { shapes } = familyOf(spec);
  const response = readResponse(spec.formula, shapes);
  // A way of recording that this model cannot take is still offered, and brings a model that can.
  const families = [
    familyOf(spec),
    ...questionOf(spec).families.filter(() => !questionOf(spec).grouped),
  ];
  const shapeItems = itemsOf([
    ...new Set(families.flatMap((one) => one.shapes.map(({ label }) => label))),
  ]);
  function changeShape(label: string) {
    const isWanted = (shape: Shape) => shape.label === label;
    const family = families.find((one) => one.shapes.some(isWanted));
    const shape = family?.shapes.find(isWanted);
    if (!family || !shape) return;
    const able = props.ruling?.abilities[family.model];
    edit("“Recorded as”", (draft) => setShape(shape, able)({ ...draft, model: family.model }));
  }
  if (!response) {
    const items = [{ value: "", label: "As the formula has it" }, ...shapeItems];
    return <Select label="Recorded as" value="" items={items} onChange={changeShape} />;
  }
  const { shape, args } = response;
  return (
    <>
      {shapes.length > 1 && (
        <Select label="Recorded as" value={shape.label} items={shapeItems} onChange={changeShape} />
      )}
      {shape.roles.map((role, i) => (
        <RoleField
          key={role.label}
          {...props}
          role={role}
          arg={args[i] ?? BLANK}
          onArg={(arg) =>
            edit(`“${role.label}”`, setResponse({ shape, args: args.with(i, arg) }, can))
          }
        />
      ))}
      <CategoryOrder {...props} />
    </>
  );
}
