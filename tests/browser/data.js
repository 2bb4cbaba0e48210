import { readFileSync } from "node:fs";
import { utils, write } from "@e965/xlsx";
import { expect, test } from "vitest";
import {
  begin,
  button,
  csvFile,
  eventually,
  example,
  field,
  fitModel,
  rowOf,
  settled,
  tabsOf,
  tick,
  upload,
  visit,
} from "./harness.js";

const rowsOf = (id) =>
  readFileSync(example(id), "utf8")
    .trim()
    .split("\n")
    .map((line) => line.split(","));

test("a European file with dates, a worded status and a missing code gives the clean fit", async () => {
  const day = (n) => new Date(Date.UTC(2020, 0, 1 + n)).toLocaleDateString("de-DE");
  const lines = rowsOf("veteran")
    .slice(1)
    .map(([time, status, type, karno], i) =>
      [day(i), day(i + Number(time)), status === "1" ? "dead" : "alive", type, `${karno},0`].join(
        ";",
      ),
    );
  const text = [
    "first seen;last seen;state;celltype;karno",
    ...lines,
    "1.1.2020;5.1.2020;dead;large;-99",
  ].join("\r\n");
  const page = await visit();
  await begin(page, csvFile("trial.csv", text), "Time to an event");
  await field(page, "Kind of model").selectOption("survival");
  expect(await field(page, "Separator").locator("option:checked").textContent()).toBe(
    "Semicolon (detected)",
  );
  await field(page, "Also missing").fill("-99");
  await field(page, "Also missing").press("Enter");
  await page.locator(".preview").getByText("10 to 99, 1 missing").waitFor();

  await field(page, "Time").selectOption("The time between two dates");
  await field(page, "Start date").selectOption("first seen");
  await field(page, "End date").selectOption("last seen");
  await field(page, "Status").selectOption("state");
  expect(await button(page, "Fit model").isDisabled()).toBe(true);
  await page.getByRole("radio", { name: "dead" }).check();
  await tick(page, "karno", "celltype");
  await fitModel(page);
  expect(await page.locator(".facts").textContent()).toContain(
    "Observations137Events128Log-likelihood−546.49",
  );
  expect(await page.getByRole("list", { name: "Warnings" }).textContent()).toContain(
    "Rows dropped",
  );
});

test("a workbook opens at the sheet that the user picks", async () => {
  const book = utils.book_new();
  for (const id of ["lung", "wine"])
    utils.book_append_sheet(book, utils.aoa_to_sheet(rowsOf(id)), id);
  const page = await visit();
  await begin(
    page,
    csvFile("study.xlsx", write(book, { type: "buffer", bookType: "xlsx" })),
    "Repeated measures",
  );
  await field(page, "Sheet").selectOption("wine");
  await field(page, "Outcome").selectOption("rating");
  expect(await button(page, "Fit model").isDisabled()).toBe(true);
  await field(page, "Rows belong together by").selectOption("judge");
  await tick(page, "temp", "contact");
  expect(await field(page, "Formula").inputValue()).toBe("rating ~ temp + contact + (1 | judge)");
  await fitModel(page);
  expect((await rowOf(page, "coefficients", "warm"))[0]).toBe("3.062");
  expect((await rowOf(page, "variances", "SD of intercept"))[0]).toBe("1.135");
});

test("cells can be pasted and files dropped, and neither loses the analysis before", async () => {
  const page = await visit();
  const send = (kind, text) =>
    page.evaluate(
      ([type, content]) => {
        const data = new DataTransfer();
        if (type === "paste") data.setData("text/plain", content);
        else data.items.add(new File([content], "dropped.csv"));
        const init = { clipboardData: data, dataTransfer: data, bubbles: true };
        document.body.dispatchEvent(
          type === "paste" ? new ClipboardEvent(type, init) : new DragEvent(type, init),
        );
      },
      [kind, text],
    );
  await button(page, "Choose a file").waitFor();
  await send(
    "paste",
    rowsOf("wine")
      .map((row) => row.join("\t"))
      .join("\n"),
  );
  await page.getByRole("radio", { name: "An ordered rating" }).check();
  await field(page, "Formula").fill("rating ~ temp + contact");
  await fitModel(page);

  await send("paste", "a stray\nparagraph");
  await button(page, "Ignore it").click();
  expect(await tabsOf(page)).toEqual(["Data", "Model 1"]);

  await upload(page, csvFile("empty.csv", ""));
  await eventually(() => page.getByRole("alert").textContent()).toContain(
    "empty.csv could not be opened",
  );
  await send("drop", "dose,grade\n1,2\n2,3\nl.5,1\n4,2\n5,3\n6,1\n7,2\n8,2\n9,1\n10,3\n11,1\n12,2");
  await page.getByRole("heading", { name: "dropped.csv" }).waitFor();
  expect(await page.getByRole("list", { name: "Warnings" }).textContent()).toMatch(/dose.*l\.5/);
  await field(page, "Type of dose").selectOption("Number");
  await page.locator(".preview").getByText("1 to 12, 1 missing").waitFor();

  await field(page, "Type of dose").selectOption("Automatic");
  await page.locator(".preview").getByText("needs attention").waitFor();

  await page.getByRole("button", { name: /^Return to it.*pasted/ }).click();
  await settled(page);
  expect((await rowOf(page, "coefficients", "warm"))[0]).toBe("2.503");
});

test("a suspect code has a button, and a column has missing codes of its own", async () => {
  const rows = rowsOf("wine").map((row, i) => (i === 5 ? row.with(1, "999") : row));
  const page = await visit();
  await begin(page, csvFile("wine.csv", rows.join("\n")), "An ordered rating");
  expect(await page.getByRole("list", { name: "Warnings" }).textContent()).not.toContain(
    '"missing"',
  );
  await button(page, "Treat 999 as missing in response").click();
  await page.locator(".preview").getByText("12 to 90, 1 missing").waitFor();
  expect(await field(page, "Missing codes of response").inputValue()).toBe("999");

  // The click on Fit is the first thing after the typing.
  await field(page, "Formula").fill("rating ~ response + judge");
  await field(page, "Missing codes of judge").pressSequentially("9");
  await fitModel(page);
  expect(await page.locator(".facts").textContent()).toContain("Observations63");
});
