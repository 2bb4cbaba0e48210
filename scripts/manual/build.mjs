// Eleventy turns the pages into HTML, and Vite gives them their scripts, styles and policy.
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
// @ts-expect-error It has no types.
import Eleventy from "@11ty/eleventy";
// @ts-expect-error It has no types.
import highlight from "@11ty/eleventy-plugin-syntaxhighlight";
import { npmTool, root, step } from "../lib/commands.mjs";
import { examplesModule } from "./examples.mjs";
import { layout } from "./layout.mjs";
import { forTheManual } from "./markdown.mjs";
import { listPages } from "./pages.mjs";
import { entriesOfValues, referencePage } from "./reference.mjs";

/** @typedef {import("./pages.mjs").Page} Page */

const WORK = join(root, "build/manual");

/** The reference follows the page that introduces it. */
export const allPages = () =>
  listPages().flatMap((page) =>
    page.name === "api" ? [page, { ...referencePage(), topic: page.topic }] : [page],
  );

/**
 * Each page's HTML, by its name.
 * @param {Page[]} pages
 * @returns {Promise<Map<string, string>>}
 */
export async function renderPages(pages) {
  // The pages are handed over as they are listed, so the folder of input stays empty.
  mkdirSync(join(root, "build/no-pages"), { recursive: true });
  const generator = new Eleventy("build/no-pages", "build/manual", {
    configPath: false,
    quietMode: true,
    /** @param {any} settings */
    config(settings) {
      settings.addPlugin(highlight);
      settings.amendLibrary("md", forTheManual);
      for (const entry of pages)
        settings.addTemplate(`${entry.name}.md`, entry.markdown, {
          entry,
          templateEngineOverride: "md",
          permalink: `${entry.name}.html`,
        });
    },
  });
  /** @type {{ inputPath: string, content: string }[]} */
  const rendered = await generator.toJSON();
  const contentOf = (/** @type {Page} */ { name }) =>
    rendered.find(({ inputPath }) => inputPath.endsWith(`/${name}.md`))?.content ?? "";
  return new Map(
    pages.map((entry) => [entry.name, layout({ entry, pages, content: contentOf(entry) })]),
  );
}

/** @param {string} html */
const plain = (html) =>
  html
    .replace(/<\/?(?:a|code|span|em|strong)\b[^>]*>/g, "")
    .replace(/<math.*?<\/math>|<ogive-fit.*?<\/ogive-fit>|<[^>]*>/gs, " ")
    .replace(
      /&(lt|gt|quot|amp);/g,
      (_, name) => ({ lt: "<", gt: ">", quot: '"' })[/** @type {"lt"} */ (name)] ?? "&",
    )
    .replace(/\s+/g, " ")
    .trim();

/** @type {(page: Page, html: string) => import("../../web/manual/search.js").Section[]} */
function sectionsOf({ name, title }, html) {
  const main = html.slice(html.indexOf("<main"), html.indexOf("</main>"));
  return [...main.matchAll(/<h([1-3]) id="([^"]*)">(.*?)<\/h\1>(.*?)(?=<h[1-3] |$)/gs)].map(
    ([, level, id, heading = "", text = ""]) => ({
      id: level === "1" ? `${name}.html` : `${name}.html#${id}`,
      page: title,
      heading: plain(heading),
      text: plain(text),
    }),
  );
}

/** Writes dist/site/manual, after the package and the site. */
export async function buildManual() {
  const pages = allPages();
  const rendered = await renderPages(pages);
  for (const folder of [WORK, join(root, "dist/site/manual")])
    rmSync(folder, { recursive: true, force: true });
  for (const folder of ["manual", "examples"]) mkdirSync(join(WORK, folder), { recursive: true });
  const exported = entriesOfValues();
  for (const { name, markdown } of pages) {
    writeFileSync(join(WORK, `manual/${name}.html`), rendered.get(name) ?? "");
    const examples = examplesModule(markdown, exported);
    if (examples) writeFileSync(join(WORK, `examples/${name}.js`), examples);
  }
  const sections = pages.flatMap((page) => sectionsOf(page, rendered.get(page.name) ?? ""));
  writeFileSync(join(WORK, "sections.json"), JSON.stringify(sections));
  step(npmTool("vite"), ["build", "--config", "web/manual.config.ts"]);
}
