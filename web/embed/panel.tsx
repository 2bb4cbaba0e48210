import type { Spec } from "ogive";
import { exhibitsOf } from "../article/contents.js";
import { EquationView, Facts, Sentences, Warnings } from "../article/prose.js";
import { FitBar } from "../builder/builder.js";
import { editDraft } from "../builder/draft.js";
import { OptionFields } from "../builder/option-fields.js";
import { titleOf } from "../families/index.js";
import { methodsOf } from "../families/methods.js";
import { ExhibitView } from "../results/exhibit-view.js";
import type { Session } from "../session/session.js";
import type { Result } from "../session/state.js";
import { useSession } from "../ui/hooks.js";
import { Failure, Working } from "../ui/notices.js";

export interface PanelProps {
  session: Session;
  editable: boolean;
  parts?: string[];
}

function Editor({ session }: { session: Session }) {
  const { dataset, draft: spec } = session.state;
  if (!dataset || !spec) return null;
  const draft = { spec, table: dataset.table, onChange: (next: Spec) => editDraft(session, next) };
  function onSubmit(event: Event) {
    event.preventDefault();
    session.fit();
  }
  return (
    <form class="editor" aria-label="Model" onSubmit={onSubmit}>
      <FitBar session={session} />
      <p class="help">Columns: {dataset.table.columns.map(({ name }) => name).join(", ")}</p>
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

export function Panel({ session, editable, parts }: PanelProps) {
  const { results, view, task, failure } = useSession(session);
  const result = results.find(({ id }) => id === view);
  const isInEditor = (during: string) => editable && during === "fit";
  return (
    <main class="panel">
      {editable && <Editor session={session} />}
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
          <Warnings warnings={[...result.fit.warnings, ...(result.dataset.table.warnings ?? [])]} />
          <Parts session={session} result={result} parts={parts} />
        </article>
      )}
    </main>
  );
}
