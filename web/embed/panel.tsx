import type { Table } from "ogive";
import { asRead, exhibitsOf, methodsFor, warningsOf } from "../article/contents.js";
import { EquationView, Facts, Sentences, Warnings } from "../article/prose.js";
import { stepOf } from "../exhibits/exhibit.js";
import { withoutPlaces } from "../families/form-words.js";
import { titleOf } from "../families/index.js";
import { ExhibitView } from "../results/exhibit-view.js";
import type { Session } from "../session/session.js";
import type { Result } from "../session/state.js";
import { useSubscription } from "../ui/hooks.js";
import { Failure, Working } from "../ui/notices.js";
import { CovariateSlider } from "./covariate-slider.js";
import { discreetMessage, failureIn, type Setting, tableIn } from "./discretion.js";
import { Editor } from "./editor.js";

interface PanelProps extends Setting {
  session: Session;
  parts?: string[];
  /** The predictor that has one. */
  slider?: string;
}

function Parts({
  session,
  result,
  parts,
  slider,
  table,
}: Omit<PanelProps, "editable"> & { result: Result; table: Table }) {
  const { fit } = result;
  const exhibits = exhibitsOf(result).filter(({ exhibit }) => !exhibit.showsRows);
  const usual = exhibits.flatMap(({ exhibit }) =>
    exhibit.folded || stepOf(exhibit) !== "model" ? [] : exhibit.id,
  );
  const censor = (message: string) => discreetMessage({ message }, table);
  const shown = (parts ?? usual).map((part) => {
    const { exhibit, title = "" } = exhibits.find((one) => one.exhibit.id === part) ?? {};
    if (exhibit) return <ExhibitView key={part} {...{ session, result, exhibit, title, censor }} />;
    const prose = {
      sentences: <Sentences fit={asRead(result)} />,
      equation: <EquationView fit={fit} />,
      methods: <p class="prose">{methodsFor(result)}</p>,
    }[part];
    return prose && <section key={part}>{prose}</section>;
  });
  return (
    <>
      {slider && (
        <CovariateSlider session={session} result={result} name={slider} parts={parts ?? usual} />
      )}
      {shown}
    </>
  );
}

export function Panel({ session, parts, slider, ...setting }: PanelProps) {
  useSubscription(session);
  const { results, view, task } = session.state;
  const table = tableIn(session, setting);
  const failure = failureIn(session, setting);
  const found = results.find(({ id }) => id === view);
  const result = found && table && { ...found, dataset: { ...found.dataset, table } };
  const isInEditor = (during: string) => setting.editable && during === "fit";
  return (
    <main class="panel">
      {setting.editable && table && <Editor session={session} table={table} failure={failure} />}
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
            <Facts fit={result.fit} spec={result.spec} />
          </header>
          <Warnings
            explained
            warnings={warningsOf(result).map(({ code, message }) => ({
              code,
              message: withoutPlaces(message),
            }))}
          />
          <Parts session={session} result={result} parts={parts} slider={slider} table={table} />
        </article>
      )}
    </main>
  );
}
