import { contentOf, subjectOf } from "../article/contents.js";
import { Caution } from "../article/prose.js";
import { setPicks } from "../document/analysis.js";
import type { Control, Exhibit } from "../exhibits/exhibit.js";
import { parallelCaution } from "../exhibits/parallel-test.js";
import { stemOf } from "../exports/download.js";
import { inFormWords } from "../families/form-words.js";
import type { Session } from "../session/session.js";
import type { Result } from "../session/state.js";
import { Input, Select } from "../ui/fields.js";
import { useComputed } from "../ui/hooks.js";
import { ContentView, ExhibitTitle } from "./content-view.js";

interface ExhibitProps {
  session: Session;
  result: Result;
  exhibit: Exhibit;
  title: string;
  /** Has the last word on the module's errors. */
  censor?(message: string): string;
}

/** The result with its settings as they are now. A field reports its value just before a click elsewhere. */
export const latestOf = (session: Session, result: Result): Result => ({
  ...result,
  picks: session.state.analysis.models.find(({ id }) => id === result.id)?.picks ?? result.picks,
});

function Controls({ session, result, exhibit }: ExhibitProps) {
  const picks = result.picks[exhibit.id] ?? {};
  const controls = exhibit.controls?.(subjectOf(result), picks) ?? [];
  if (controls.length === 0) return null;
  const field = ({ key, label, value, choices }: Control) => {
    const onChange = (next: string) =>
      session.edit(`“${label}”`, setPicks(result.id, exhibit.id, { [key]: next }));
    const shared = { label, value, onChange };
    return choices ? (
      <Select key={key} {...shared} items={choices} />
    ) : (
      <Input key={key} {...shared} numeric />
    );
  };
  const minor = controls.filter((control) => control.minor);
  return (
    <div class="controls">
      {controls.filter((control) => !control.minor).map(field)}
      {minor.length > 0 && (
        <details>
          <summary>Values held fixed</summary>
          <div class="controls">{minor.map(field)}</div>
        </details>
      )}
    </div>
  );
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

export function ExhibitView(props: ExhibitProps & { label?: string; untitled?: boolean }) {
  const { session, result, exhibit, title, label, untitled, censor } = props;
  const picks = JSON.stringify(result.picks[exhibit.id] ?? {});
  const pending = useComputed(
    (call) => contentOf(exhibit, result, call),
    [result.fit, exhibit, picks],
  );
  return (
    <section data-exhibit={exhibit.id}>
      <ContentView
        pending={{ ...pending, error: pending.error && (censor?.(pending.error) ?? pending.error) }}
        latest={() => contentOf(exhibit, latestOf(session, result))}
        worded={(message) => inFormWords(message, result.spec, result.dataset.table)}
        title={title}
        stem={`${stemOf(result.dataset.file)}-model-${result.id}-${exhibit.id}`}
        heading={!untitled && <ExhibitTitle label={label} title={title} />}
      >
        <Controls {...props} />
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
      <summary>{title}</summary>
      {isOpen && <ExhibitView {...props} untitled />}
    </details>
  );
}
