import type { Column } from "ogive";
import { standardEvent } from "../document/readiness.js";
import { MOST_VALUES, unanswered } from "../document/status.js";
import { competingValues } from "../model/competing.js";
import { quoteName } from "../model/formula.js";
import { readStatus, writeStatus } from "../model/response.js";
import { count } from "../text/format.js";
import { CompetingValues } from "./competing-values.js";
import { type FormProps, valuesOf } from "./props.js";

export function EventValue({
  column,
  arg,
  onArg,
  ...props
}: FormProps & { column: Column; arg: string; onArg(arg: string): void }) {
  const values = valuesOf(props, column.name);
  if (!values || values.length > MOST_VALUES) {
    return <p class="notice warning">This column has too many different values to be a status.</p>;
  }
  const standard = standardEvent(values);
  const chosen = readStatus(arg).value ?? standard;
  const argFor = (label: string) =>
    label === standard
      ? quoteName(column.name)
      : writeStatus(column.name, label, column.type === "text");
  const competing = competingValues(props.draft.settings.competing, column.name);
  const others = values.map(({ label }) => label).filter((label) => label !== chosen);
  const open = props.can?.options.includes("competing") ? unanswered(props.draft, others) : [];
  const meaningOf = (label: string) =>
    competing?.includes(label) ? "competing" : open.includes(label) ? "" : "censored";
  return (
    <>
      <fieldset class="values">
        <legend>Which value means that the event happened?</legend>
        {values.map(({ label, count: total }) => (
          <label key={label}>
            <input
              type="radio"
              name="event"
              checked={label === chosen}
              onChange={() => onArg(argFor(label))}
            />
            <span class="name">{label}</span>
            {chosen !== undefined && <small>{label === chosen ? "event" : meaningOf(label)}</small>}
            <span class="count">n = {count(total)}</span>
          </label>
        ))}
      </fieldset>
      {others.length < values.length && (
        <CompetingValues {...props} column={column} others={others} />
      )}
    </>
  );
}
