import type { Column } from "ogive";
import { choose } from "../document/draft-edits.js";
import { competingValues, writeCompeting } from "../model/competing.js";
import { Select } from "../ui/fields.js";
import type { FormProps } from "./props.js";

const MEANINGS = [
  { value: "censored", label: "Censoring: it could still happen" },
  { value: "competing", label: "A competing event: it cannot" },
];

/** Asks what each value of a status means, apart from the event's. */
export function CompetingValues({
  column,
  others,
  draft,
  can,
  edit,
}: FormProps & { column: Column; others: string[] }) {
  const { competing } = draft.settings;
  const chosen = competingValues(competing, column.name);
  const isAsked = others.length > 1 || competing !== undefined;
  if (!isAsked || !can?.options.includes("competing")) return null;
  if (!chosen) {
    return (
      <p class="help">
        Competing events: <code>{String(competing)}</code>
      </p>
    );
  }
  function set(label: string, meaning: string) {
    const values = others.filter((one) =>
      one === label ? meaning === "competing" : chosen?.includes(one),
    );
    const test = writeCompeting(column.name, values, column.type === "text");
    edit("the competing events", choose("competing", test));
  }
  return (
    <fieldset class="nested-fields">
      <legend class="help">After each other value, could the event still happen?</legend>
      {others.map((label) => (
        <Select
          key={label}
          label={`“${label}” is`}
          value={chosen.includes(label) ? "competing" : "censored"}
          items={MEANINGS}
          onChange={(meaning) => set(label, meaning)}
        />
      ))}
      {chosen.length === 0 && (
        <p class="notice warning">
          All of these count as censoring. If one prevents the event, as death does, mark it as
          competing: otherwise the risk of the event is overstated.
        </p>
      )}
    </fieldset>
  );
}
