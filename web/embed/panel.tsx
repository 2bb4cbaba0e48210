import type { Spec, Table } from "ogive";
import { exhibitsOf } from "../article/contents.js";
import { EquationView, Facts, Sentences, Warnings } from "../article/prose.js";
import { FitBar } from "../builder/builder.js";
import { editDraft } from "../builder/draft.js";
import { OptionFields } from "../builder/option-fields.js";
import { titleOf } from "../families/index.js";
import { methodsOf } from "../families/methods.js";
import { warningsToHandOn } from "../reading/warnings.js";
import { ExhibitView } from "../results/exhibit-view.js";
import type { Session } from "../session/session.js";
import type { Result, State } from "../session/state.js";
import { useSession } from "../ui/hooks.js";
import { Failure, Working } from "../ui/notices.js";
import { discreetMessage, offeredTable } from "./discretion.js";

export interface PanelProps {
  session: Session;
  editable: boolean;
  parts?: string[];
  columns?: string;
}

export function tableIn({ state: { dataset, draft, results } }: Session, columns?: string) {
  const specs = [...results.map(({ spec }) => spec), ...(draft ? [draft] : [])];
  return dataset && offeredTable(dataset.table, specs, columns);
}

function Editor({
  session,
  table,
  failure,
}: {
  session: Session;
  table?: Table;
  failure: State["failure"];
}) {
  const { draft: spec } = session.state;
  if (!table || !spec) return null;
  const draft = { spec, table, onChange: (next: Spec) => editDraft(session, next) };
  function onSubmit(event: Event) {
    event.preventDefault();
    session.fit();
  }
  return (
    <form class="editor" aria-label="Model" onSubmit={onSubmit}>
      <FitBar session={session} failure={failure} />
      <p class="help">Columns: {table.columns.map(({ name }) => name).join(", ")}</p>
      <details class="fold">
        <summary>Options</summary>
        <div class="reading-options">
          <OptionFields {...draft} prominent />
          <OptionFields {...draft} />
        </div>
      </details>
    </form>
  );
}

function Parts({ session, result, parts }: Omit<PanelProps, "editable"> & { result: Result }) {
  const { fit } = result;
  const exhibits = exhibitsOf(result).map(({ exhibit }) => exhibit);
  const usual = exhibits.filter(({ folded }) => !folded).map(({ id }) => id);
  return (parts ?? usual).map((part) => {
    const exhibit = exhibits.find(({ id }) => id === part);
    if (exhibit)
      return <ExhibitView key={part} session={session} result={result} exhibit={exhibit} />;
    const prose = {
      sentences: <Sentences fit={fit} />,
      equation: <EquationView fit={fit} />,
      methods: <p class="prose">{methodsOf(fit)}</p>,
    }[part];
    return prose && <section key={part}>{prose}</section>;
  });
}

export function Panel({ session, editable, parts, columns }: PanelProps) {
  const { results, view, task, failure: given } = useSession(session);
  const table = tableIn(session, columns);
  const failure = given && { ...given, message: discreetMessage(given, table) };
  const found = results.find(({ id }) => id === view);
  const result = found && table && { ...found, dataset: { ...found.dataset, table } };
  const isInEditor = (during: string) => editable && during === "fit";
  return (
    <main class="panel">
      {editable && <Editor session={session} table={table} failure={failure} />}
      {task && !isInEditor(task.during) && (
        <Working task={task} onCancel={() => session.cancel()} />
      )}
      {failure && !isInEditor(failure.during) && (
        <Failure title="The model was not fitted.">{failure.message}</Failure>
      )}
      {result && (
        <article class="article" key={result.fit}>
          <header>
            <h1>{titleOf(result.fit)}</h1>
            <Facts fit={result.fit} />
          </header>
          <Warnings warnings={warningsToHandOn(result.fit, result.dataset.table)} />
          <Parts session={session} result={result} parts={parts} />
        </article>
      )}
    </main>
  );
}
