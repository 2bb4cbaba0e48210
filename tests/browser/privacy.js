import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { expect, onTestFinished, test } from "vitest";
import { serveFolder } from "../support/browser.js";
import { MARK, markedWine, ONE_ROW } from "../support/marked.js";
import {
  atEveryStep,
  begin,
  button,
  copied,
  csvFile,
  downloaded,
  example,
  exhibit,
  field,
  fitModel,
  inRepository,
  rowOf,
  saved,
  settled,
  shared,
  tick,
  unfoldAll,
  upload,
  visit,
} from "./harness.js";

test("the policy keeps the page from reaching another origin", async () => {
  const reached = [];
  const other = createServer((request, response) => response.end(void reached.push(request.url)));
  await once(other.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => other.close().closeAllConnections());
  const origin = `http://127.0.0.1:${other.address().port}/`;

  for (const address of ["", "embed.html", "tutorials/ordinal.html"]) {
    const page = await visit(address);
    const refused = await page.evaluate((url) => {
      const directives = new Set();
      return new Promise((resolve) => {
        document.addEventListener("securitypolicyviolation", ({ effectiveDirective }) => {
          if (directives.add(effectiveDirective).size === 4) resolve([...directives].sort());
        });
        fetch(url, { mode: "no-cors" }).catch(() => {});
        for (const tag of ["img", "script", "iframe"]) {
          document.body.append(Object.assign(document.createElement(tag), { src: url }));
        }
      });
    }, origin);
    expect(refused).toEqual(["connect-src", "frame-src", "img-src", "script-src-elem"]);
  }
  expect(reached).toEqual([]);
});

test("after one visit to the first screen, everything works with the server gone", async () => {
  const server = await serveFolder(inRepository("dist"));
  onTestFinished(server.close);
  const profile = await shared.browser.newContext();
  onTestFinished(() => profile.close());
  const page = await visit(`${server.url}site/`, { profile });
  await page.evaluate(() => navigator.serviceWorker.ready.then(() => {}));
  server.close();
  await profile.setOffline(true);

  const response = await page.reload();
  expect(response.headers()["content-security-policy"]).toContain("default-src 'self'");
  await page.getByRole("link", { name: "Bitterness of wine" }).click();
  await settled(page);
  expect((await rowOf(page, "coefficients", "warm"))[0]).toBe("2.503");
  await upload(page, csvFile("rows.json", '[{"a": 1}, {"a": 2}]'));
  await page.getByRole("heading", { name: "rows.json" }).waitFor();
});

test("markup and spreadsheet formulas in the data stay text everywhere", async () => {
  const name = "<img src=x onerror=alert(1)>";
  const link = "<a href='x'>R&D;</a> %{x}";
  const text = readFileSync(example("veteran"), "utf8")
    .replace("celltype", name)
    .replaceAll("large", "=1+1")
    .replaceAll("smallcell", link);
  const page = await visit();
  await begin(page, csvFile("<b>.csv", text), "Time to an event");
  await field(page, "Time").selectOption("time");
  await field(page, "Status").selectOption("status");
  await tick(page, name);
  await field(page, `Reference level of ${name}`).selectOption("adeno");
  await fitModel(page);
  await atEveryStep(page, async () => {
    await unfoldAll(page);
    expect(await page.locator("main :is(img, a:not(.manual-link))").count()).toBe(0);
  });
  const figure = exhibit(page, "survival");
  expect(await figure.locator(".legendtitletext").textContent()).toBe(name);
  expect(await figure.locator(".legendtext").allTextContents()).toContain(link);

  const csv = await downloaded(page, figure.getByRole("button", { name: "CSV" }));
  expect(csv.text).toMatch(/^'=1\+1,/m);
  expect(csv.text).not.toMatch(/(^|,)"?=/m);
  const cells = await copied(
    page,
    exhibit(page, "coefficients").getByRole("button", { name: "Copy" }),
  );
  expect(cells).toMatch(/^'=1\+1\t/m);

  const parsed = (source, type) =>
    page.evaluate(
      ([markup, mime]) => {
        const root = new DOMParser().parseFromString(markup, mime).documentElement;
        const live = root.querySelectorAll("a, script, parsererror, [onerror]").length;
        return { live, text: root.textContent };
      },
      [source, type],
    );
  const svg = await downloaded(page, figure.getByRole("button", { name: "SVG" }));
  expect(await parsed(svg.text, "image/svg+xml")).toEqual({
    live: 0,
    text: expect.stringContaining(link),
  });
  const report = await downloaded(page, button(page, "Download report"));
  expect(await parsed(report.text, "text/html")).toEqual({
    live: 0,
    text: expect.stringContaining(name),
  });
});

test("nothing that is handed on holds an unused column or a single row", async () => {
  const page = await visit();
  await begin(page, csvFile("wine.csv", markedWine()), "An ordered rating");
  await field(page, "Also missing").fill("-99, Secret gone");
  await field(page, "Also missing").press("Enter");
  await page.locator(".preview").getByText("2 categories, 24 missing").waitFor();
  await field(page, "Type of secret_dose").selectOption("Number");
  await page.locator(".preview").getByText("1 missing").waitFor();
  expect(await page.getByRole("list", { name: "Warnings" }).textContent()).toMatch(MARK);
  await field(page, "Formula").fill("rating ~ response");
  await fitModel(page);

  const handedOn = [];
  await atEveryStep(page, () => unfoldAll(page));
  const downloads = page.getByRole("button", { name: /^(CSV|SVG|Download)/ });
  await atEveryStep(page, async () => {
    for (const one of await downloads.all()) {
      // A figure of rows says that its own downloads are not for handing on.
      const caption = (button) =>
        button.closest(".exhibit")?.querySelector(".caption")?.textContent;
      if ((await one.evaluate(caption))?.includes("its downloads are for you")) continue;
      // The calculator's engine is a million letters of Base64, which could spell anything.
      handedOn.push((await downloaded(page, one)).text.replace(/id="engine">[^<]*/, ""));
      // Chromium drops downloads beyond ten in a second.
      await page.waitForTimeout(110);
    }
    for (const one of await page.getByRole("button", { name: /^Cop/ }).all())
      handedOn.push(await copied(page, one));
  });
  handedOn.push((await saved(page, "Save without the data")).text);
  expect(handedOn.length).toBeGreaterThan(20);
  for (const text of handedOn) {
    expect(text).not.toMatch(MARK);
    expect(text).not.toMatch(ONE_ROW);
  }
  expect(handedOn.filter((text) => /("|&quot;)-99/.test(text)).length).toBeGreaterThan(2);
});

test("an embedded fit shows no unused column and no single row", async () => {
  const page = await visit("tutorials/ordinal.html");
  await page.evaluate((text) => {
    const element = document.createElement("ogive-fit");
    const show = "coefficients added counts";
    const attributes = { id: "marked", model: "ordinal", formula: "rating ~ response", show };
    for (const entry of Object.entries(attributes)) element.setAttribute(...entry);
    element.toggleAttribute("editable");
    element.append(Object.assign(document.createElement("script"), { type: "text/csv", text }));
    document.querySelector("main").replaceChildren(element);
  }, markedWine());
  const frame = page.frameLocator("#marked iframe");
  await settled(frame);
  await field(frame, "Formula").fill("rating ~ secre_ward");
  await field(frame, "Formula").press("Enter");
  await frame.getByText("There is no column").waitFor();
  const shown = await frame.locator("body").innerHTML();
  expect(shown).toContain("Rows dropped");
  expect(shown).not.toMatch(MARK);
  expect(shown).not.toMatch(ONE_ROW);
});
