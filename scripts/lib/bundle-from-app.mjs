import { readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "./commands.mjs";

/** The app's code calls the package that it lies in, so that there is one engine. */
const packageItself = {
  name: "the package itself",
  /** @param {import("esbuild").PluginBuild} build */
  setup(build) {
    build.onResolve({ filter: /^ogive$/ }, () => ({ path: "./index.js", external: true }));
  },
};

/**
 * Adds the parts of the package that are made from `web/`. They are built apart, so that they add nothing
 * to the main entry. Resolves to the files that went in.
 * @param {string} dist
 */
export async function bundleFromApp(dist) {
  const { version } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  const { build } = await import("esbuild");
  const common = {
    absWorkingDir: root,
    bundle: true,
    target: "es2022",
    metafile: /** @type {const} */ (true),
  };
  const builds = await Promise.all([
    build({
      ...common,
      entryPoints: {
        exhibits: "web/module/exhibits.ts",
        "saved-analysis": "web/module/saved-analysis.tsx",
      },
      outdir: dist,
      chunkNames: "app-[hash]",
      splitting: true,
      format: "esm",
      external: ["node:*"],
      loader: { ".css": "text" },
      define: { "import.meta.env.OGIVE_VERSION": JSON.stringify(version) },
      plugins: [packageItself],
    }),
    build({
      ...common,
      entryPoints: ["web/module/figures.ts"],
      outfile: join(dist, "figures.js"),
      minify: true,
      format: "iife",
      loader: { ".css": "empty" },
      define: { global: "globalThis" },
    }),
    build({
      ...common,
      entryPoints: ["web/calculator/page.tsx"],
      outfile: join(dist, "calculator.js"),
      minify: true,
      format: "esm",
      alias: { "ogive-embind": "./build/wasm/ogive.js" },
    }),
  ]);
  return builds.flatMap(({ metafile }) => Object.keys(metafile.inputs));
}
