import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { fit, readTable } from "ogive";
import { expect, test } from "vitest";
import { EXAMPLES } from "../../web/data/examples.ts";
import { writeLink } from "../../web/session/link.ts";
import {
  begin,
  button,
  copied,
  downloaded,
  eventually,
  example,
  exhibit,
  field,
  fitModel,
  inRepository,
  rowOf,
  settled,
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

  const report = await downloaded(page, button(page, "Download report"));
  expect(report.text).toContain("137 observations with 128 events");
  expect(report.text.match(/<img src="data:image\/svg\+xml/g)).toHaveLength(2);
  expect(report.text).not.toMatch(/<script|<link|(src|href)="(?!data:)/);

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

test("a saved analysis reopens whole, and a link carries only the model", async () => {
  const page = await visit();
  await begin(page, example("wine"), "An ordered rating");
  await field(page, "Formula").fill("rating ~ temp");
  await fitModel(page);
  await tick(page, "contact");
  await fitModel(page, 2);
  await field(page, "By").selectOption("contact");
  const saved = await downloaded(page, button(page, "Save analysis"));
  const link = await copied(page, button(page, "Copy link"));
  expect(decodeURIComponent(new URL(link).hash)).toBe(
    '#spec={"model":"ordinal","formula":"rating+~+temp+++contact"}',
  );

  const other = await visit(link);
  await other.getByText("This link carries a model but no data").waitFor();
  await upload(other, example("wine"));
  await settled(other);
  expect((await rowOf(other, "coefficients", "warm"))[0]).toBe("2.503");

  const file = (text) => ({
    name: saved.name,
    mimeType: "application/json",
    buffer: Buffer.from(text),
  });
  const message = () => other.getByRole("alert").textContent();
  await upload(other, file(saved.text.replace('"version": 1', '"version": 2')));
  await eventually(message).toContain("saved in format 2");
  await upload(other, file(saved.text.slice(0, -50)));
  await eventually(message).toContain("damaged or incomplete");
  await upload(other, file(saved.text));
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
  await unfoldAll(page);
  expect(await page.getByRole("alert").allTextContents()).toEqual([]);

  const { coefficients } = await fit(await readTable(readFileSync(example(id))), spec);
  const csv = await downloaded(
    page,
    exhibit(page, "coefficients").getByRole("button", { name: "CSV" }),
  );
  for (const { estimate, stdError } of coefficients)
    expect(csv.text).toContain(`,${estimate},${stdError},`);
  const { text } = await downloaded(page, button(page, "Download report"));
  expect(text.match(/<img /g)).toHaveLength(await page.locator(".plot").count());
});
