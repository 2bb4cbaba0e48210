import { useCallback } from "preact/hooks";
import { download, stemOf } from "../exports/download.js";
import { writeSaved } from "../session/saved.js";
import type { Session } from "../session/session.js";
import { EMPTY } from "../session/state.js";
import { Action } from "../ui/action.js";
import { useSession } from "../ui/hooks.js";
import { Failure, Working } from "../ui/notices.js";
import { chooseTheme, useDark } from "../ui/theme.js";
import { FileButton, useIntake } from "./intake.js";
import { Landing } from "./landing.js";
import { ReadingOptions } from "./reading-options.js";
import { Workspace } from "./workspace.js";

function Masthead({ session, onFile }: { session: Session; onFile(file: File): void }) {
  const { dataset } = session.state;
  const dark = useDark();
  return (
    <header class="masthead">
      <a
        class="wordmark"
        href="./"
        onClick={(event) => {
          event.preventDefault();
          session.switchTo(EMPTY);
        }}
      >
        <svg viewBox="0 0 32 24" aria-hidden="true">
          <path d="M2 21C20 21 12 3 30 3" />
        </svg>
        Ogive
      </a>
      <div class="tools">
        {dataset && (
          <>
            <FileButton label="Open" onFile={onFile} />
            <Action
              quiet
              label="Save analysis"
              run={async () =>
                download(
                  `${stemOf(dataset.file)}.ogive.json`,
                  await writeSaved({ ...session.state, dataset }),
                )
              }
            />
          </>
        )}
        <button type="button" class="quiet" onClick={() => chooseTheme(dark ? "light" : "dark")}>
          {dark ? "Light" : "Dark"}
          <span class="unseen"> theme</span>
        </button>
      </div>
    </header>
  );
}

/** What concerns the whole analysis: reading a file, failing to, and the way back. */
function Banners({ session }: { session: Session }) {
  const { task, failure, previous, dataset } = session.state;
  const unread = failure?.source?.file === dataset?.file ? undefined : failure?.source;
  return (
    <aside class="banners" aria-label="Notices">
      {task?.during === "read" && <Working task={task} onCancel={() => session.cancel()} />}
      {failure?.during === "read" && (
        <Failure title={`${failure.source?.file.name ?? "That"} could not be opened.`}>
          {failure.message}
        </Failure>
      )}
      {unread && (
        <details class="fold">
          <summary>Try reading it another way</summary>
          <ReadingOptions source={unread} onChange={(source) => session.openSource(source)} />
        </details>
      )}
      {previous && (
        <p class="aside">
          Your analysis of {previous.dataset?.file.name} is set aside.{" "}
          <button type="button" class="quiet" onClick={() => session.switchTo(previous)}>
            Return to it
          </button>{" "}
          <button
            type="button"
            class="quiet"
            onClick={() => session.update({ previous: undefined })}
          >
            Discard it
          </button>
        </p>
      )}
    </aside>
  );
}

export function App({ session }: { session: Session }) {
  const { dataset, draft } = useSession(session);
  const onFile = useCallback((file: File) => void session.open(file), [session]);
  const isDragging = useIntake(onFile);
  return (
    <div class={isDragging ? "app dragging" : "app"}>
      <Masthead session={session} onFile={onFile} />
      <Banners session={session} />
      {dataset ? (
        <Workspace session={session} dataset={dataset} />
      ) : (
        <Landing linked={draft} onFile={onFile} />
      )}
      <footer class="colophon">
        Ogive {import.meta.env.OGIVE_VERSION} is free software. It sends nothing anywhere, and works
        offline after one visit.{" "}
        <a href="credits.txt" target="_blank" rel="noopener">
          Credits and licences
        </a>
      </footer>
    </div>
  );
}
