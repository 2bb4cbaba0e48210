import { render } from "preact";
import { contentOf, exhibitsOf } from "../article/contents.js";
import { GridTable } from "../article/grid-table.js";
import { EquationView, Facts, Sentences, Warnings } from "../article/prose.js";
import { criteria, sideBySide } from "../exhibits/comparison.js";
import type { Content } from "../exhibits/exhibit.js";
import { titleOf } from "../families/index.js";
import { methodsOf } from "../families/methods.js";
import { specText } from "../model/spec.js";
import { PRINT } from "../plots/look.js";
import { imageOf } from "../plots/plotly.js";
import { warningsToHandOn } from "../reading/warnings.js";
import { nameOf, type Result } from "../session/state.js";
import article from "../styles/article.css?inline";
import tokens from "../styles/tokens.css?inline";
import { scriptOf } from "./script.js";

const POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'";
const PAGE =
  ":root{color-scheme:light}body{max-width:46rem;margin:3rem auto;padding:0 1rem;background:#fff}img{max-width:100%}";

/** Figures become images, in which no script can run. The reason for a failure may quote a row. */
async function block(label: string, title: string, build: () => Content | Promise<Content>) {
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
        <p class="caption">{content.caption}</p>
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

async function comparisonBlocks(results: Result[]) {
  if (results.length < 2) return [];
  const models = results.map((result) => ({ ...result, name: nameOf(result) }));
  return [
    await block("", "Comparison of models", () => criteria(models)),
    <ul key="formulas" class="caption">
      {models.map(({ name, fit, spec }) => (
        <li key={name}>
          {name}: {titleOf(fit)}, <code>{specText(spec)}</code>
        </li>
      ))}
    </ul>,
    await block("", "Effects side by side", () => sideBySide(models)),
  ];
}

/** One HTML file with no script and no outside reference. The DOM does all the escaping. */
export async function reportOf(result: Result, all: Result[]): Promise<Blob> {
  const { fit, dataset } = result;
  const blocks = [];
  for (const { exhibit, label } of exhibitsOf(result)) {
    const isShown = !exhibit.folded || exhibit.id === "parameters" || result.picks[exhibit.id];
    if (isShown) blocks.push(await block(label, exhibit.title, () => contentOf(exhibit, result)));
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
        <Facts fit={fit} />
      </header>
      <Warnings warnings={warningsToHandOn(fit, dataset.table)} />
      <section>
        <h2>Methods</h2>
        <p class="prose">{methodsOf(fit)}</p>
        {dataset.example && <p class="caption">Data: {dataset.example.credit}.</p>}
        <EquationView fit={fit} />
      </section>
      <section>
        <h2>Results</h2>
        <Sentences fit={fit} />
      </section>
      {blocks}
      {await comparisonBlocks(all)}
      <section>
        <h2>To reproduce this fit</h2>
        <pre>{await scriptOf(result)}</pre>
      </section>
    </main>,
    page.body,
  );
  return new Blob(["<!doctype html>\n", page.documentElement.outerHTML], { type: "text/html" });
}
