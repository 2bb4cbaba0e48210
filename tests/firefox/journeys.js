// Playwright needs a Firefox of its own, so Puppeteer drives the one that users have.
import assert from "node:assert/strict";
import { after, afterEach, test } from "node:test";
import { fileURLToPath } from "node:url";
import { launch } from "puppeteer-core";
import { serveFolder } from "../support/browser.js";

const inRepository = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
const server = await serveFolder(inRepository("dist"));
const browser = await launch({
  browser: "firefox",
  executablePath: process.env.FIREFOX ?? "/usr/bin/firefox-esr",
});
const faults = [];
afterEach(() => assert.deepEqual(faults.splice(0), [], "uncaught errors in the page"));
after(async () => {
  await browser.close();
  server.close();
});

async function visit(address, origin = server.url) {
  const page = await (await browser.createBrowserContext()).newPage();
  page.setDefaultTimeout(120_000);
  page.on("pageerror", (error) => faults.push(error.message));
  await page.setViewport({ width: 1280, height: 850 });
  await page.goto(`${origin}site/${address}`);
  return page;
}

/** Waits until something that the selector matches has the text. */
const sees = (page, selector, text) =>
  page.waitForFunction(
    (wanted, words) =>
      [...document.querySelectorAll(wanted)].some((one) => one.textContent.includes(words)),
    {},
    selector,
    text,
  );
const press = (page, selector, text) => page.locator(`${selector}::-p-text(${text})`).click();
const upload = async (page, path) =>
  (await page.waitForSelector("input[type=file]")).uploadFile(inRepository(path));

test("an example opens fitted, with its figures", async () => {
  const page = await visit("#example=veteran");
  await sees(page, '[data-exhibit="coefficients"]', "karno");
  await page.waitForSelector(".js-plotly-plot .scatterlayer path");
});

test("an uploaded file gives R's ordinal fit", async () => {
  const page = await visit("");
  await upload(page, "public/examples/wine.csv");
  await page.locator('.builder input[type="radio"]').click();
  const formula = await page.waitForSelector(".formula-field");
  await formula.evaluate((field) => field.select());
  await formula.type("rating ~ temp + contact");
  await press(page, "button", "Fit model");
  await sees(page, '[data-exhibit="coefficients"]', "2.503");
});

for (const name of [
  "zlib.zsav",
  "version-8.xpt",
  "xz.rds",
  "bzip2.rds",
  "zstd.parquet",
  "lz4.arrow",
]) {
  test(`${name} is read`, async () => {
    const page = await visit("");
    await upload(page, `tests/read/fixtures/${name}`);
    await sees(page, "td", "Zürich");
    await page.close();
  });
}

test("a tutorial's fits are live", async () => {
  const page = await visit("tutorials/ordinal.html");
  const frame = await page.waitForFrame((one) => one.url().includes("embed.html"));
  await sees(frame, '[data-exhibit="coefficients"]', "2.503");
});

test("the app and the manual's examples work with the server gone", async () => {
  const own = await serveFolder(inRepository("dist"));
  after(own.close);
  const page = await visit("manual/api.html", own.url);
  await page.waitForFunction(async () => Boolean(await caches.match("cox.html")));
  own.close();
  await page.reload();
  await press(page, ".example button", "Run");
  await sees(page, "output", "2.503");
  await page.goto(`${own.url}site/#example=wine`);
  await sees(page, '[data-exhibit="coefficients"]', "2.503");
});
