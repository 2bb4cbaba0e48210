import type { ComponentChildren } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { Builder } from "../builder/builder.js";
import type { Dataset } from "../data/recipe.js";
import { nameOf } from "../document/analysis.js";
import { ResultView } from "../results/result-view.js";
import { UnfittedView } from "../results/unfitted-view.js";
import type { Session } from "../session/session.js";
import { late } from "../ui/late.js";
import { Navigation, stepShown } from "./navigation.js";

const DataSheet = late(async () => (await import("./data-sheet.js")).DataSheet);
const DescribeView = late(async () => (await import("../results/describe-view.js")).DescribeView);
const CompareView = late(async () => (await import("../results/compare-view.js")).CompareView);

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
  const tab = `tab-${stepShown(session)}`;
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
      <button type="button" class="skip" onClick={() => document.getElementById(tab)?.focus()}>
        Skip to the results
      </button>
      {children}
      <Builder session={session} />
      <div class="desk" ref={desk}>
        <Navigation session={session} />
        <div id="sheet" class="sheet" role="tabpanel" aria-labelledby={tab}>
          {view === "data" && <DataSheet session={session} dataset={dataset} />}
          {view === "form" && <DescribeView session={session} dataset={dataset} />}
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
