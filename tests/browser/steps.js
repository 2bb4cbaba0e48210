import { expect, test } from "vitest";
import {
  button,
  csvFile,
  eventually,
  example,
  field,
  fitModel,
  goTo,
  rowOf,
  tick,
  upload,
  visit,
} from "./harness.js";

const KINDS = "type,kind\nsquamous,other\nsmallcell,small\nadeno,other\nlarge,other\n";

test("steps are made with menus, previewed, undone, and reach the fit", async () => {
  const page = await visit();
  await upload(page, example("veteran"));
  const editor = page.locator(".step-editor");
  const counts = () => page.locator(".flow-count").allTextContents();
  async function addStep(kind, fill, previewed) {
    await button(page, "Add a step").click();
    await button(page, kind).click();
    await fill();
    await editor.locator(".step-preview").getByText(previewed).first().waitFor();
    await button(editor, "Add the step").click();
    await editor.waitFor({ state: "detached" });
  }

  async function keeping() {
    await field(editor, "Column of condition 1").selectOption("karno");
    await field(editor, "Comparison of condition 1").selectOption("is at least");
    await field(editor, "Value of condition 1").fill("300");
    await editor.getByText("No row is kept").waitFor();
    await field(editor, "Value of condition 1").fill("30");
  }
  await addStep("Keep some rows", keeping, "8 removed");
  await eventually(counts).toEqual(["137 rows", "129 rows"]);
  await button(page, "Undo").click();
  await eventually(counts).toEqual([]);
  await button(page, "Redo").click();

  async function labelling() {
    await field(editor, "Column").selectOption("karno");
    await field(editor, "Label").fill("Karnofsky score");
  }
  await addStep("Give a label and a unit", labelling, "Karnofsky score");
  async function joining() {
    await editor.locator("input[type=file]").setInputFiles(csvFile("kinds.csv", KINDS));
    await tick(editor, "celltype");
  }
  await addStep("Join a second file", joining, "other");
  await eventually(counts).toEqual(["137 rows", "129 rows", "129 rows", "129 rows"]);

  await page.getByRole("radio", { name: "Time to an event" }).check();
  await field(page, "Time").selectOption("time");
  await field(page, "Status").selectOption("status");
  await tick(page, "karno", "kind");
  await fitModel(page);
  expect(await rowOf(page, "coefficients", "Karnofsky score")).toBeDefined();
  await goTo(page, "Report");
  await page.getByText("We kept the 129 of 137 rows where karno >= 30.").waitFor();
});
