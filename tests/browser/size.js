import { readFileSync } from "node:fs";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, onTestFinished, test } from "vitest";
import { seededRandom } from "../support/random.js";
import {
  begin,
  button,
  field,
  fitModel,
  inRepository,
  rowOf,
  settled,
  shared,
  tabsOf,
  tracesOf,
  visit,
} from "./harness.js";

test("the first screen needs under 150 kB and a first plot under 1.5 MB, all from the site", async () => {
  const page = await visit("about:blank");
  const addresses = new Set();
  page.on("request", (request) => addresses.add(request.url()));
  const compressedSize = () =>
    [...addresses].reduce((total, address) => {
      expect(address.startsWith(shared.site), address).toBe(true);
      const path = new URL(address).pathname.replace(/\/$/, "/index.html");
      return total + gzipSync(readFileSync(inRepository(`dist${path}`))).length;
    }, 0);

  await page.goto(shared.site, { waitUntil: "networkidle" });
  expect(compressedSize()).toBeLessThan(150_000);
  await page.getByRole("link", { name: "Veterans" }).click();
  await settled(page);
  expect([...addresses].join()).toMatch(/\.wasm/);
  expect(compressedSize()).toBeLessThan(1_500_000);
});

/** Proportional odds, with slopes of 0.5 and −1 and almost no tied times. */
function millionRows() {
  const random = seededRandom(1).uniform;
  const lines = ["time,status,x,arm"];
  for (let row = 0; row < 1_000_000; row++) {
    const [x, u, end] = [Math.round(400 * random()) / 100, random(), 10 * random()];
    const time = (u / (1 - u)) * Math.exp(-0.5 * x + (row % 2));
    lines.push(`${Math.min(time, end).toPrecision(7)},${Number(time < end)},${x},${"ab"[row % 2]}`);
  }
  return lines.join("\n");
}

test("a million rows load and fit while the page answers, and a fit can be cancelled", async () => {
  const folder = await mkdtemp(join(tmpdir(), "ogive-large-"));
  onTestFinished(() => rm(folder, { recursive: true }));
  await writeFile(join(folder, "large.csv"), millionRows());
  const page = await visit();
  await begin(page, join(folder, "large.csv"), "Time to an event");
  await field(page, "Kind of model").selectOption("survival");
  await field(page, "Formula").fill("Surv(time, status) ~ x + arm");

  // The page itself cancels at the first progress, so that a busy machine cannot finish first.
  const cancelled = page.evaluate(
    () =>
      new Promise((resolve) => {
        new MutationObserver((_, observer) => {
          if (!document.querySelector(".working")?.textContent.includes("Iteration")) return;
          observer.disconnect();
          const buttons = [...document.querySelectorAll("button")];
          buttons.find(({ textContent }) => textContent === "Cancel").click();
          resolve();
        }).observe(document.body, { subtree: true, childList: true, characterData: true });
      }),
  );
  await button(page, "Fit model").click();
  await cancelled;
  await page.locator(".working").waitFor({ state: "detached" });
  expect(await tabsOf(page)).toEqual(["Data"]);
  expect(await page.getByRole("alert").count()).toBe(0);

  await fitModel(page);
  expect(await page.locator(".facts").textContent()).toContain("1,000,000");
  expect(Number((await rowOf(page, "coefficients", "x"))[0])).toBeCloseTo(0.5, 2);
  for (const { x } of await tracesOf(page, "survival")) expect(x.length).toBeLessThan(1100);
});
