import { contentOf, subjectOf } from "../article/contents.js";
import type { Control, Exhibit } from "../exhibits/exhibit.js";
import { stemOf } from "../exports/download.js";
import type { Session } from "../session/session.js";
import type { Result } from "../session/state.js";
import { Input, Select } from "../ui/fields.js";
import { useComputed } from "../ui/hooks.js";
import { ContentView, ExhibitTitle } from "./content-view.js";

interface ExhibitProps {
  session: Session;
  result: Result;
  exhibit: Exhibit;
}

function Controls({ session, result, exhibit }: ExhibitProps) {
  const picks = result.picks[exhibit.id] ?? {};
  const controls = exhibit.controls?.(subjectOf(result), picks) ?? [];
  if (controls.length === 0) return null;
  const field = ({ key, label, value, choices }: Control) => {
    const onChange = (next: string) => session.pick(result, exhibit.id, { ...picks, [key]: next });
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

export function ExhibitView(props: ExhibitProps & { label?: string; untitled?: boolean }) {
  const { result, exhibit, label, untitled } = props;
  const picks = JSON.stringify(result.picks[exhibit.id] ?? {});
  const pending = useComputed(
    (signal) => contentOf(exhibit, result, signal),
    [result.fit, exhibit, picks],
  );
  return (
    <section data-exhibit={exhibit.id}>
      <ContentView
        pending={pending}
        title={exhibit.title}
        stem={`${stemOf(result.dataset.file)}-model-${result.id}-${exhibit.id}`}
        heading={!untitled && <ExhibitTitle label={label} title={exhibit.title} />}
      >
        <Controls {...props} />
      </ContentView>
    </section>
  );
}

/** Computed only once it is opened. */
export function FoldedExhibit(props: ExhibitProps) {
  const { session, result, exhibit } = props;
  const isOpen = result.picks[exhibit.id] !== undefined;
  return (
    <details
      class="fold"
      open={isOpen}
      onToggle={({ currentTarget: { open } }) => {
        if (open !== isOpen) session.pick(result, exhibit.id, open ? {} : undefined);
      }}
    >
      <summary>{exhibit.title}</summary>
      {isOpen && <ExhibitView {...props} untitled />}
    </details>
  );
}
