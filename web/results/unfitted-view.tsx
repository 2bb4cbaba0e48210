import { type Model, nameOf } from "../document/analysis.js";
import { specText } from "../document/spec-text.js";
import { inFormWords } from "../families/form-words.js";
import { replaceFile } from "../session/opening.js";
import type { Session } from "../session/session.js";
import { FileButton } from "../ui/file-button.js";
import { Failure } from "../ui/notices.js";
import { BackInForm, RemoveButton } from "./model-actions.js";

/** The tab of a model that failed, is being fitted, or was cancelled. */
export function UnfittedView({ session, model }: { session: Session; model: Model }) {
  const { faults, task, dataset } = session.state;
  const fault = faults.get(model.id);
  return (
    <article class="article">
      <header>
        <div class="exhibit-head">
          <p class="eyebrow">
            {nameOf(model)} · {dataset?.file.name}
          </p>
          <div class="exports">
            <RemoveButton session={session} model={model} />
          </div>
        </div>
        <h1>{!fault && task ? "Fitting…" : "Not fitted"}</h1>
        <p class="formula">
          <code>{specText(model.spec)}</code>
        </p>
        <BackInForm session={session} model={model} />
      </header>
      {fault && (
        <Failure title="This model could not be fitted.">
          {inFormWords(fault.message, model.spec, dataset?.table)}
        </Failure>
      )}
      <p class="remedies">
        {fault && (
          <FileButton label="Try another file" onFile={(file) => replaceFile(session, file)} />
        )}
        {!fault && !task && (
          <button type="button" onClick={() => session.catchUp()}>
            Fit it now
          </button>
        )}
      </p>
    </article>
  );
}
