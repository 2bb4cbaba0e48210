import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { defineConfig } from "vite";
import { leanPlotly } from "./site/lean-plotly.js";
import { contentSecurityPolicy, fixedFiles, serviceWorker } from "./site/plugins.js";

const here = (path: string) => join(import.meta.dirname, path);
const { version } = JSON.parse(readFileSync(here("../package.json"), "utf8"));
const tutorials = readdirSync(here("tutorials")).map((name) => `tutorials/${name}`);

export default defineConfig({
  root: here("."),
  base: "./",
  publicDir: here("../public"),
  appType: "mpa",
  resolve: { alias: { "ogive-built": here("../dist"), ogive: here("../dist/index.js") } },
  define: { "import.meta.env.OGIVE_VERSION": JSON.stringify(version) },
  worker: { format: "es" },
  plugins: [leanPlotly, contentSecurityPolicy, fixedFiles, serviceWorker],
  build: {
    outDir: here("../dist/site"),
    emptyOutDir: true,
    // The policy allows no font from a data: address.
    assetsInlineLimit: 0,
    chunkSizeWarningLimit: 1600,
    cssTarget: ["chrome123", "firefox120", "safari17.5"],
    rolldownOptions: { input: ["index.html", "embed.html", ...tutorials].map(here) },
  },
});
