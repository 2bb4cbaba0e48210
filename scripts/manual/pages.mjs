import { readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "../lib/commands.mjs";

/** @typedef {{ name: string, title: string, topic: string, markdown: string }} Page */

/** @param {string} path */
export const readText = (path) => readFileSync(join(root, path), "utf8");

/**
 * The pages of the manual, as the README lists them. The README itself is the first.
 * @returns {Page[]}
 */
export function listPages() {
  const readme = readText("README.md");
  const rows = readme.slice(readme.indexOf("## Manual")).matchAll(/^\| (.+?) \| (.+) \|$/gm);
  const listed = [...rows].flatMap(([, topic = "", links = ""]) =>
    [...links.matchAll(/\[(.+?)\]\(docs\/([\w-]+)\.md\)/g)].map(([, title = "", name = ""]) => ({
      name,
      title,
      topic,
      markdown: readText(`docs/${name}.md`),
    })),
  );
  return [
    { name: "index", title: "Overview", topic: listed[0]?.topic ?? "", markdown: readme },
    ...listed,
  ];
}
