import { exhibitsOf } from "../article/contents.js";
import { EquationView, Facts, Sentences, Warnings } from "../article/prose.js";
import { copy } from "../exports/clipboard.js";
import { download, stemOf } from "../exports/download.js";
import { scriptOf } from "../exports/script.js";
import { inFormWords } from "../families/form-words.js";
import { titleOf } from "../families/index.js";
import { methodsOf } from "../families/methods.js";
import { columnsIn } from "../model/formula.js";
import { isSameSpec } from "../model/spec.js";
import { writeLink } from "../session/link.js";
import type { Session } from "../session/session.js";
import { nameOf, type Result } from "../session/state.js";
import { Action } from "../ui/action.js";
import { useComputed } from "../ui/hooks.js";
import { Scroller } from "../ui/notices.js";
import { ExhibitView, FoldedExhibit } from "./exhibit-view.js";
import { Remedies } from "./remedies.js";

interface ResultProps {
  session: Session;
  result: Result;
}

const stemFor = (result: Result) => `${stemOf(result.dataset.file)}-model-${result.id}`;

function Heading({ session, result }: ResultProps) {
  const { fit, spec, dataset } = result;
  const { draft, results } = session.state;
  const link = () => new URL(writeLink({ example: dataset.example?.id, spec }), location.href).href;
  async function report() {
    const { reportOf } = await import("../exports/report.js");
    download(`${stemFor(result)}-report.html`, await reportOf(result, results));
  }
  return (
    <header>
      <div class="exhibit-head">
        <p class="eyebrow">
          {nameOf(result)} · {dataset.file.name}
        </p>
        <div class="exports">
          <Action quiet label="Download report" run={report} />
          <Action
            quiet
            label="Copy link"
            done="Copied, without your data"
            run={() => copy(link())}
          />
          <Action
            quiet
            label="Remove"
            subject={nameOf(result)}
            run={() => session.remove(result)}
          />
        </div>
      </div>
      <h1>{titleOf(fit)}</h1>
      <Facts fit={fit} />
      {dataset !== session.state.dataset && (
        <p class="aside">This was fitted before you changed how the file is read.</p>
      )}
      {draft && !isSameSpec(draft, spec) && (
        <p class="aside">
          The form now holds a different model.{" "}
          <button
            type="button"
            class="quiet"
            onClick={() => session.update({ draft: spec, failure: undefined })}
          >
            Put this one back in the form
          </button>
        </p>
      )}
    </header>
  );
}

function ForThePaper({ result }: { result: Result }) {
  const methods = methodsOf(result.fit);
  const { value: script = "" } = useComputed(() => scriptOf(result), [result.fit]);
  const saveScript = () =>
    download(`${stemFor(result)}.mjs`, new Blob([script], { type: "text/javascript" }));
  return (
    <section>
      <div class="exhibit-head">
        <h2>Methods</h2>
        <div class="exports">
          <Action quiet label="Copy" done="Copied" subject="methods" run={() => copy(methods)} />
        </div>
      </div>
      <p class="prose">{methods}</p>
      <details class="fold">
        <summary>JavaScript that reproduces this fit</summary>
        <div class="exhibit-head">
          <div class="exports">
            <Action
              quiet
              label="Copy"
              done="Copied"
              subject="JavaScript"
              run={() => copy(script)}
            />
            <Action quiet label="Download" subject="JavaScript" run={saveScript} />
          </div>
        </div>
        <Scroller label="JavaScript">
          <pre>{script}</pre>
        </Scroller>
      </details>
    </section>
  );
}

export function ResultView({ session, result }: ResultProps) {
  const { fit } = result;
  const exhibits = exhibitsOf(result);
  const shown = exhibits
    .filter(({ exhibit }) => !exhibit.folded)
    .map((one) => <ExhibitView key={one.exhibit.id} session={session} result={result} {...one} />);
  const afterForest = exhibits.findIndex(({ exhibit }) => exhibit.id === "forest") + 1;
  const used = columnsIn(fit.spec.formula).concat(fit.predictors.map(({ name }) => name));
  const fromFitting = fit.warnings.map(({ code, message }) => ({
    code,
    message: inFormWords(message, result.spec, used),
  }));
  const fromReading = result.dataset.table.warnings?.filter(
    ({ column }) => column && used.includes(column),
  );
  return (
    <article class="article">
      <Heading session={session} result={result} />
      <Warnings warnings={[...fromFitting, ...(fromReading ?? [])]} />
      <Remedies session={session} result={result} />
      {shown.slice(0, afterForest)}
      <section>
        <h2>In words</h2>
        <Sentences fit={fit} />
      </section>
      {shown.slice(afterForest)}
      <section>
        <h2>Fitted equation</h2>
        <EquationView fit={fit} />
      </section>
      <section>
        <h2>Details and checks</h2>
        {exhibits
          .filter(({ exhibit }) => exhibit.folded)
          .map(({ exhibit }) => (
            <FoldedExhibit key={exhibit.id} session={session} result={result} exhibit={exhibit} />
          ))}
      </section>
      <ForThePaper result={result} />
    </article>
  );
}
