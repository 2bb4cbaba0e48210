import type { CallOptions } from "ogive";
import { render } from "preact";
import { contentOf, exhibitsOf, methodsFor, subjectOf, warningsOf } from "../article/contents.js";
import { GridTable } from "../article/grid-table.js";
import { Caution, EquationView, Facts, Sentences, Warnings } from "../article/prose.js";
import { nameOf } from "../document/analysis.js";
import { specText } from "../document/spec-text.js";
import { criteria, sideBySide } from "../exhibits/comparison.js";
import type { Content } from "../exhibits/exhibit.js";
import { parallelCaution } from "../exhibits/parallel-test.js";
import { inFormWords } from "../families/form-words.js";
import { titleOf } from "../families/index.js";
import { PRINT } from "../plots/look.js";
import { imageOf } from "../plots/plotly.js";
import { differencesOf } from "../session/same-rows.js";
import type { Result } from "../session/state.js";
import article from "../styles/article.css?inline";
import tokens from "../styles/tokens.css?inline";
import { scriptOf } from "./script.js";

const POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'";
const PAGE =
  ":root{color-scheme:light}body{max-width:46rem;margin:3rem auto;padding:0 1rem;background:#fff}img{max-width:100%}.scroller{overflow:visible}.grid{font-size:0.875rem}.grid :is(th,td):not(:first-child){padding-left:0.7rem}";

/** Figures become images, in which no script can run. The reason for a failure may quote a row. */
async function block(
  label: string,
  title: string,
  result: Result,
  build: () => Content | Promise<Content>,
) {
  const heading = (
    <h2 class="exhibit-title">
      {label && <b>{label}</b>} {title}
    </h2>
  );
  try {
    const content = await build();
    return (
      <section class="exhibit">
        {heading}
        {"grid" in content ? (
          <GridTable grid={content.grid} label={title} />
        ) : (
          <img src={await imageOf(content.plot(PRINT), "svg")} alt={title} />
        )}
        <p class="caption">{inFormWords(content.caption, result.spec, result.dataset.table)}</p>
      </section>
    );
  } catch {
    return (
      <section class="exhibit">
        {heading}
        <p>Not available for these data.</p>
      </section>
    );
  }
}

/** More columns than this would not fit across a page. */
const MODELS_ACROSS = 4;

async function comparisonBlocks(results: Result[]) {
  const [first] = results;
  if (!first || results.length < 2) return [];
  const models = results.map((result) => ({ ...result, name: nameOf(result) }));
  const blocks = [
    await block("", "Comparison of models", first, () => criteria(models)),
    <Warnings
      key="differences"
      warnings={differencesOf(results).map((message) => ({ code: "different-data", message }))}
    />,
    <ul key="formulas" class="caption">
      {models.map(({ name, fit, spec }) => (
        <li key={name}>
          {name}: {titleOf(fit)}, <code>{specText(spec)}</code>
        </li>
      ))}
    </ul>,
  ];
  const across = Math.ceil(models.length / Math.ceil(models.length / MODELS_ACROSS));
  for (let from = 0; from < models.length; from += across) {
    const title = `Effects side by side${from > 0 ? ", continued" : ""}`;
    blocks.push(await block("", title, first, () => sideBySide(models.slice(from, from + across))));
  }
  return blocks;
}

/** One HTML file with no script and no outside reference. The DOM does all the escaping. */
export async function reportOf(
  result: Result,
  { compared, credit }: { compared: Result[]; credit?: string },
  call: CallOptions,
): Promise<Blob> {
  const { fit, dataset } = result;
  const blocks = [];
  for (const { exhibit, label, title } of exhibitsOf(result)) {
    if (exhibit.folded && exhibit.id !== "parameters" && !result.picks[exhibit.id]) continue;
    blocks.push(await block(label, title, result, () => contentOf(exhibit, result, call)));
    if (exhibit.id === "coefficients")
      blocks.push(<Caution text={await parallelCaution(subjectOf(result), call)} />);
    call.signal?.throwIfAborted();
  }
  const title = titleOf(fit);
  const page = document.implementation.createHTMLDocument(`${title}: ${dataset.file.name}`);
  const head = page.createElement("div");
  render(
    <>
      <meta charset="utf-8" />
      <meta http-equiv="Content-Security-Policy" content={POLICY} />
      <meta name="viewport" content="width=device-width, initial-scale=1" />
      <style>{tokens + article + PAGE}</style>
    </>,
    head,
  );
  page.head.prepend(...head.children);
  page.documentElement.lang = "en";
  render(
    <main class="article">
      <header>
        <p class="eyebrow">
          {nameOf(result)} · {dataset.file.name}
        </p>
        <h1>{title}</h1>
        <Facts fit={fit} spec={result.spec} />
      </header>
      <Warnings warnings={warningsOf(result)} />
      <section>
        <h2>Methods</h2>
        <p class="prose">{methodsFor(result)}</p>
        {credit && <p class="caption">Data: {credit}.</p>}
        <EquationView fit={fit} />
      </section>
      <section>
        <h2>Results</h2>
        <Sentences fit={fit} />
      </section>
      {blocks}
      {await comparisonBlocks(compared)}
      <section>
        <h2>To reproduce this fit</h2>
        <pre>{await scriptOf(result)}</pre>
      </section>
    </main>,
    page.body,
  );
  return new Blob(["<!doctype html>\n", page.documentElement.outerHTML], { type: "text/html" });
}
