import { setGrouping, usualWay } from "../document/draft-edits.js";
import { BLANK } from "../model/formula.js";
import { type Grouping, hasRandom, readGrouping } from "../model/grouping.js";
import { isCluster, slopeTerms, termsOf } from "../model/predictors.js";
import { itemsOf, Select } from "../ui/fields.js";
import { CHOOSE, type FormProps } from "./props.js";

const WAYS = [
  { value: "random", label: "A random effect for each unit" },
  { value: "robust", label: "Robust standard errors" },
];

const SERIAL_WAYS = [
  { value: "serial", label: "Serial correlation over time" },
  { value: "both", label: "Serial correlation and a random effect" },
];

const RELATIONS = [
  { value: "crossed", label: "Crossed: the same in every unit" },
  { value: "nested", label: "Nested: each unit has its own" },
];

export function GroupingFields({ spec, table, can, edit }: FormProps) {
  const grouping = readGrouping(spec);
  if (!grouping && hasRandom(spec))
    return <p class="help">The formula holds the random effects.</p>;
  if (!grouping && termsOf(spec).some(isCluster))
    return <p class="help">The formula holds the clusters.</p>;
  const current: Grouping = grouping ?? {
    column: "",
    way: spec.serial ? "serial" : usualWay(can),
  };
  function set(change: Partial<Grouping>) {
    const next = { ...current, ...change };
    edit("the grouping", setGrouping(spec, next.column ? next : undefined));
  }
  const none = { value: "", label: "None" };
  const columns = [none, ...itemsOf(table.columns.map(({ name }) => name))];
  const { second } = current;
  const slopes = slopeTerms(spec);
  return (
    <>
      <Select
        label="Rows belong together by"
        help="A patient, school or other unit that has several rows."
        value={current.column}
        items={current.column === BLANK ? [CHOOSE, ...columns] : columns}
        onChange={(column) => set({ column })}
      />
      {grouping && can?.randomEffects && (
        <div class="nested-fields">
          <Select
            label="Allow for that with"
            value={grouping.way}
            items={can.serial ? [...WAYS, ...SERIAL_WAYS] : WAYS}
            onChange={(way) => set({ way: way as Grouping["way"] })}
          />
          {hasRandom(spec) && slopes.length > 0 && (
            <Select
              label="A slope that varies too"
              value={grouping.slope ?? ""}
              items={[none, ...itemsOf(slopes)]}
              onChange={(slope) => set({ slope })}
            />
          )}
          {grouping.way === "random" && (
            <Select
              label="A second grouping"
              value={second?.column ?? ""}
              items={columns.filter(({ value }) => value !== grouping.column)}
              onChange={(column) =>
                set({ second: column ? { isNested: false, ...second, column } : undefined })
              }
            />
          )}
          {grouping.way === "random" && second && (
            <Select
              label="Its groups are"
              value={second.isNested ? "nested" : "crossed"}
              items={RELATIONS}
              onChange={(relation) =>
                set({ second: { ...second, isNested: relation === "nested" } })
              }
            />
          )}
        </div>
      )}
    </>
  );
}
