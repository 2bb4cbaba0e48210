// Bundles the pages that scripts/manual has written to build/manual, and adds them to the site.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { defineConfig } from "vite";
import { contentSecurityPolicy, serviceWorker } from "./site/plugins.js";

const inRoot = (path: string) => join(import.meta.dirname, "..", path);
const entries: Record<string, { default: string }> = JSON.parse(
  readFileSync(inRoot("package.json"), "utf8"),
).exports;

/** The engine and the fonts come out as the very files that the app has, and are shared with it. */
const SHARED = /\.wasm$|^source-.*\.woff2$/;

export default defineConfig({
  root: inRoot("build/manual"),
  base: "./",
  publicDir: false,
  appType: "mpa",
  logLevel: "warn",
  resolve: {
    alias: [
      ...Object.entries(entries).map(([path, entry]) => ({
        find: new RegExp(`^ogive${path.slice(1)}$`),
        replacement: inRoot(entry.default),
      })),
      { find: /^\/web\//, replacement: inRoot("web/") },
    ],
  },
  worker: { format: "es" },
  plugins: [contentSecurityPolicy, serviceWorker],
  build: {
    outDir: inRoot("dist/site"),
    emptyOutDir: false,
    assetsInlineLimit: 0,
    reportCompressedSize: false,
    chunkSizeWarningLimit: 1600,
    cssTarget: ["chrome123", "firefox120", "safari17.5"],
    rolldownOptions: {
      input: readdirSync(inRoot("build/manual/manual")).map((name) =>
        inRoot(`build/manual/manual/${name}`),
      ),
      checks: { bundlerTimings: false },
      output: {
        entryFileNames: "manual/assets/[name]-[hash].js",
        chunkFileNames: "manual/assets/[name]-[hash].js",
        assetFileNames: ({ names: [name = ""] }) =>
          `${SHARED.test(name) ? "" : "manual/"}assets/[name]-[hash][extname]`,
      },
    },
  },
});
