// What the manual adds to Markdown. A page reads the same on GitHub, which has the same notation
// for formulas and the same anchors for headings.
import { posix } from "node:path";
import Slugger from "github-slugger";
import temml from "temml";

/** @typedef {import("markdown-it").default} Parser */
/** @typedef {ReturnType<Parser["parse"]>[number]} Token */

/** From the folder that the pages are written to, where Vite finds their images. */
const TO_ROOT = "../../..";

/** Places in the repository that the site has in another form. Links to any other become text. */
const ON_THE_SITE = {
  "README.md": "index.html",
  "bindings/types": "reference.html",
  "web/tutorials": "../tutorials/ordinal.html",
  LICENSE: "../credits.txt",
  "public/examples/gbsg.csv": "../examples/gbsg.csv",
  "public/examples/README.md": "../credits.txt",
};

/** @param {Token | undefined} inline */
export const textOf = (inline) =>
  (inline?.children ?? [])
    .map(({ type, content }) =>
      type === "softbreak" ? " " : type === "text" || type === "code_inline" ? content : "",
    )
    .join("");

/**
 * Headings get anchors. So does a table's row for each name in code that its first cell has, which
 * is how the app links to an option or a warning.
 * @param {Token[]} tokens
 */
function addAnchors(tokens) {
  const slugger = new Slugger();
  const taken = new Set();
  for (const [at, token] of tokens.entries()) {
    if (token.type !== "heading_open") continue;
    token.attrSet("id", slugger.slug(textOf(tokens[at + 1])));
    taken.add(token.attrGet("id"));
  }
  for (const [at, token] of tokens.entries()) {
    if (token.type !== "tr_open" || tokens[at + 1]?.type !== "td_open") continue;
    for (const code of tokens[at + 2]?.children ?? []) {
      if (code.type !== "code_inline" || !/^[\w.-]+$/.test(code.content) || taken.has(code.content))
        continue;
      code.attrSet("id", code.content);
      taken.add(code.content);
    }
  }
}

/**
 * @param {Token[]} children
 * @param {string} folder Of the page, in the repository.
 */
function redirectLinks(children, folder) {
  for (const [at, token] of children.entries()) {
    if (token.type === "image")
      token.attrSet("src", posix.join(TO_ROOT, folder, token.attrGet("src") ?? ""));
    const href = token.type === "link_open" && token.attrGet("href");
    if (!href || /^(?:#|https:|[\w-]+\.html)/.test(href)) continue;
    const [path = "", anchor] = href.split("#");
    const target = posix.join(folder, path);
    const page = /^docs\/([\w-]+)\.md$/.exec(target)?.[1];
    const address = page
      ? `${page}.html`
      : Object.entries(ON_THE_SITE).find(([from]) => from === target)?.[1];
    if (address) token.attrSet("href", anchor ? `${address}#${anchor}` : address);
    else {
      token.hidden = true;
      const close = children.slice(at).find(({ type }) => type === "link_close");
      if (close) close.hidden = true;
    }
  }
}

/** @type {(tex: string, displayMode: boolean) => string} */
const typeset = (tex, displayMode) =>
  temml.renderToString(tex, { displayMode, throwOnError: true });

/**
 * A formula in a line is code between dollar signs.
 * @param {Token[]} children
 */
function typesetInline(children) {
  for (const [at, token] of children.entries()) {
    const [before, after] = [children[at - 1], children[at + 1]];
    if (
      token.type !== "code_inline" ||
      !before?.content.endsWith("$") ||
      !after?.content.startsWith("$")
    )
      continue;
    before.content = before.content.slice(0, -1);
    after.content = after.content.slice(1);
    Object.assign(token, { type: "html_inline", content: typeset(token.content, false) });
  }
}

/**
 * An example of `<ogive-fit>` is followed by what it shows, unless a script is to give it data.
 * @param {string} html
 */
function liveElement(html) {
  const element = /<ogive-fit.*<\/ogive-fit>/s.exec(html)?.[0] ?? "";
  if (/<script(?: type="module")?>/.test(html)) return "";
  return element.replace(/ src="(?=[\w-]+\.csv")/g, "$&../examples/");
}

/** @param {Parser} parser */
export function forTheManual(parser) {
  parser.set({ html: false });
  parser.core.ruler.push("manual", ({ tokens, env }) => {
    for (const { children } of tokens) {
      redirectLinks(children ?? [], env.entry.name === "index" ? "" : "docs");
      typesetInline(children ?? []);
    }
    addAnchors(tokens);
  });
  const { rules } = parser.renderer;
  const { fence } = rules;
  rules.fence = (tokens, at, ...rest) => {
    const { info, content } = /** @type {Token} */ (tokens[at]);
    if (info === "math") return `<div class="wide" tabindex="0">${typeset(content, true)}</div>\n`;
    const code = fence?.(tokens, at, ...rest).replace("<pre", '<pre tabindex="0"') ?? "";
    if (info === "js") return `<div class="example">${code}</div>\n`;
    return info === "html" ? code + liveElement(content) : code;
  };
  rules.table_open = () => '<div class="wide" tabindex="0"><table>\n';
  rules.th_open = (tokens, at, options, _, self) =>
    self.renderToken(tokens, at, options) +
    (tokens[at + 1]?.content ? "" : '<span class="unseen">Item</span>');
  rules.table_close = () => "</table></div>\n";
}
