import { Warnings } from "../article/prose.js";
import { nameOf, toggleCompared } from "../document/analysis.js";
import { specText } from "../document/spec-text.js";
import { criteria, sideBySide } from "../exhibits/comparison.js";
import { inFormWords } from "../families/form-words.js";
import { titleOf } from "../families/index.js";
import { comparedIn, differencesOf, refitOnSameRows } from "../session/same-rows.js";
import type { Session } from "../session/session.js";
import type { Result } from "../session/state.js";
import { counted } from "../text/format.js";
import { useComputed } from "../ui/hooks.js";
import { ContentView, ExhibitTitle } from "./content-view.js";

function Tables({ session, results }: { session: Session; results: Result[] }) {
  const models = results.map((result) => ({ name: nameOf(result), fit: result.fit }));
  const { dataset } = session.state;
  const { spec } = results[0] as Result;
  const differences = useComputed(() => differencesOf(results), []).value ?? [];
  const tables = [
    {
      title: "Fit to the data",
      stem: "comparison",
      latest: () => criteria(models),
      pending: useComputed((call) => criteria(models, call), []),
    },
    {
      title: "Effects side by side",
      stem: "effects",
      latest: () => sideBySide(models),
      pending: useComputed(() => sideBySide(models), []),
    },
  ];
  return (
    <>
      <Warnings
        explained
        warnings={differences.map((message) => ({ code: "different-data", message }))}
      />
      {differences.length > 0 && dataset && (
        <p class="remedies">
          <button
            type="button"
            onClick={() => session.edit("the refit", refitOnSameRows(results, dataset))}
          >
            Refit on the same rows
          </button>
        </p>
      )}
      {tables.map((table, i) => (
        <section key={table.stem} data-exhibit={table.stem}>
          <ContentView
            {...table}
            worded={(message) => inFormWords(message, spec, dataset?.table)}
            heading={<ExhibitTitle label={`Table ${i + 1}`} title={table.title} />}
          />
        </section>
      ))}
    </>
  );
}

function stepsText({ recipe, dataset }: Result): string {
  const last = recipe.steps.at(-1);
  if (!last) return "";
  return `, on ${counted(dataset.table.rowCount, "complete" in last ? "complete row" : "prepared row")}`;
}

export function CompareView({ session }: { session: Session }) {
  const { results, dataset } = session.state;
  const chosen = comparedIn(session.state);
  return (
    <article class="article">
      <header>
        <p class="eyebrow">{dataset?.file.name}</p>
        <h1>Comparison of models</h1>
        <fieldset class="model-list">
          <legend class="unseen">Models to compare</legend>
          {results.map((result) => (
            <label key={result.id}>
              <input
                type="checkbox"
                checked={chosen.includes(result)}
                onChange={() => session.edit("the models to compare", toggleCompared(result.id))}
              />
              <b>{nameOf(result)}</b>
              <span>
                {titleOf(result.fit)}
                {stepsText(result)} <code>{specText(result.spec)}</code>
              </span>
            </label>
          ))}
        </fieldset>
      </header>
      {chosen.length > 1 ? (
        <Tables
          key={chosen.map(({ id, fit }) => `${id} ${fit.response.checksum}`).join()}
          session={session}
          results={chosen}
        />
      ) : (
        <p class="prose">Tick at least two models.</p>
      )}
    </article>
  );
}
