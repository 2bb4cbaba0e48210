import type { Table } from "ogive";
import { useState } from "preact/hooks";
import { CategoryOrder } from "../builder/category-order.js";
import { CompetingValues } from "../builder/competing-values.js";
import { FitBar, submitTo } from "../builder/fit-bar.js";
import { ReferenceLevel } from "../builder/levels.js";
import { OptionFields } from "../builder/option-fields.js";
import { formProps } from "../builder/props.js";
import { factorColumns, orderingOf } from "../document/levels.js";
import { statusOf, unanswered } from "../document/status.js";
import { withoutPlaces } from "../families/form-words.js";
import type { Session } from "../session/session.js";
import type { Failure } from "../session/state.js";

/** `table` has only the columns that the reader may see. */
export function Editor({
  session,
  table,
  failure,
}: {
  session: Session;
  table: Table;
  failure?: Failure;
}) {
  const [isOpen, setOpen] = useState(false);
  const given = formProps(session);
  if (!given) return null;
  const props = {
    ...given,
    table,
    worded: (message: string) => withoutPlaces(given.worded(message)),
  };
  const { draft, spec } = props;
  const status = statusOf(spec, table);
  const needsAnswer =
    orderingOf(draft, spec, table)?.isSettled === false ||
    unanswered(draft, status?.others ?? []).length > 0;
  return (
    <form class="editor" aria-label="Model" noValidate onSubmit={submitTo(session)}>
      <FitBar
        session={session}
        props={props}
        failure={failure?.message === props.obstacle ? undefined : failure}
      />
      <p class="help">Columns: {table.columns.map(({ name }) => name).join(", ")}</p>
      <details
        class="fold"
        open={isOpen || needsAnswer}
        onToggle={({ currentTarget }) => setOpen(currentTarget.open)}
      >
        <summary>Options</summary>
        <div class="editor-options">
          <CategoryOrder {...props} />
          {status && <CompetingValues {...props} {...status} />}
          {factorColumns(draft, spec, table).map((column) => (
            <ReferenceLevel key={column.name} labelled column={column} {...props} />
          ))}
          <OptionFields {...props} prominent />
          <OptionFields {...props} />
        </div>
      </details>
    </form>
  );
}
