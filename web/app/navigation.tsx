import { useEffect, useRef } from "preact/hooks";
import { nameOf } from "../document/analysis.js";
import { STEPS } from "../exhibits/exhibit.js";
import type { Session } from "../session/session.js";
import { capitalised } from "../text/format.js";

interface Tab {
  id: string | number;
  label: string;
  open(): void;
}

function TabList(props: { class: string; label: string; tabs: Tab[]; selected: Tab["id"] }) {
  const { tabs, selected } = props;
  const at = tabs.findIndex(({ id }) => id === selected);

  // More tabs than fit scroll sideways, and the open one stays in sight.
  useEffect(() => {
    const tab = document.getElementById(`tab-${selected}`);
    const strip = at < 0 ? undefined : tab?.parentElement;
    if (tab && strip) strip.scrollLeft = tab.offsetLeft + (tab.offsetWidth - strip.clientWidth) / 2;
  }, [selected, tabs.length]);

  function onKeyDown(event: KeyboardEvent) {
    const to = { ArrowLeft: at - 1, ArrowRight: (at + 1) % tabs.length, Home: 0, End: -1 }[
      event.key
    ];
    const tab = to === undefined ? undefined : tabs.at(to);
    if (!tab) return;
    event.preventDefault();
    tab.open();
    document.getElementById(`tab-${tab.id}`)?.focus();
  }
  return (
    <div class={props.class} role="tablist" aria-label={props.label} onKeyDown={onKeyDown}>
      {tabs.map((tab, i) => (
        <button
          key={tab.id}
          id={`tab-${tab.id}`}
          type="button"
          role="tab"
          aria-selected={i === at}
          aria-controls="sheet"
          tabIndex={i === Math.max(at, 0) ? 0 : -1}
          onClick={tab.open}
        >
          {tab.label}
        </button>
      ))}
    </div>
  );
}

export const stepShown = ({ state: { view, step } }: Session) => (view === "data" ? view : step);

/** The steps of a study, as far as they apply yet, and the models that they can be taken for. */
export function Navigation({ session }: { session: Session }) {
  const { analysis, faults, view, step } = session.state;
  const { models } = analysis;
  const lastSeen = useRef<number | undefined>(undefined);
  if (typeof view === "number") lastSeen.current = view;
  const current = models.find(({ id }) => id === lastSeen.current) ?? models.at(-1);

  const steps: Tab[] = [{ id: "data", label: "Data", open: () => session.show("data") }];
  if (current)
    for (const id of STEPS)
      steps.push({ id, label: capitalised(id), open: () => session.show(current.id, id) });
  else steps.push({ id: "describe", label: "Describe", open: () => session.show("form") });

  const tabs = models.map(
    ({ id }): Tab => ({
      id,
      label: nameOf({ id }) + (faults.has(id) ? " (failed)" : ""),
      open: () => session.show(id, step),
    }),
  );
  if (models.length > 1)
    tabs.push({ id: "compare", label: "Compare", open: () => session.show("compare") });
  return (
    <div class="navigation">
      <TabList class="tabs" label="Steps" tabs={steps} selected={stepShown(session)} />
      {tabs.length > 0 && <TabList class="models" label="Models" tabs={tabs} selected={view} />}
    </div>
  );
}
