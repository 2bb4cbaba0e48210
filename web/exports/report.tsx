import type { ComponentChildren } from "preact";
import { renderToString } from "preact-render-to-string";
import { asRead, warningsOf } from "../article/contents.js";
import { methodsOfReport } from "../article/further-methods.js";
import { GridTable } from "../article/grid-table.js";
import { type Item, type Manuscript, NOT_AVAILABLE } from "../article/manuscript.js";
import { EquationView, Facts, Sentences, Warnings } from "../article/prose.js";
import { nameOf } from "../document/analysis.js";
import { titleOf } from "../families/index.js";
import { type Plot, PRINT } from "../plots/look.js";
import article from "../styles/article.css?inline";
import tokens from "../styles/tokens.css?inline";
import { scriptOf } from "./script.js";

const POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'";
const PAGE =
  ":root{color-scheme:light}body{max-width:46rem;margin:3rem auto;padding:0 1rem;background:#fff}img{max-width:100%}.scroller{overflow:visible}.grid{font-size:0.875rem}.grid :is(th,td):not(:first-child){padding-left:0.7rem}[data-plot]{overflow-x:auto}";

/** How figures get into a report. */
export interface Drawing {
  figure(plot: Plot, title: string): ComponentChildren | Promise<ComponentChildren>;
  /** Where the figures are drawn when the report is opened: what draws them, and its hash for the policy. */
  script?: { code: string; hash: string };
}

async function section({ label, title, content, cautions }: Item, { figure }: Drawing) {
  let shown: ComponentChildren;
  try {
    shown =
      content &&
      ("grid" in content ? (
        <GridTable grid={content.grid} label={title} />
      ) : (
        await figure(content.plot(PRINT), title)
      ));
  } catch {
    // Limits that the reader set may leave nothing to draw.
  }
  return (
    <section class="exhibit">
      <h2 class="exhibit-title">
        {label && <b>{label}</b>} {title}
      </h2>
      {shown ?? <p>{NOT_AVAILABLE}</p>}
      {shown && <p class="caption">{content?.caption}</p>}
      {cautions.map((text) => (
        <p key={text} class="notice warning caution">
          {text}
        </p>
      ))}
    </section>
  );
}

/** One HTML file with no outside reference. The renderer does all the escaping. */
export async function reportOf(
  { result, credit, items }: Manuscript,
  drawing: Drawing,
): Promise<string> {
  const { fit, dataset } = result;
  const { script } = drawing;
  const sections = [];
  for (const item of items) sections.push(await section(item, drawing));
  const title = titleOf(fit);
  const page = (
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta
          http-equiv="Content-Security-Policy"
          content={POLICY + (script ? `; script-src '${script.hash}'` : "")}
        />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>{`${title}: ${dataset.file.name}`}</title>
        <style dangerouslySetInnerHTML={{ __html: tokens + article + PAGE }} />
      </head>
      <body>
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
            <p class="prose">{methodsOfReport(result)}</p>
            {credit && <p class="caption">Data: {credit}.</p>}
            <EquationView fit={fit} />
          </section>
          <section>
            <h2>Results</h2>
            <Sentences fit={asRead(result)} />
          </section>
          {sections}
          <section>
            <h2>To reproduce this fit</h2>
            <pre>{await scriptOf(result)}</pre>
          </section>
        </main>
        {script && <script dangerouslySetInnerHTML={{ __html: script.code }} />}
      </body>
    </html>
  );
  return `<!doctype html>\n${renderToString(page)}`;
}
