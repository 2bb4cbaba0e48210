import { retryReading } from "../document/analysis.js";
import { inReadingWords } from "../families/form-words.js";
import { isSame } from "../model/spec.js";
import { openAnalysis, openFile } from "../session/opening.js";
import type { Session } from "../session/session.js";
import type { Opened } from "../session/state.js";
import { counted } from "../text/format.js";
import { Failure, Working } from "../ui/notices.js";
import { ReadingOptions } from "./reading-options.js";

function Shelved({ session, opened }: { session: Session; opened: Opened }) {
  const { file, models } = opened.history.present;
  const name = <span class="unseen">: {file?.name}</span>;
  function discard() {
    if (confirm(`Discard your analysis of ${file?.name}? This cannot be undone.`))
      session.setShelf(session.state.shelf.filter((one) => one !== opened));
  }
  return (
    <li class="aside">
      Your analysis of {file?.name}
      {models.length > 0 && `, with ${counted(models.length, "model")},`} is set aside.{" "}
      <button
        type="button"
        class="quiet"
        onClick={() => session.open(`Reading ${file?.name}`, () => opened)}
      >
        Return to it{name}
      </button>{" "}
      <button type="button" class="quiet" onClick={discard}>
        Discard it{name}
      </button>
    </li>
  );
}

export interface Pasted {
  file: File;
  dismiss(): void;
}

/** What concerns the whole analysis: reading a file, failing to, and the way back to earlier work. */
export function Banners({ session, pasted }: { session: Session; pasted?: Pasted }) {
  const { task, failure, shelf, analysis, dataset } = session.state;
  const { attempt } = failure ?? {};
  const name = attempt?.file?.name;
  const isRereading = dataset && failure?.isRereading;
  return (
    <aside class="banners" aria-label="Notices">
      {task?.during === "read" && <Working task={task} onCancel={() => session.cancel()} />}
      {failure?.during === "read" && (
        <Failure
          title={
            isRereading
              ? "The file cannot be read that way."
              : `${name ?? "That"} could not be opened.`
          }
        >
          {inReadingWords(failure.message, attempt ? undefined : dataset?.source)}
          {isRereading &&
            " The Data tab still shows the reading before. Change the setting, or undo it."}
        </Failure>
      )}
      {attempt && name !== undefined && (
        <details class="fold">
          <summary>Try reading it another way</summary>
          <ReadingOptions
            options={attempt.recipe.reading}
            onChange={(_, change) => openAnalysis(session, retryReading(change)(attempt))}
          />
        </details>
      )}
      {!task && !failure && analysis.file && !isSame(dataset?.recipe, analysis.recipe) && (
        <p class="notice warning">
          The file has not been read with its latest settings.{" "}
          <button type="button" class="quiet" onClick={() => session.catchUp()}>
            Read it now
          </button>
        </p>
      )}
      {pasted && (
        <p class="notice" role="alert">
          Open what you pasted as new data? This analysis would be set aside.{" "}
          <button
            type="button"
            class="quiet"
            onClick={() => {
              pasted.dismiss();
              openFile(session, pasted.file);
            }}
          >
            Open it
          </button>{" "}
          <button type="button" class="quiet" onClick={pasted.dismiss}>
            Ignore it
          </button>
        </p>
      )}
      {shelf.length > 0 && (
        <ul>
          {shelf.map((opened) => (
            <Shelved key={opened.id} session={session} opened={opened} />
          ))}
        </ul>
      )}
    </aside>
  );
}
