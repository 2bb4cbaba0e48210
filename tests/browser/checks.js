// Expected values are those of R's survival, as in tests/reference.
import { expect, test } from "vitest";
import {
  button,
  downloaded,
  exhibit,
  field,
  goTo,
  inRepository,
  rowOf,
  settled,
  upload,
  visit,
} from "./harness.js";

const data = (name) => inRepository(`tests/reference/data/${name}.csv`);
const spec = { model: "cox", formula: "Surv(years, death) ~ logbili + age10" };
const steps = [{ derive: "age10", as: "decades" }];

test("a model is checked, judged on a second file, and sent to another site", async () => {
  const link = new URLSearchParams({ steps: JSON.stringify(steps), spec: JSON.stringify(spec) });
  const page = await visit(`#${link}`);
  await upload(page, data("pbc-trial"));
  await settled(page);
  await goTo(page, "Check");
  const open = (title) => page.locator("summary", { hasText: title }).click();
  await open("Influential rows");
  await exhibit(page, "influence")
    .getByText(/The largest are row \d+/)
    .first()
    .waitFor();

  await open("Validate on a second file");
  await page.locator(".other-data input[type=file]").setInputFiles(data("pbc-others"));
  await exhibit(page, "external-performance").locator("table").waitFor();
  expect((await rowOf(page, "external-performance", "Concordance (C)"))[0]).toBe("0.783");

  const report = await downloaded(page, button(page, "Download report"));
  expect(report.text).not.toContain("Influential rows");
  await open("Send the model");
  const { name, buffer } = await downloaded(page, button(page, "Save the model"));

  const site = await visit();
  await upload(site, { name, buffer, mimeType: "application/json" });
  await button(site, "Choose your data").waitFor();
  await upload(site, data("pbc-others"));
  await field(site, "At the times").fill("5");
  await field(site, "At the times").press("Enter");
  await site.getByText("Risk of the event by time 5", { exact: true }).waitFor();
  expect((await rowOf(site, "external-performance", "Brier score"))[0]).toBe("0.148");
});
