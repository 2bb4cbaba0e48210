import { copyFile, mkdtemp, readdir, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { serveFolder } from "../support/browser.js";
import {
  button,
  eventually,
  example,
  field,
  inRepository,
  rowOf,
  settled,
  shared,
  visit,
} from "./harness.js";

const hostPage = () => `<!doctype html><meta charset="utf-8"><title>Course</title>
<style>* { color: #eee !important; background: #111 } table, svg { display: none }</style>
<script>
  seen = [];
  for (const type of ["ogive-fit", "ogive-error"]) {
    addEventListener(type, ({ target, detail }) => seen.push([target.id, detail.nobs ?? detail]));
  }
</script>
<script src="${shared.site}ogive-fit.js"></script>
<ogive-fit id="own" src="data.csv" model="ordinal" formula="rating ~ temp + contact" editable></ogive-fit>
<ogive-fit id="example" src="${shared.site}examples/veteran.csv" model="survival" link="cloglog"
  formula="Surv(time, status) ~ karno + celltype" show="coefficients" theme="light"></ogive-fit>
<ogive-fit id="inline" model="ordinal" formula="y ~ x" weights="n" show="coefficients">
  <script type="text/csv">
    y,x,n
    0,0,30
    1,0,10
    0,1,10
    1,1,30
  </script>
</ogive-fit>
<ogive-fit id="lost" src="absent.csv" model="ordinal" formula="y ~ x"></ogive-fit>`;

test("a page of another origin shows several live fits, with no special headers", async () => {
  const folder = await mkdtemp(join(tmpdir(), "ogive-host-"));
  await writeFile(join(folder, "index.html"), hostPage());
  await copyFile(example("wine"), join(folder, "data.csv"));
  const host = await serveFolder(folder);
  onTestFinished(() => Promise.all([host.close(), rm(folder, { recursive: true })]));

  const page = await visit(host.url);
  const [own, cited, inline] = ["own", "example", "inline"].map((id) =>
    page.frameLocator(`#${id} iframe`),
  );
  for (const frame of [own, cited, inline]) await settled(frame);
  expect((await rowOf(own, "coefficients", "warm"))[0]).toBe("2.503");
  expect((await rowOf(cited, "coefficients", "karno"))[0]).toBe("−0.032");
  expect((await rowOf(inline, "coefficients", "x"))[2]).toBe("9.00");
  expect(Object.fromEntries(await page.evaluate("seen"))).toEqual({
    own: 72,
    example: 137,
    inline: 80,
    lost: "absent.csv could not be loaded (status 404).",
  });

  expect(await own.locator("table").first().isVisible()).toBe(true);
  expect(await page.evaluate("document.styleSheets.length")).toBe(1);
  expect(await own.locator("html").getAttribute("data-theme")).toBe("dark");
  expect(await cited.locator("html").getAttribute("data-theme")).toBe("light");
  await eventually(() =>
    own.locator("body").evaluate((body) => Math.abs(innerHeight - body.offsetHeight)),
  ).toBeLessThan(2);

  await field(own, "Formula").fill("rating ~ contact");
  await field(own, "Formula").press("Enter");
  await eventually(() => own.locator(".formula").textContent()).toBe("rating ~ contact");
  await page.locator("#example").evaluate((element) => element.setAttribute("link", "logit"));
  await eventually(async () => (await rowOf(cited, "coefficients", "karno"))?.[0]).toBe("−0.062");
  await page
    .locator("#example")
    .evaluate((element) => element.setAttribute("read", '{"missing": {"celltype": ["adeno"]}}'));
  await eventually(() => cited.locator(".facts").textContent()).toContain("Observations110");
});

test.each(await readdir(inRepository("web/tutorials")))("every fit in %s works", async (name) => {
  const page = await visit(`tutorials/${name}`);
  const frames = await page.locator("ogive-fit").all();
  expect(frames.length).toBeGreaterThan(1);
  for (const element of frames) {
    const frame = element.frameLocator("iframe");
    await element.scrollIntoViewIfNeeded();
    await settled(frame);
    expect(await frame.getByRole("alert").allTextContents()).toEqual([]);
  }
});

test("a reader can put the categories in order, and an author is told how to", async () => {
  const page = await visit("tutorials/ordinal.html");
  await page.evaluate(() => {
    const shared =
      'src="../examples/housing.csv" model="ordinal" formula="Sat ~ Cont" weights="Freq" show="methods coefficients"';
    document.querySelector("main").innerHTML =
      `<ogive-fit id="open" editable ${shared}></ogive-fit><ogive-fit id="shut" ${shared}></ogive-fit>`;
  });
  const [open, shut] = ["open", "shut"].map((id) => page.frameLocator(`#${id} iframe`));
  await open.getByText("Put the categories in order, and confirm it.").waitFor();
  await button(open, "Move High up").click();
  await button(open, "Fit model").click();
  await settled(open);
  expect(await open.locator(".article").textContent()).toContain("Low < High < Medium");
  expect(await open.getByRole("alert").count()).toBe(0);

  const [advice] = /\{.*\}/.exec(await shut.getByRole("alert").textContent());
  await page
    .locator("#shut")
    .evaluate((element, spec) => element.setAttribute("spec", spec), advice);
  await settled(shut);
  expect(await shut.locator(".article").textContent()).toContain("Low < Medium < High");
});

test("the element takes data as a property, and its sliders predict and fit again", async () => {
  const page = await visit("embed.html");
  await page.evaluate(() => {
    document.body.innerHTML = `<ogive-fit id="own" model="ordinal" formula="y ~ x" show="latent" slider="x"
      settings='{"latent": {"by": ""}}'></ogive-fit><ogive-fit id="trial" simulate="survival" show="coefficients"></ogive-fit>`;
    const x = Float64Array.from({ length: 40 }, (_, row) => row);
    // This is set before the element is defined.
    document.querySelector("#own").data = {
      x,
      y: x.map((row) => Math.floor((row + 9 * (row % 3)) / 20)),
    };
    document.head.append(Object.assign(document.createElement("script"), { src: "ogive-fit.js" }));
  });
  const [own, trial] = ["own", "trial"].map((id) => page.frameLocator(`#${id} iframe`));
  await own.getByRole("slider", { name: "x" }).fill("33");
  await eventually(() => own.locator(".caption").textContent()).toContain("holds x at 33");
  await page.locator("#own").evaluate((element) => {
    element.data = Array.from({ length: 12 }, (_, x) => ({ x, y: x % 3 }));
  });
  await eventually(() => own.locator(".facts").textContent()).toContain("Observations12");

  await trial.getByRole("slider", { name: "Censored" }).fill("0");
  await trial.getByRole("slider", { name: "Sample size" }).fill("1000");
  await trial.getByRole("slider", { name: "True hazard ratio" }).fill("-1");
  await eventually(() => trial.getByRole("status").textContent()).toMatch(
    /is 0\.[45]\d+, from 1000 events.* the true 0\.50/,
  );
});
