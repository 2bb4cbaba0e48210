/** @typedef {import("./pages.mjs").Page} Page */

/** @param {string} text */
const escaped = (text) => text.replace(/[&<"]/g, (character) => `&#${character.charCodeAt(0)};`);

/** @type {(pages: Page[], current: Page) => string} */
function contents(pages, current) {
  /** @param {Page} page */
  const item = (page) =>
    `<li><a href="${page.name}.html"${page.name === current.name ? ' aria-current="page"' : ""}>${escaped(page.title)}</a></li>`;
  return [...new Set(pages.map(({ topic }) => topic))]
    .map(
      (topic) =>
        `<p>${escaped(topic)}</p><ul>${pages
          .filter((page) => page.topic === topic)
          .map(item)
          .join("")}</ul>`,
    )
    .join("\n");
}

/** @param {string} content */
function outline(content) {
  const items = [...content.matchAll(/<h2 id="([^"]*)">(.*?)<\/h2>/g)].map(
    ([, id, html = ""]) =>
      `<li><a href="#${id}">${html.replace(/<[^>]*>|\(.*\)(?=<\/code>)/g, "")}</a></li>`,
  );
  return items.length > 1
    ? `<nav class="outline" aria-label="On this page"><p>On this page</p><ul>${items.join("")}</ul></nav>`
    : "";
}

/** @param {{ entry: Page, pages: Page[], content: string }} data */
export const layout = ({ entry, pages, content }) => `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8" />
    <meta name="viewport" content="width=device-width, initial-scale=1" />
    <title>${escaped(entry.title)}: the Ogive manual</title>
    <link rel="icon" href="../icon.svg" vite-ignore />
    <link rel="stylesheet" href="/web/styles/manual.css" />
    <script type="module" src="/web/manual/main.ts"></script>
    ${content.includes("<ogive-fit") ? '<script src="../ogive-fit.js" defer vite-ignore></script>' : ""}
  </head>
  <body data-page="${entry.name}">
    <header class="masthead">
      <a class="wordmark" href="../"><svg viewBox="0 0 32 24" aria-hidden="true"><path d="M2 21C20 21 12 3 30 3" /></svg>Ogive</a>
      <a class="skip" href="#text">Skip to the text</a>
      <search>
        <input type="search" placeholder="Search the manual" aria-label="Search the manual" autocomplete="off" />
        <div class="found" hidden><p role="status"></p><ol></ol></div>
      </search>
      <nav class="tools" aria-label="Site"><a href="../">Open the app</a></nav>
    </header>
    <div class="book">
      <nav class="contents" aria-label="Pages"><details open><summary>Contents</summary>${contents(pages, entry)}</details></nav>
      <main id="text">${content}</main>
      ${outline(content)}
    </div>
    <footer class="colophon">Examples run in your browser. <a href="../credits.txt">Credits and licences</a></footer>
  </body>
</html>
`;
