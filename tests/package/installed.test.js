import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { publint } from "publint";
import { build, createLogger, createServer } from "vite";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { launchChromium, serveFolder } from "../support/browser.js";
import { installInProject, root, run } from "./install.js";

const scratch = mkdtempSync(join(tmpdir(), "ogive-package-"));
afterAll(() => rmSync(scratch, { recursive: true }));
const project = installInProject(scratch);
const installed = join(project, "node_modules/ogive");
const browser = await launchChromium();
afterAll(() => browser.close());

const logLik = expect.closeTo(-86.49192337, 6);
const OUTCOME = {
  aborted: "AbortError",
  refused: "unknown-column",
  fromCsv: logLik,
  fromExcel: logLik,
};

async function serve(folder, headers) {
  const server = await serveFolder(folder, headers);
  onTestFinished(server.close);
  return server.url;
}

/** Opens a page that runs the scenario, and gives its outcome and what it fetched, in order. */
async function visit(url) {
  const page = await browser.newPage();
  onTestFinished(() => page.close());
  const fetched = [];
  page.on("request", (request) => fetched.push(request.url()));
  await page.goto(url);
  const outcome = JSON.parse(await page.locator("output").textContent());
  return { outcome, fetched, workers: page.workers().length };
}

/** The policy that the manual gives; inline scripts are allowed for the test's own page. */
function policy(host) {
  const origins = `'self' ${host ?? ""}`;
  const directives = [
    `default-src ${origins}`,
    `script-src ${origins} 'wasm-unsafe-eval' 'unsafe-inline'`,
    `worker-src ${origins} ${host ? "blob:" : ""}`,
  ];
  return { "content-security-policy": directives.join("; ") };
}

const working = { outcome: OUTCOME, workers: 1 };

test("the package passes publint, and brings neither the site nor dependencies", async () => {
  const { messages } = await publint({ pkgDir: installed, pack: false, level: "warning" });
  expect(messages).toEqual([]);
  expect(readdirSync(join(installed, "dist"))).not.toContain("site");
  expect(readdirSync(join(project, "node_modules")).filter((name) => name[0] !== ".")).toEqual([
    "ogive",
  ]);
});

test("its types check in a strict project", () => {
  const flags = ["--noEmit", "--strict", "--module", "nodenext", "--target", "es2022"];
  expect(run(project, join(root, "node_modules/.bin/tsc"), ...flags, "typed.ts")).toBe("");
});

test("it works from Node", () => {
  expect(JSON.parse(run(project, process.execPath, "node.js"))).toEqual(OUTCOME);
});

test("it works from the command", () => {
  const args = ["fit", "wine.xlsx", "--model", "ordinal", "--formula", "rating ~ temp + contact"];
  const printed = run(project, "node_modules/.bin/ogive", ...args, "--json");
  expect(JSON.parse(printed)).toMatchObject({ logLik });
});

test("it works in a plain page, which fetches the Excel reader only for a workbook", async () => {
  const visited = await visit(`${await serve(project, policy())}plain.html`);
  expect(visited).toMatchObject(working);
  const when = (pattern) => visited.fetched.findIndex((url) => pattern.test(url));
  expect(when(/excel.*\.js$/)).toBeGreaterThan(when(/wine\.xlsx$/));
});

test("it works from another origin", async () => {
  const host = await serve(project, { "access-control-allow-origin": "*" });
  expect(await visit(`${await serve(project, policy(host))}plain.html#${host}`)).toMatchObject(
    working,
  );
});

test("it works in a Vite build with no settings, which gives no warning", async () => {
  const warnings = [];
  const warn = (message) => warnings.push(message);
  const customLogger = { ...createLogger("silent"), warn, warnOnce: warn };
  // The spreadsheet reader is rightly one large chunk.
  const quiet = { customLogger, logLevel: "warn" };
  await build({ root: project, ...quiet, build: { chunkSizeWarningLimit: 1000 } });
  expect(warnings).toEqual([]);
  expect(await visit(await serve(join(project, "dist")))).toMatchObject(working);
});

test("it works under Vite's development server", async () => {
  const server = await createServer({
    root: project,
    logLevel: "silent",
    server: { host: "127.0.0.1", port: 0 },
    optimizeDeps: { entries: ["index.html"] },
  });
  onTestFinished(() => server.close());
  await server.listen();
  expect(await visit(server.resolvedUrls.local[0])).toMatchObject(working);
});
