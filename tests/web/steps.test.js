import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { summary } from "ogive";
import { expect, test } from "vitest";
import { contentOf, methodsFor } from "../../web/article/contents.ts";
import { setDraft, setJoined, setSteps } from "../../web/document/analysis.ts";
import { draftOf } from "../../web/document/draft.ts";
import { readLink, writeLink } from "../../web/document/link.ts";
import { writeSaved } from "../../web/document/saved.ts";
import { coefficients } from "../../web/exhibits/coefficients.ts";
import { codeInR, codeInStata } from "../../web/exports/code/index.ts";
import { scriptOf } from "../../web/exports/script.ts";
import { conditionsIn, testOf } from "../../web/model/conditions.ts";
import { timeOf } from "../../web/reading/outcome.ts";
import { analysisToHandOn, hasOtherData, modelToHandOn } from "../../web/session/handing-on.ts";
import { openFile, openLink } from "../../web/session/opening.ts";
import { differencesOf } from "../../web/session/same-rows.ts";
import { Session } from "../../web/session/session.ts";
import { root } from "../module/support.js";
import { fileOf, sessionWith } from "./support.js";

const KINDS = "celltype,kind\nsquamous,other\nsmallcell,small\nadeno,other\nlarge,other\n";
const kinds = (text = KINDS) => new File([text], "kinds.csv");
const STEPS = [
  { keep: "karno >= 30" },
  { recode: "trt", to: { 1: "private word" } },
  { derive: "years", as: "time / 365.25" },
  { label: "years", as: "Follow-up", unit: "years" },
  { label: "karno", as: "Karnofsky score", unit: "points" },
  { join: "kinds.csv", by: "celltype" },
];
const SPEC = { model: "cox", formula: "Surv(years, status) ~ karno + kind" };

async function study() {
  const user = await sessionWith("veteran");
  await user.edit(setJoined("kinds.csv", kinds()), setSteps(STEPS), setDraft(draftOf(SPEC)));
  return { ...user, result: await user.fit() };
}

async function reopened(...files) {
  const session = new Session();
  for (const file of files) await openFile(session, new File([file], file.name ?? "a.json"));
  await session.idle();
  return session;
}

test("a fit shows its labels, and its methods tell of the steps that it depends on", async () => {
  const { result } = await study();
  const { grid } = await contentOf(coefficients, result);
  expect([grid.rows[0].cells[0], timeOf(result.fit)]).toEqual([
    "Karnofsky score (points)",
    "Follow-up (years)",
  ]);
  expect(methodsFor(result)).toMatch(
    /^We kept the 129 of 137 rows where karno >= 30\. We computed years as time \/ 365\.25\. We joined kinds\.csv by celltype\. /,
  );
});

test("undoing a step brings back the table, and leaves a fitted model alone", async () => {
  const { session, edit, result } = await study();
  expect((await edit(setSteps(STEPS.slice(1)))).dataset.table.rowCount).toBe(137);
  expect(session.state.results[0].fit).toBe(result.fit);
  session.undo();
  await session.idle();
  expect(session.state.dataset.table.rowCount).toBe(129);
});

test("a step that fails is shown where it stands, and nothing is fitted past it", async () => {
  const { session, edit } = await sessionWith("wine", {
    model: "ordinal",
    formula: "rating ~ temp",
  });
  const { dataset, failure } = await edit(setSteps([{ keep: "judge > 1" }, { keep: "gone > 1" }]));
  expect([dataset.stages.length, dataset.halt.code, failure]).toEqual([
    2,
    "unknown-column",
    undefined,
  ]);
  await session.fit();
  expect(session.state.results).toEqual([]);
  expect(session.state.failure.message).toContain("Step 2 (keep)");
});

test("a saved analysis holds the steps and the second file", async () => {
  const { session, result } = await study();
  const { state } = await reopened(await writeSaved(session.state.analysis));
  expect(state.analysis.recipe.steps).toEqual(STEPS);
  expect(state.results[0].fit.logLik).toBe(result.fit.logLik);
});

test("what is handed on has neither file, nor a step that no model needs", async () => {
  const { session, result } = await study();
  const saved = await writeSaved(await analysisToHandOn(session.state));
  const texts = [
    await saved.text(),
    writeLink(await modelToHandOn(result)),
    await scriptOf(result),
    await codeInR(result, session.state.analysis.joined),
    await codeInStata(result, session.state.analysis.joined),
  ];
  for (const text of texts) {
    expect(text).toContain("365.25");
    expect(text).not.toMatch(/private|smallcell|"joined"/);
  }

  const other = await reopened(saved, fileOf("veteran"));
  expect(other.state.faults.get(1).message).toContain("kinds.csv");
  const supply = async (file) => {
    other.edit("the file", setJoined("kinds.csv", file));
    await other.idle();
    return other.state.results[0];
  };
  expect(hasOtherData(await supply(kinds(KINDS.replace("large,other", "large,small"))))).toBe(true);
  const same = await supply(kinds());
  expect([same.fit.logLik, hasOtherData(same)]).toEqual([result.fit.logLik, false]);
});

test("a link brings its steps to the Data tab", async () => {
  const user = await sessionWith("veteran");
  const spec = { model: "cox", formula: "Surv(years, status) ~ karno" };
  await user.edit(setSteps(STEPS.slice(0, 3)), setDraft(draftOf(spec)));
  const result = await user.fit();
  const { id: _, ...model } = await modelToHandOn(result);
  const session = new Session();
  await openLink(session, readLink(writeLink(model)));
  await openFile(session, fileOf("veteran"));
  expect(session.state.analysis.recipe.steps).toEqual([STEPS[0], STEPS[2]]);
  expect(session.state.results[0].fit.logLik).toBe(result.fit.logLik);
});

test("the script makes the same fit", async () => {
  const { result } = await study();
  const cwd = mkdtempSync(join(tmpdir(), "ogive-script-"));
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(root, join(cwd, "node_modules/ogive"));
  writeFileSync(join(cwd, "kinds.csv"), KINDS);
  writeFileSync(join(cwd, "veteran.csv"), await fileOf("veteran").text());
  writeFileSync(join(cwd, "fit.mjs"), await scriptOf(result));
  const { stdout } = spawnSync(process.execPath, ["fit.mjs"], { cwd, encoding: "utf8" });
  expect(stdout).toBe(`${summary(result.fit)}\n`);
});

test("Compare says when a column was prepared in two ways", async () => {
  const user = await sessionWith("wine", { model: "ordinal", formula: "rating ~ judge" });
  const plain = await user.fit();
  await user.edit(setSteps([{ derive: "other", as: "1" }]));
  expect(differencesOf([plain, await user.fit()])).toEqual([]);
  await user.edit(setSteps([{ derive: "judge", as: "judge %% 2" }]));
  expect(differencesOf([plain, await user.fit()]).join()).toContain(
    "prepared the data differently",
  );
});

test("menus edit a simple test, and leave any other to be typed", () => {
  const simple = 'age >= -4.5 & `my arm` != "A & B" & !is.na(x) & day < as.Date("2020-01-01")';
  expect(testOf(conditionsIn(simple))).toBe(simple);
  for (const test of ["a == 1 | b == 2", "a > b", "a == 1 & b == 2 | c == 3", "!(a == 1)", "a &"])
    expect(conditionsIn(test)).toBeUndefined();
});
