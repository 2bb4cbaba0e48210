import * as XLSX from "@e965/xlsx";
import { expect, onTestFinished, test } from "vitest";
import { methodsOfReport } from "../../web/article/further-methods.ts";
import { manuscriptOf, partsOf, REPORT } from "../../web/article/manuscript.ts";
import { setPicks } from "../../web/document/analysis.ts";
import { calculatorOf, contentsOf } from "../../web/exports/calculator.ts";
import { reportOf } from "../../web/exports/report.tsx";
import { wordOf } from "../../web/exports/word/index.ts";
import { EXHIBITS } from "../../web/families/exhibit-lists.ts";
import { fileOf, sessionWith } from "./support.js";

const ODD = "</script><w:p>&\u0001";
const text = (await fileOf("veteran").text()).replaceAll("smallcell", ODD);
const user = await sessionWith(new File([text], "trial.csv"), {
  model: "cox",
  formula: "Surv(time, status) ~ karno + celltype",
});
const result = await user.fit();

async function wordText(manuscript, paint) {
  const zip = XLSX.CFB.read(Buffer.from(await (await wordOf(manuscript, paint)).arrayBuffer()), {
    type: "buffer",
  });
  return Buffer.from(XLSX.CFB.find(zip, "/word/document.xml").content).toString();
}

test("the Word file has the ticked parts, numbered afresh, as real tables and pictures", async () => {
  const only = Object.fromEntries(
    partsOf(result, []).map(({ id }) => [
      id,
      ["coefficients", "terms", "forest"].includes(id) ? "in" : "out",
    ]),
  );
  const { results } = await user.edit(setPicks(result.id, REPORT, only));
  const xml = await wordText(
    await manuscriptOf(results[0], { compared: [] }),
    async () => new Uint8Array(8),
  );
  expect(xml.match(/(Table|Figure) \d+\. /g)).toEqual(["Table 1. ", "Table 2. ", "Figure 1. "]);
  expect([/<w:tbl>/g, /<w:tblHeader/g, /<w:drawing>/g].map((tag) => xml.match(tag).length)).toEqual(
    [2, 2, 1],
  );
  expect(xml).toContain("128 events");
  expect(xml).toContain("&lt;/script&gt;&lt;w:p&gt;&amp;");
  expect(xml).not.toContain("\u0001");
});

test("an exhibit that shows rows is not offered, and stays out even if it is asked for", async () => {
  const grid = { head: ["row"], rows: [{ cells: ["a private cell"] }] };
  EXHIBITS.cox.push({
    id: "rows",
    kind: "table",
    title: "Rows",
    showsRows: true,
    build: () => ({ caption: "", numbers: [], grid }),
  });
  onTestFinished(() => EXHIBITS.cox.pop());
  const asking = { ...result, picks: { rows: {}, [REPORT]: { rows: "in" } } };
  expect(partsOf(asking, []).map(({ id }) => id)).not.toContain("rows");
  const manuscript = await manuscriptOf(asking, { compared: [] });
  const html = await reportOf(manuscript, { figure: () => "a figure" });
  expect(html).toContain("karno");
  expect(html).not.toMatch(/<\/script>|<w:p>/);
  expect(html + (await wordText(manuscript))).not.toContain("private");
});

test("a calculator keeps labels and its title as text, and refuses a time that it cannot keep", async () => {
  const subject = { fit: result.fit, table: result.dataset.table };
  const contents = await contentsOf(subject, { title: ODD, at: "30, 90; 365" });
  expect(contents.options).toEqual({ type: "cumulative", times: [30, 90, 365] });
  expect(contents.fields[0]).toMatchObject({ name: "karno", range: [10, 90] });
  const html = await (await calculatorOf(contents, { script: "", engine: new Blob([]) })).text();
  expect(html.match(/<\/script>/g)).toHaveLength(3);
  expect(JSON.parse(/id="contents">(.*?)<\/script>/s.exec(html)[1]).fields[1].choices).toContain(
    ODD,
  );
  await expect(contentsOf(subject, { at: "30 5000" })).rejects.toThrow("5000 cannot be kept");
});

test("the methods tell of the parts that are ticked, and of no others", () => {
  const ticking = (choices) => methodsOfReport({ ...result, picks: { [REPORT]: choices } });
  expect(ticking({})).toMatch(/Kaplan-Meier estimates\. Absolute.*standardised.*We used Ogive/);
  expect(ticking({})).not.toContain("subgroups");
  expect(ticking({ averages: "out", subgroups: "in" })).toMatch(/estimates\. For subgroups/);
});
