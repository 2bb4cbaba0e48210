import { chmodSync, copyFileSync, mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { bundleFromApp } from "./bundle-from-app.mjs";
import { npmTool, root, step } from "./commands.mjs";
import { thirdPartyNotices } from "./notices.mjs";

const dist = join(root, "dist");

/** @type {(name: string) => import("esbuild").Plugin} */
const withoutModule = (name) => ({
  name: `without ${name}`,
  setup(build) {
    build.onResolve({ filter: new RegExp(`^${name}$`) }, () => ({
      path: name,
      namespace: "absent",
    }));
    build.onLoad({ filter: /./, namespace: "absent" }, () => ({ contents: "" }));
  },
});

/** Writes the npm package to dist/, from the TypeScript sources and build/wasm. */
export async function bundlePackage() {
  // Not a static import: on a fresh checkout, set-up installs esbuild after this file has loaded.
  const { build } = await import("esbuild");
  mkdirSync(dist, { recursive: true });
  for (const entry of readdirSync(dist)) {
    if (entry !== "site") rmSync(join(dist, entry), { recursive: true });
  }

  // Every chunk lands in one folder, because the code finds the worker and the WebAssembly file
  // beside itself. Minifying would drop the comments that guide users' own bundlers.
  const { metafile } = await build({
    absWorkingDir: root,
    entryPoints: {
      index: "bindings/index.ts",
      worker: "bindings/engine/worker.ts",
      cli: "bindings/cli/main.ts",
    },
    outdir: dist,
    bundle: true,
    splitting: true,
    format: "esm",
    target: "es2022",
    alias: {
      "ogive-embind": "./build/wasm/ogive.js",
      "ogive-saved-analysis": "./saved-analysis.js",
    },
    external: ["node:*", "./saved-analysis.js"],
    // xz-decompress falls back on this where there is no ReadableStream, which is nowhere that we run.
    plugins: [withoutModule("stream/web")],
    metafile: true,
  });
  const inputs = [...Object.keys(metafile.inputs), ...(await bundleFromApp(dist))];
  writeFileSync(join(dist, "NOTICES.txt"), thirdPartyNotices(inputs));
  copyFileSync(join(root, "build/wasm/ogive.wasm"), join(dist, "ogive.wasm"));
  chmodSync(join(dist, "cli.js"), 0o755);
  step(npmTool("tsc"), ["--project", "tsconfig.declarations.json"]);
  step(npmTool("tsc"), ["--project", "tsconfig.exhibits.json"]);
}
