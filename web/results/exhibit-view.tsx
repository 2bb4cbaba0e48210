import { useMemo } from "preact/hooks";
import { asEdited, buildKey, builtContent, contentOf, subjectOf } from "../article/contents.js";
import { Caution } from "../article/prose.js";
import { setPicks } from "../document/analysis.js";
import type { Exhibit } from "../exhibits/exhibit.js";
import { figureControls } from "../exhibits/figure-controls.js";
import { parallelCaution } from "../exhibits/parallel-test.js";
import { stemOf } from "../exports/download.js";
import { inFormWords } from "../families/form-words.js";
import { PRINT } from "../plots/look.js";
import type { Session } from "../session/session.js";
import type { Result } from "../session/state.js";
import { useComputed } from "../ui/hooks.js";
import { ContentView, ExhibitTitle } from "./content-view.js";
import { Controls } from "./controls.js";

interface ExhibitProps {
  session: Session;
  result: Result;
  exhibit: Exhibit;
  title: string;
  /** In another site's page, has the last word on the module's errors. A figure there is not edited. */
  censor?(message: string): string;
}

/** How the name of a download starts. */
export const stemFor = (result: Result) => `${stemOf(result.dataset.file)}-model-${result.id}`;

/** The result with its settings as they are now. A field reports its value just before a click elsewhere. */
export const latestOf = (session: Session, result: Result): Result => ({
  ...result,
  picks: session.state.analysis.models.find(({ id }) => id === result.id)?.picks ?? result.picks,
});

function ParallelCaution({ result }: { result: Result }) {
  const { value, busy } = useComputed(
    (call) => parallelCaution(subjectOf(result), call),
    [result.fit],
  );
  return (
    <div aria-busy={busy}>
      <Caution text={value} />
    </div>
  );
}

export function ExhibitView(props: ExhibitProps & { label?: string; untitled?: boolean }) {
  const { session, result, exhibit, title, label, untitled, censor } = props;
  const picks = result.picks[exhibit.id] ?? {};
  const pending = useComputed(
    (call) => builtContent(exhibit, result, call),
    [result.fit, exhibit, buildKey(exhibit, picks)],
  );
  const built = pending.value;
  const value = useMemo(() => built && asEdited(built, picks), [built, JSON.stringify(picks)]);
  const unedited = useMemo(() => built && "plot" in built && built.plot(PRINT), [built]);
  const controls = [
    ...(exhibit.controls?.(subjectOf(result), picks) ?? []),
    ...(unedited && !censor ? figureControls(unedited, title, picks) : []),
  ];
  const error = pending.error && (censor?.(pending.error) ?? pending.error);
  return (
    <section data-exhibit={exhibit.id}>
      <ContentView
        pending={{ ...pending, value, error }}
        latest={() => contentOf(exhibit, latestOf(session, result))}
        worded={(message) => inFormWords(message, result.spec, result.dataset.table)}
        title={title}
        stem={`${stemFor(result)}-${exhibit.id}`}
        heading={!untitled && <ExhibitTitle label={label} title={title} />}
      >
        <Controls
          controls={controls}
          onChange={({ key, label }, next) =>
            session.edit(`“${label}”`, setPicks(result.id, exhibit.id, { [key]: next }))
          }
        />
      </ContentView>
      {exhibit.id === "coefficients" && <ParallelCaution result={result} />}
    </section>
  );
}

/** Computed only once it is opened. */
export function FoldedExhibit(props: ExhibitProps) {
  const { session, result, exhibit, title } = props;
  const isOpen = result.picks[exhibit.id] !== undefined;
  return (
    <details
      class="fold"
      open={isOpen}
      onToggle={({ currentTarget: { open } }) => {
        if (open !== isOpen)
          session.edit(
            `${open ? "opening" : "closing"} “${title}”`,
            setPicks(result.id, exhibit.id, open ? {} : undefined),
          );
      }}
    >
      <summary>
        {title} {exhibit.asks && <small>{exhibit.asks}</small>}
      </summary>
      {isOpen && <ExhibitView {...props} untitled />}
    </details>
  );
}
