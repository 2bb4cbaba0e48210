import { useEffect, useRef } from "preact/hooks";
import { EMPTY } from "../document/analysis.js";
import { writeSaved } from "../document/saved.js";
import { download, stemOf } from "../exports/download.js";
import { analysisToHandOn } from "../session/handing-on.js";
import type { Keeper } from "../session/keeper.js";
import { openAnalysis } from "../session/opening.js";
import type { Session } from "../session/session.js";
import { Action } from "../ui/action.js";
import { FileButton } from "../ui/file-button.js";
import { chooseTheme, useDark } from "../ui/theme.js";
import { isTextField } from "./intake.js";

function UndoRedo({ session }: { session: Session }) {
  const { past, future } = session.state.opened.history;
  useEffect(() => {
    function onKeyDown(event: KeyboardEvent) {
      const key = event.key.toLowerCase();
      // In a field, these keys undo the typing there.
      if (
        !(event.ctrlKey || event.metaKey) ||
        event.altKey ||
        !["z", "y"].includes(key) ||
        isTextField(event.target)
      )
        return;
      event.preventDefault();
      if (key === "y" || event.shiftKey) session.redo();
      else session.undo();
    }
    addEventListener("keydown", onKeyDown);
    return () => removeEventListener("keydown", onKeyDown);
  }, [session]);
  const button = (verb: string, label: string | undefined, onClick: () => void) => (
    <button
      type="button"
      class="quiet"
      title={label && `${verb} ${label}`}
      aria-disabled={!label}
      onClick={onClick}
    >
      {verb}
    </button>
  );
  return (
    <>
      {button("Undo", past.at(-1)?.label, () => session.undo())}
      {button("Redo", future.at(-1)?.label, () => session.redo())}
    </>
  );
}

export function KeepSwitch({ keeper }: { keeper: Keeper }) {
  return (
    <div>
      <label class="switch">
        <input type="checkbox" checked={keeper.isOn} onChange={() => keeper.turn(!keeper.isOn)} />
        Keep my analyses in this browser
      </label>
      <p class="help">
        They then survive a reload, data and all. Unticking erases them from the browser.
      </p>
      {keeper.problem && (
        <p role="alert" class="action-error">
          The browser would not store them, so save a file instead. {keeper.problem}
        </p>
      )}
    </div>
  );
}

function SaveMenu({ session, keeper, file }: { session: Session; keeper: Keeper; file: File }) {
  const menu = useRef<HTMLDetailsElement>(null);
  const close = () => menu.current?.removeAttribute("open");
  useEffect(() => {
    const listening = new AbortController();
    const options = { signal: listening.signal };
    addEventListener(
      "pointerdown",
      ({ target }) => menu.current?.contains(target as Node) || close(),
      options,
    );
    addEventListener("keydown", ({ key }) => key === "Escape" && close(), options);
    return () => listening.abort();
  }, []);
  async function saveWhole() {
    const { analysis } = session.state;
    download(`${stemOf(file)}-with-data.ogive.json`, await writeSaved(analysis));
    session.markSaved(analysis);
    close();
  }
  async function saveToHandOn() {
    await session.idle();
    download(`${stemOf(file)}.ogive.json`, await writeSaved(await analysisToHandOn(session.state)));
    close();
  }
  return (
    <details class="menu" ref={menu}>
      <summary class="quiet">Save</summary>
      <div>
        <div>
          <Action label="Save with the data" run={saveWhole} />
          <p class="help">For yourself. It holds your whole file, with every row and column.</p>
        </div>
        <div>
          <Action label="Save without the data" run={saveToHandOn} />
          <p class="help">
            To hand on. It holds the models, and asks for the file when it is opened.
          </p>
        </div>
        <KeepSwitch keeper={keeper} />
      </div>
    </details>
  );
}

export function Masthead({
  session,
  keeper,
  onFile,
}: {
  session: Session;
  keeper: Keeper;
  onFile(file: File): void;
}) {
  const { file } = session.state.analysis;
  const dark = useDark();
  return (
    <header class="masthead">
      <a
        class="wordmark"
        href="./"
        onClick={(event) => {
          event.preventDefault();
          openAnalysis(session, EMPTY);
        }}
      >
        <svg viewBox="0 0 32 24" aria-hidden="true">
          <path d="M2 21C20 21 12 3 30 3" />
        </svg>
        Ogive
      </a>
      <div class="tools">
        {file && (
          <>
            <UndoRedo session={session} />
            <FileButton look="quiet" label="Open" onFile={onFile} />
            <SaveMenu session={session} keeper={keeper} file={file} />
          </>
        )}
        <a class="quiet" href="manual/index.html" target="ogive-manual">
          Manual
        </a>
        <button type="button" class="quiet" onClick={() => chooseTheme(dark ? "light" : "dark")}>
          {dark ? "Light" : "Dark"}
          <span class="unseen"> theme</span>
        </button>
      </div>
    </header>
  );
}
