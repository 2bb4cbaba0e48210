import { useMemo } from "preact/hooks";
import {
  asEdited,
  buildKey,
  builtContent,
  contentOf,
  type Entry,
  picksOf,
  subjectOf,
} from "../article/contents.js";
import { Caution } from "../article/prose.js";
import { FORM_ID, setPicks } from "../document/analysis.js";
import { PER } from "../exhibits/controls.js";
import { type Control, type Exhibit, stepOf } from "../exhibits/exhibit.js";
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

interface ExhibitProps<F> {
  session: Session;
  result: Result<F>;
  exhibit: Exhibit<F>;
  title: string;
  /** In another site's page, has the last word on the module's errors. A figure there is not edited. */
  censor?(message: string): string;
}

/** How the name of a download starts. */
export const stemFor = ({ id, dataset }: Result<unknown>) =>
  stemOf(dataset.file) + (id === FORM_ID ? "" : `-model-${id}`);

/** The result with its settings as they are now. A field reports its value just before a click elsewhere. */
export function latestOf<F>({ state: { analysis } }: Session, result: Result<F>): Result<F> {
  const owner =
    result.id === FORM_ID ? analysis : analysis.models.find(({ id }) => id === result.id);
  return { ...result, picks: owner?.picks ?? result.picks };
}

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

export function ExhibitView<F extends object>(
  props: ExhibitProps<F> & { label?: string; untitled?: boolean },
) {
  const { session, result, exhibit, title, label, untitled, censor } = props;
  const picks = picksOf(exhibit, result);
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
  function pick({ key, label }: Control, next: string) {
    const setFor = (id: number) => setPicks(id, exhibit.id, { [key]: next });
    // What is about the data, and not about this model, holds for the next model too.
    const lasts = stepOf(exhibit) === "describe" || key.startsWith(PER);
    session.edit(`“${label}”`, (analysis) =>
      setFor(result.id)(lasts ? setFor(FORM_ID)(analysis) : analysis),
    );
  }
  return (
    <section data-exhibit={exhibit.id} data-shows-rows={exhibit.showsRows}>
      <ContentView
        pending={{ ...pending, value, error }}
        latest={() => contentOf(exhibit, latestOf(session, result))}
        worded={(message) => inFormWords(message, result.spec, result.dataset.table)}
        title={title}
        stem={`${stemFor(result)}-${exhibit.id}`}
        heading={!untitled && <ExhibitTitle label={label} title={title} />}
      >
        <Controls controls={controls} onChange={pick} />
      </ContentView>
      {exhibit.id === "coefficients" && <ParallelCaution result={result as Result} />}
    </section>
  );
}

/** Computed only once it is opened. */
function FoldedExhibit<F extends object>(props: ExhibitProps<F>) {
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

/** The folded ones among a page's exhibits. */
export function Folds<F extends object>({
  heading,
  entries,
  ...owner
}: Pick<ExhibitProps<F>, "session" | "result"> & { heading: string; entries: Entry<F>[] }) {
  const folded = entries.filter(({ exhibit }) => exhibit.folded);
  if (folded.length === 0) return null;
  return (
    <section class="folds">
      <h2>{heading}</h2>
      <p class="aside">Whatever you open here goes in the report, unless it shows single rows.</p>
      {folded.map((one) => (
        <FoldedExhibit key={one.exhibit.id} {...owner} {...one} />
      ))}
    </section>
  );
}
