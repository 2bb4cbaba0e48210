import { useCallback, useState } from "preact/hooks";
import { isSavedFit } from "../data/saved-fit.js";
import type { Keeper } from "../session/keeper.js";
import { openFile } from "../session/opening.js";
import type { Session } from "../session/session.js";
import { useComputed, useSubscription } from "../ui/hooks.js";
import { late } from "../ui/late.js";
import { Failure } from "../ui/notices.js";
import { Banners } from "./banners.js";
import { useIntake } from "./intake.js";
import { Landing } from "./landing.js";
import { KeepSwitch, Masthead } from "./masthead.js";

const ReceivedModel = late(async () => (await import("./received-model.js")).ReceivedModel);

export function App({ session, keeper }: { session: Session; keeper: Keeper }) {
  useSubscription(session);
  useSubscription(keeper);
  const { analysis, dataset } = session.state;
  // The first screen does without the form and the results, which are fetched while a file is read.
  const isWanted = Boolean(analysis.file ?? session.state.task);
  const workspace = useComputed(
    () => (isWanted ? import("./workspace.js") : undefined),
    [isWanted],
  );
  const Workspace = workspace.value?.Workspace;
  const [pasted, setPasted] = useState<File>();
  // A saved fit is no part of the analysis. It is shown in front of it, and judged on its data.
  const [received, setReceived] = useState<{ file: File; isAside?: boolean }>();
  const onFile = useCallback(
    async (file: File, isPasted?: boolean) => {
      if (await isSavedFit(file)) return setReceived({ file });
      // A paste is easily a slip, so it does not replace an open analysis unasked.
      if (isPasted && session.state.analysis.file) setPasted(file);
      else openFile(session, file);
    },
    [session],
  );
  const isDragging = useIntake(onFile);
  const banners = (
    <Banners
      session={session}
      pasted={pasted && { file: pasted, dismiss: () => setPasted(undefined) }}
    />
  );
  return (
    <div class={isDragging ? "app dragging" : "app"}>
      <Masthead session={session} keeper={keeper} onFile={onFile} />
      {received?.isAside && (
        <p class="notice received-note">
          The saved model {received.file.name} is open.{" "}
          <button type="button" class="quiet" onClick={() => setReceived({ file: received.file })}>
            Judge it on these data
          </button>
        </p>
      )}
      {received && !received.isAside ? (
        <ReceivedModel
          {...{ file: received.file, dataset, onFile }}
          onAside={() => {
            setReceived({ ...received, isAside: true });
            session.show("data");
          }}
          onClose={() => setReceived(undefined)}
        >
          {banners}
        </ReceivedModel>
      ) : dataset && Workspace ? (
        <Workspace key={session.state.opened.id} session={session} dataset={dataset}>
          {banners}
        </Workspace>
      ) : (
        <>
          {banners}
          {workspace.error && (
            <Failure title="A part of the app could not be loaded.">
              Check the connection, and reload the page.
            </Failure>
          )}
          {!analysis.file && (
            <Landing waiting={analysis} onFile={onFile}>
              {keeper.isOn && <KeepSwitch keeper={keeper} />}
            </Landing>
          )}
        </>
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
