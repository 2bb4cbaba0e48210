import type { Column } from "ogive";
import { choose } from "../document/draft-edits.js";
import { setCensoring, unanswered } from "../document/status.js";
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
  const open = unanswered(draft, others);
  const meaningOf = (label: string) =>
    chosen.includes(label) ? "competing" : open.includes(label) ? "" : "censored";
  function set(label: string, meaning: string) {
    const having = (wanted: string) =>
      others.filter((one) => (one === label ? meaning : meaningOf(one)) === wanted);
    const test = writeCompeting(column.name, having("competing"), column.type === "text");
    edit("the competing events", (before) =>
      choose("competing", test)(setCensoring(having("censored"))(before)),
    );
  }
  return (
    <fieldset class="nested-fields">
      <legend class="help">After each other value, could the event still happen?</legend>
      {others.map((label) => (
        <Select
          key={label}
          label={`“${label}” is`}
          value={meaningOf(label)}
          items={open.includes(label) ? [{ value: "", label: "Choose…" }, ...MEANINGS] : MEANINGS}
          onChange={(meaning) => set(label, meaning)}
        />
      ))}
      {chosen.length + open.length === 0 && (
        <p class="notice warning">
          All of these count as censoring. If one prevents the event, as death does, mark it as
          competing: otherwise the risk of the event is overstated.
        </p>
      )}
    </fieldset>
  );
}
