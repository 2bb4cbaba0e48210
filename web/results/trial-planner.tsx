import { useRef, useState } from "preact/hooks";
import type { Picks } from "../exhibits/exhibit.js";
import { inTrialWords, trialContent, trialControls } from "../exhibits/trial.js";
import { useComputed } from "../ui/hooks.js";
import { ContentView } from "./content-view.js";
import { Controls } from "./controls.js";

/** Power from stated values. It needs no file, and is no part of an analysis. */
export function TrialPlanner() {
  const [picks, setPicks] = useState<Picks>({});
  // A field reports its value just before a click on an export, which must have it.
  const latest = useRef(picks);
  const pending = useComputed((call) => trialContent(picks, call), [picks]);
  const isCurrent = () => latest.current === picks && !pending.busy;
  return (
    <section data-exhibit="trial" class="article">
      <ContentView
        pending={pending}
        latest={() => (isCurrent() && pending.value) || trialContent(latest.current)}
        worded={(message) => inTrialWords(message, picks)}
        title="Power of a trial"
        stem="trial-power"
      >
        <Controls
          controls={trialControls(picks)}
          onChange={({ key }, value) => {
            latest.current = { ...latest.current, [key]: value };
            setPicks(latest.current);
          }}
        />
      </ContentView>
    </section>
  );
}
