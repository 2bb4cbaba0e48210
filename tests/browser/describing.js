import { expect, test } from "vitest";
import {
  begin,
  button,
  downloaded,
  eventually,
  example,
  exhibit,
  field,
  fitModel,
  goTo,
  rowOf,
  settled,
  tabsOf,
  tick,
  visit,
} from "./harness.js";

test("data are described with no model, and a figure's settings reach its exports and the report", async () => {
  const page = await visit();
  await begin(page, example("lung"), "Time to an event");
  await field(page, "Recorded as").selectOption("Two times, with the event between");
  expect(await field(page, "Kind of model").inputValue()).toBe("survival");
  await button(page, "Undo").click();
  await field(page, "Time").selectOption("time");
  await field(page, "Status").selectOption("status");
  await tick(page, "sex", "age");
  await goTo(page, "Describe");
  // From R's survfit.
  await eventually(async () => (await rowOf(page, "groups", "2"))?.[3]).toBe("426 (348 to 550)");
  expect(await tabsOf(page)).toEqual(["Data"]);

  const figure = exhibit(page, "kaplan-meier");
  await figure.getByText("Edit the figure").click();
  const settings = {
    "Figure title": "Survival <by> sex",
    "X axis title": "Days",
    "X axis to": "365",
    "Width (mm)": "89",
  };
  for (const [label, value] of Object.entries(settings)) await field(figure, label).fill(value);
  const svg = await downloaded(page, figure.getByRole("button", { name: "SVG" }));
  expect(svg.text).toMatch(/^<svg[^>]*width="350"/);
  for (const text of ["Survival &#60;by&#62; sex", ">Days<", ">300<", "Log-rank test, p = 0.001"])
    expect(svg.text).toContain(text);
  expect(svg.text).not.toContain(">400<");

  await fitModel(page);
  const report = await downloaded(page, button(page, "Download report"));
  expect(report.text).toContain("Survival &lt;by> sex");
  await goTo(page, "Describe");
  await settled(page);
  expect(await figure.locator(".xtitle").textContent()).toBe("Days");
});
