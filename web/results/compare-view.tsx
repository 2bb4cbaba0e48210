import { useState } from "preact/hooks";
import { criteria, sideBySide } from "../exhibits/comparison.js";
import { titleOf } from "../families/index.js";
import { specText } from "../model/spec.js";
import { nameOf, type Result } from "../session/state.js";
import { useComputed } from "../ui/hooks.js";
import { ContentView, ExhibitTitle } from "./content-view.js";

function Tables({ results }: { results: Result[] }) {
  const models = results.map((result) => ({ name: nameOf(result), fit: result.fit }));
  const inputs = results.map(({ fit }) => fit);
  const tables = [
    {
      title: "Fit to the data",
      stem: "comparison",
      pending: useComputed((signal) => criteria(models, signal), inputs),
    },
    {
      title: "Effects side by side",
      stem: "effects",
      pending: useComputed(() => sideBySide(models), inputs),
    },
  ];
  return tables.map((table, i) => (
    <section key={table.stem} data-exhibit={table.stem}>
      <ContentView
        {...table}
        heading={<ExhibitTitle label={`Table ${i + 1}`} title={table.title} />}
      />
    </section>
  ));
}

export function CompareView({ results }: { results: Result[] }) {
  const [leftOut, setLeftOut] = useState<number[]>([]);
  const chosen = results.filter(({ id }) => !leftOut.includes(id));
  const toggle = (id: number) =>
    setLeftOut(leftOut.includes(id) ? leftOut.filter((one) => one !== id) : [...leftOut, id]);
  return (
    <article class="article">
      <header>
        <p class="eyebrow">{results[0]?.dataset.file.name}</p>
        <h1>Comparison of models</h1>
        <fieldset class="model-list">
          <legend class="unseen">Models to compare</legend>
          {results.map((result) => (
            <label key={result.id}>
              <input
                type="checkbox"
                checked={chosen.includes(result)}
                onChange={() => toggle(result.id)}
              />
              <b>{nameOf(result)}</b>
              <span>
                {titleOf(result.fit)} <code>{specText(result.spec)}</code>
              </span>
            </label>
          ))}
        </fieldset>
      </header>
      {chosen.length > 1 ? (
        <Tables results={chosen} />
      ) : (
        <p class="prose">Tick at least two models.</p>
      )}
    </article>
  );
}
