import { readFile } from "node:fs/promises";
import { fileURLToPath } from "node:url";
import { afterAll, afterEach, beforeAll, expect } from "vitest";
import { launchChromium, serveFolder } from "../support/browser.js";

export const inRepository = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
export const example = (id) => inRepository(`public/examples/${id}.csv`);

/** One browser, profile and server for the whole suite. The site is under a sub-path, `/site/`. */
export const shared = { browser: undefined, profile: undefined, site: "" };

/** Waits end as soon as their condition holds, so this costs time only when a test fails. */
export const PATIENCE = { timeout: 120_000 };
const pages = [];
const faults = [];

export function useBrowser() {
  let server;
  beforeAll(async () => {
    server = await serveFolder(inRepository("dist"));
    shared.site = `${server.url}site/`;
    shared.browser = await launchChromium();
    shared.profile = await shared.browser.newContext({
      permissions: ["clipboard-read", "clipboard-write"],
      serviceWorkers: "block",
    });
    // This page keeps the window open, which is slow to make.
    await shared.profile.newPage();
  });
  afterEach(async () => {
    await Promise.all(pages.splice(0).map((page) => page.close()));
    expect(faults.splice(0), "uncaught errors in the page").toEqual([]);
  });
  afterAll(async () => {
    await shared.browser?.close();
    server?.close();
  });
}

/** Opens a new page. `address` is relative to the site. */
export async function visit(
  address = "",
  { profile = shared.profile, width = 1280, colorScheme = "light" } = {},
) {
  const page = await profile.newPage();
  pages.push(page);
  page.setDefaultTimeout(PATIENCE.timeout);
  page.on("pageerror", (error) => faults.push(error.stack));
  await page.setViewportSize({ width, height: 850 });
  await page.emulateMedia({ colorScheme });
  await page.goto(new URL(address, shared.site).href);
  return page;
}

export const eventually = (read) => expect.poll(read, PATIENCE);
export const button = (scope, name) => scope.getByRole("button", { name, exact: true });
export const field = (scope, label) => scope.getByLabel(label, { exact: true });
export const exhibit = (scope, id) => scope.locator(`[data-exhibit="${id}"]`);
export const csvFile = (name, text) => ({ name, mimeType: "text/csv", buffer: Buffer.from(text) });

export async function upload(page, file) {
  await page.locator("input[type=file]").first().setInputFiles(file);
}

/** Uploads a file and answers the first question. */
export async function begin(page, file, question) {
  await upload(page, file);
  await page.getByRole("radio", { name: question }).check();
}

export async function tick(page, ...columns) {
  for (const name of columns) await page.getByRole("checkbox", { name, exact: true }).check();
}

const finished = (scope) =>
  scope
    .locator('.working, div[aria-busy="true"], .plot > div:empty')
    .first()
    .waitFor({ state: "detached" });

/** Waits until every table and figure on show is complete. */
export async function settled(scope) {
  await scope.locator("[data-exhibit]").first().waitFor();
  await finished(scope);
}

export async function fitModel(page, number = 1) {
  await button(page, "Fit model").click();
  await page.getByRole("tab", { name: `Model ${number}`, selected: true }).waitFor();
  await settled(page);
}

/** Opens a step: Data, Describe, Model, Check or Report. */
export async function goTo(page, step) {
  await page.getByRole("tab", { name: step, exact: true }).click();
  await page.getByRole("tab", { name: step, exact: true, selected: true }).waitFor();
  await finished(page);
}

/** Opens every fold of the step on show. */
export async function unfoldAll(page) {
  const folded = page.locator("main details:not([open]) > summary:visible");
  const unfinished = page.locator(
    '.article details.fold:not(:has(.exports, .other-data, [role="alert"]))',
  );
  // A figure gets a fold of its own once it is there.
  do {
    while ((await folded.count()) > 0) await folded.first().click();
    await eventually(() => unfinished.count()).toBe(0);
    await finished(page);
  } while ((await folded.count()) > 0);
}

/** What `read` gives at each step of the model on show, which is left at Model. */
export async function atEveryStep(page, read) {
  const found = [];
  for (const step of ["Describe", "Check", "Report", "Model"]) {
    await goTo(page, step);
    found.push(await read());
  }
  return found.flat();
}

/** How many figures are on show in all the steps, but for those of single rows, which no report takes. */
export async function plotCount(page) {
  const plots = page.locator("[data-exhibit]:not([data-shows-rows]) .plot");
  return (await atEveryStep(page, () => plots.count())).reduce((a, b) => a + b);
}

/** The cells of the row with this heading. */
export function rowOf(scope, id, heading) {
  const rows = exhibit(scope, id).locator("tbody tr");
  return rows
    .evaluateAll((all) => all.map((row) => [...row.cells].map((cell) => cell.textContent)))
    .then((all) => all.find(([first]) => first === heading)?.slice(1));
}

/** The traces that Plotly was given for a figure. */
export const tracesOf = (scope, id) =>
  exhibit(scope, id)
    .locator(".js-plotly-plot")
    .evaluate(({ data }) => data.map(({ name, x, y }) => ({ name, x, y })));

export async function downloaded(page, locator) {
  const [download] = await Promise.all([page.waitForEvent("download"), locator.click()]);
  const buffer = await readFile(await download.path());
  return { name: download.suggestedFilename(), buffer, text: buffer.toString() };
}

export async function saved(page, label) {
  await page.locator(".menu > summary").click();
  const { name, buffer, text } = await downloaded(page, button(page, label));
  return { text, file: { name, buffer, mimeType: "application/json" } };
}

/** The Data tab, and those of the models. */
export const tabsOf = (page) => page.locator('#tab-data, .models [role="tab"]').allTextContents();

export async function copied(page, locator, type = "text/plain") {
  await page.evaluate(() => navigator.clipboard.writeText(""));
  await locator.click();
  await eventually(() => page.evaluate(() => navigator.clipboard.readText())).not.toBe("");
  return page.evaluate(async (wanted) => {
    const [item] = await navigator.clipboard.read();
    return (await item.getType(wanted)).text();
  }, type);
}
