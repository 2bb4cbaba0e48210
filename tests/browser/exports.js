import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { fit, readTable } from "ogive";
import { expect, test } from "vitest";
import { EXAMPLES } from "../../web/data/examples.ts";
import { writeLink } from "../../web/document/link.ts";
import {
  atEveryStep,
  begin,
  button,
  copied,
  csvFile,
  downloaded,
  eventually,
  example,
  exhibit,
  field,
  fitModel,
  goTo,
  inRepository,
  plotCount,
  rowOf,
  saved,
  settled,
  tabsOf,
  tick,
  unfoldAll,
  upload,
  visit,
} from "./harness.js";

test("tables, figures, the report and the script all carry the fit", async () => {
  const page = await visit("#example=veteran");
  await settled(page);
  const table = exhibit(page, "coefficients");
  const csv = await downloaded(page, table.getByRole("button", { name: "CSV" }));
  expect(csv.name).toBe("veteran-model-1-coefficients.csv");
  expect(csv.text).toMatch(/^location,,karno,-0\.06175\d+,0\.008995/m);
  const html = await copied(
    page,
    table.getByRole("button", { name: "Copy for Word" }),
    "text/html",
  );
  expect(html).toMatch(/<table.*karno.*0\.924 to 0\.957/s);

  const figure = exhibit(page, "survival");
  const svg = await downloaded(page, figure.getByRole("button", { name: "SVG" }));
  expect(svg.text).toMatch(/^<svg.*Survival probability.*At risk/s);
  const png = await downloaded(page, figure.getByRole("button", { name: "PNG" }));
  expect([png.buffer.toString("latin1", 1, 4), png.buffer.readUInt32BE(16)]).toEqual(["PNG", 2160]);
  expect([png.buffer.toString("latin1", 37, 41), png.buffer.includes("pHYs", 41)]).toEqual([
    "pHYs",
    false,
  ]);

  const report = await downloaded(page, button(page, "Download report"));
  expect(report.text).toContain("137 observations with 128 events");
  expect(report.text.match(/<img src="data:image\/svg\+xml/g)).toHaveLength(await plotCount(page));
  expect(report.text).not.toMatch(/<script|<link|(src|href)="(?!data:)/);

  await goTo(page, "Report");
  await page.getByText("JavaScript that reproduces this fit").click();
  const script = await downloaded(
    page,
    button(page, "Download : JavaScript").or(button(page, "Download: JavaScript")),
  );
  const output = execFileSync(process.execPath, ["--input-type=module"], {
    input: script.text,
    cwd: inRepository("public/examples"),
  });
  expect(String(output)).toMatch(/karno +-0\.06/);
});

test("a saved analysis reopens whole, and a link carries all but the data", async () => {
  const page = await visit();
  await begin(page, example("wine"), "An ordered rating");
  await field(page, "Formula").fill("rating ~ temp");
  await fitModel(page);
  await tick(page, "contact");
  await fitModel(page, 2);
  await field(page, "By").selectOption("contact");
  const whole = await saved(page, "Save with the data");
  const bare = await saved(page, "Save without the data");
  const link = await copied(page, button(page, "Copy link"));

  const other = await visit(link);
  await other.getByText("This model came without its data").waitFor();
  await upload(other, csvFile("fewer.csv", readFileSync(example("wine"), "utf8").slice(0, -17)));
  await settled(other);
  expect(await other.locator(".warnings").textContent()).toContain("this file differs");
  await other.locator(".warnings input[type=file]").setInputFiles(example("wine"));
  await eventually(async () => (await rowOf(other, "coefficients", "warm"))?.[0]).toBe("2.503");
  expect(await other.locator(".warnings").count()).toBe(0);
  expect(await field(other, "By").inputValue()).toBe("contact");

  await upload(other, bare.file);
  await other.getByText("These models came without their data").waitFor();
  await upload(other, example("wine"));
  await eventually(() => tabsOf(other)).toEqual(["Data", "Model 1", "Model 2", "Compare"]);
  await other.getByRole("link", { name: "Ogive" }).click();
  await button(other, "Choose a file").waitFor();

  const file = (text) => ({ ...whole.file, buffer: Buffer.from(text) });
  const message = () => other.getByRole("alert").textContent();
  await upload(other, file(whole.text.replace('"version": 2', '"version": 3')));
  await eventually(message).toContain("saved in format 3");
  await upload(other, file(whole.text.slice(0, -50)));
  await eventually(message).toContain("damaged or incomplete");
  await upload(other, file(whole.text));
  await other.getByRole("tab", { name: "Model 2", selected: true }).waitFor();
  await settled(other);
  expect((await rowOf(other, "coefficients", "yes"))[0]).toBe("1.528");
  expect(await field(other, "By").inputValue()).toBe("contact");
});

// Never regenerate the fixture: users have files like it.
test("an analysis saved in format 1 opens whole", async () => {
  const page = await visit();
  await upload(page, inRepository("tests/saved/fixtures/analysis-1.json"));
  await page.getByRole("tab", { name: "Model 2", selected: true }).waitFor();
  await settled(page);
  expect((await rowOf(page, "coefficients", "yes"))[0]).toBe("1.528");
  expect(await field(page, "By").inputValue()).toBe("contact");
  await page.getByRole("tab", { name: "Model 1" }).click();
  await eventually(async () => (await rowOf(page, "coefficients", "warm"))[0]).toBe("2.287");
});

const ONE_OF_EACH = [
  ...new Map(EXAMPLES.toReversed().map((one) => [one.spec.model, one])).values(),
];

test.each(ONE_OF_EACH)("$spec.model goes from upload to export", async ({ id, spec }) => {
  const page = await visit(writeLink({ spec }));
  await upload(page, example(id));
  await settled(page);
  const alerts = await atEveryStep(page, async () => {
    await unfoldAll(page);
    return page.getByRole("alert").allTextContents();
  });
  expect(alerts).toEqual([]);

  const { coefficients } = await fit(await readTable(readFileSync(example(id))), spec);
  const csv = await downloaded(
    page,
    exhibit(page, "coefficients").getByRole("button", { name: "CSV" }),
  );
  for (const { estimate, stdError } of coefficients)
    expect(csv.text).toContain(`,${estimate},${stdError},`);
  const { text } = await downloaded(page, button(page, "Download report"));
  expect(text.match(/<img /g)).toHaveLength(await plotCount(page));
});

test("an export straight after typing has the new value", async () => {
  const page = await visit("#example=veteran");
  await settled(page);
  const figure = exhibit(page, "survival");
  await field(page, "Other predictors").selectOption("held");
  await settled(page);
  await figure.getByText("Values held fixed").click();
  const typed = async (value, target) => {
    await field(figure, "karno").fill(value);
    return (await downloaded(page, target)).text;
  };
  const csv = figure.getByRole("button", { name: "CSV" });
  const before = (await downloaded(page, csv)).text;
  const atOnce = await typed("20", csv);
  await settled(page);
  expect(atOnce).not.toBe(before);
  expect(atOnce).toBe((await downloaded(page, csv)).text);
  expect(await typed("35", button(page, "Download report"))).toContain("holds karno at 35");
});

test("the report compares the ticked models, and its tables fit the page", async () => {
  const page = await visit("#example=veteran");
  await settled(page);
  for (const [i, link] of ["cloglog", "probit", "loglog", "cauchit", "logarithmic"].entries()) {
    await field(page, "Effects").and(page.locator("select")).selectOption(link);
    await fitModel(page, i + 2);
  }
  await page.getByRole("tab", { name: "Compare" }).click();
  for (const name of [/^Model 2/, /^Model 5/]) await page.getByRole("checkbox", { name }).uncheck();
  await page.getByRole("tab", { name: "Model 1" }).click();
  const { text } = await downloaded(page, button(page, "Download report"));
  expect([1, 2, 3, 4, 5, 6].filter((id) => text.includes(`Model ${id}:`))).toEqual([1, 3, 4, 6]);

  const report = await visit("about:blank", { width: 760 });
  await report.setContent(text);
  const overhang = (table) => table.offsetWidth - table.closest("main").offsetWidth;
  for (const table of await report.locator("table").all())
    expect(await table.evaluate(overhang)).toBeLessThanOrEqual(0);
});

test("a table is copied for Word in a browser without ClipboardItem", async () => {
  const page = await visit("#example=wine");
  await settled(page);
  await page.evaluate(() => delete window.ClipboardItem);
  const copy = exhibit(page, "coefficients").getByRole("button", { name: "Copy for Word" });
  expect(await copied(page, copy, "text/html")).toMatch(/<table.*warm.*4\.34 to 34\.44/s);
});
