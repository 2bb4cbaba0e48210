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
  "minisearch",
  "temml",
  "@fontsource/stix-two-math",
  "plotly.js",
  "@plotly/d3",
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
  const licenceOf = (name: string) =>
    readdirSync(join(ROOT, "node_modules", name)).find((file) => /^licen[cs]e/i.test(file)) ??
    "LICENSE";
  const licences = CARRIED.map(
    (name) => `# ${name}\n\n${read("node_modules", name, licenceOf(name))}`,
  );
  // The mark tells a browser the encoding of a plain text file.
  return `\ufeff${[`# Ogive\n\n${read("LICENSE")}`, read("public/examples/README.md"), read("tests/reference/README.md").replace(/.*## Credits/s, "# The data of the manual's examples"), ...licences, read("dist/NOTICES.txt")].join("\n\n")}`;
}

/** Writes the files that have fixed names. */
export const fixedFiles: Plugin = {
  name: "fixed-files",
  apply: "build",
  async writeBundle({ dir = "" }) {
    await classicScript("embed/element.ts", join(dir, "ogive-fit.js"));
    writeFileSync(join(dir, "credits.txt"), credits());
  },
};

/** It lists every other file, so it goes last. */
export const serviceWorker: Plugin = {
  name: "service-worker",
  apply: "build",
  writeBundle: {
    sequential: true,
    async handler({ dir = "" }) {
      // Some hosts hide Markdown, and one missing file would fail the whole store.
      const paths = readdirSync(dir, { recursive: true, withFileTypes: true })
        .filter((entry) => entry.isFile() && !/\.md$|^offline\.js$/.test(entry.name))
        .map((entry) => join(entry.parentPath, entry.name))
        .sort();
      const hash = createHash("sha256");
      for (const path of paths) hash.update(readFileSync(path));
      const files = paths.map((path) => relative(dir, path).replaceAll(sep, "/"));
      const BUILD = JSON.stringify({ id: hash.digest("hex").slice(0, 16), files });
      await classicScript("site/offline.ts", join(dir, "offline.js"), { BUILD });
    },
  },
};
