import type { ComponentChildren } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { Builder } from "../builder/builder.js";
import type { Dataset } from "../data/recipe.js";
import { nameOf } from "../document/analysis.js";
import { CompareView } from "../results/compare-view.js";
import { ResultView } from "../results/result-view.js";
import { UnfittedView } from "../results/unfitted-view.js";
import type { Session } from "../session/session.js";
import type { View } from "../session/state.js";
import { DataSheet } from "./data-sheet.js";

function Tabs({ session }: { session: Session }) {
  const { analysis, faults, view } = session.state;
  const { models } = analysis;
  const tabs: { view: View; label: string }[] = [
    { view: "data", label: "Data" },
    ...models.map((model) => ({
      view: model.id,
      label: nameOf(model) + (faults.has(model.id) ? " (failed)" : ""),
    })),
  ];
  if (models.length > 1) tabs.push({ view: "compare", label: "Compare" });

  // More tabs than fit scroll sideways, and the open one stays in sight.
  useEffect(() => {
    const tab = document.getElementById(`tab-${view}`);
    const strip = tab?.parentElement;
    if (tab && strip) strip.scrollLeft = tab.offsetLeft + (tab.offsetWidth - strip.clientWidth) / 2;
  }, [view, tabs.length]);

  function onKeyDown(event: KeyboardEvent) {
    const at = tabs.findIndex((tab) => tab.view === view);
    const to = { ArrowLeft: at - 1, ArrowRight: (at + 1) % tabs.length, Home: 0, End: -1 }[
      event.key
    ];
    const tab = to === undefined ? undefined : tabs.at(to);
    if (!tab) return;
    event.preventDefault();
    session.show(tab.view);
    document.getElementById(`tab-${tab.view}`)?.focus();
  }
  return (
    <div class="tabs" role="tablist" aria-label="Data and results" onKeyDown={onKeyDown}>
      {tabs.map((tab) => (
        <button
          key={tab.view}
          id={`tab-${tab.view}`}
          type="button"
          role="tab"
          aria-selected={tab.view === view}
          aria-controls="sheet"
          tabIndex={tab.view === view ? 0 : -1}
          onClick={() => session.show(tab.view)}
        >
          {tab.label}
        </button>
      ))}
    </div>
  );
}

export function Workspace({
  session,
  dataset,
  children,
}: {
  session: Session;
  dataset: Dataset;
  children: ComponentChildren;
}) {
  const { analysis, results, view } = session.state;
  const model = analysis.models.find(({ id }) => id === view);
  const result = results.find(({ id }) => id === view);
  const desk = useRef<HTMLDivElement>(null);
  const newest = results.at(-1);

  // A new fit may be out of sight: below the form on a phone, or above the part being read.
  useEffect(() => {
    const top = desk.current?.getBoundingClientRect().top ?? 0;
    if (newest && newest === result && (top < 0 || top > innerHeight / 2))
      desk.current?.scrollIntoView();
  }, [newest?.fit]);

  return (
    <main class="workspace">
      <button
        type="button"
        class="skip"
        onClick={() => document.getElementById(`tab-${view}`)?.focus()}
      >
        Skip to the results
      </button>
      {children}
      <Builder session={session} />
      <div class="desk" ref={desk}>
        <Tabs session={session} />
        <div id="sheet" class="sheet" role="tabpanel" aria-labelledby={`tab-${view}`}>
          {view === "data" && <DataSheet session={session} dataset={dataset} />}
          {view === "compare" && <CompareView session={session} />}
          {result && <ResultView key={result.fit} session={session} result={result} />}
          {model && !result && <UnfittedView session={session} model={model} />}
        </div>
      </div>
      <p class="unseen" role="status">
        {newest && `${nameOf(newest)} is fitted.`}
      </p>
    </main>
  );
}
