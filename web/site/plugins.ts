import { createHash } from "node:crypto";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, relative, sep } from "node:path";
import { build } from "esbuild";
import type { Plugin } from "vite";
import { POLICY } from "./policy.js";

const ROOT = join(import.meta.dirname, "../..");

/** Packages whose code or fonts the site carries. */
const CARRIED = [
  "preact",
  "preact-render-to-string",
  "docx",
  "plotly.js",
  "@plotly/d3",
  "@e965/xlsx",
  "@fontsource/source-serif-4",
  "@fontsource-variable/source-sans-3",
];

export const contentSecurityPolicy: Plugin = {
  name: "content-security-policy",
  apply: "build",
  transformIndexHtml: (html) =>
    html.replace(
      /<meta charset[^>]*>/,
      (charset) =>
        `${charset}\n    <meta http-equiv="Content-Security-Policy" content="${POLICY}" />`,
    ),
};

function classicScript(source: string, outfile: string, define?: Record<string, string>) {
  const entryPoints = [join(ROOT, "web", source)];
  return build({
    entryPoints,
    outfile,
    define,
    bundle: true,
    minify: true,
    format: "iife",
    target: "es2022",
  });
}

function credits(): string {
  const read = (...path: string[]) => readFileSync(join(ROOT, ...path), "utf8");
  const licences = CARRIED.map((name) => `# ${name}\n\n${read("node_modules", name, "LICENSE")}`);
  // The mark tells a browser the encoding of a plain text file.
  return `\ufeff${[`# Ogive\n\n${read("LICENSE")}`, read("public/examples/README.md"), ...licences].join("\n\n")}`;
}

/** Writes the files that have fixed names. The service worker goes last, since it lists the rest. */
export const fixedFiles: Plugin = {
  name: "fixed-files",
  apply: "build",
  async writeBundle({ dir = "" }) {
    await classicScript("embed/element.ts", join(dir, "ogive-fit.js"));
    writeFileSync(join(dir, "credits.txt"), credits());
    // Some hosts hide Markdown, and one missing file would fail the whole store.
    const paths = readdirSync(dir, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile() && !entry.name.endsWith(".md"))
      .map((entry) => join(entry.parentPath, entry.name))
      .sort();
    const hash = createHash("sha256");
    for (const path of paths) hash.update(readFileSync(path));
    const files = paths.map((path) => relative(dir, path).replaceAll(sep, "/"));
    const BUILD = JSON.stringify({ id: hash.digest("hex").slice(0, 16), files });
    await classicScript("site/offline.ts", join(dir, "offline.js"), { BUILD });
  },
};
