import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { allowed } from "ogive";
import { expect, test } from "vitest";
import { methodsFor, warningsOf } from "../../web/article/contents.ts";
import { EMPTY, editDraft, removeModel, setReading } from "../../web/document/analysis.ts";
import { tickPredictor, typeFormula } from "../../web/document/draft-edits.ts";
import { readLink, writeLink } from "../../web/document/link.ts";
import { criteria } from "../../web/exhibits/comparison.ts";
import { scriptOf } from "../../web/exports/script.ts";
import { modelToHandOn } from "../../web/session/handing-on.ts";
import { openAnalysis, openFile, openLink, replaceFile } from "../../web/session/opening.ts";
import { remediesFor } from "../../web/session/remedies.ts";
import { comparedIn, differencesOf, refitOnSameRows } from "../../web/session/same-rows.ts";
import { Session } from "../../web/session/session.ts";
import { hasWork } from "../../web/session/state.ts";
import { fileOf, sessionWith, slopeOf } from "./support.js";

const wine = { model: "ordinal", formula: "rating ~ temp" };
const lung = { model: "cox", formula: "Surv(time, status) ~ age" };
const codesOf = (result) => warningsOf(result).map(({ code }) => code);

test("every kind of edit can be undone and redone, and a run of typing is one step", async () => {
  const user = await sessionWith("wine", wine);
  const { session } = user;
  const { fit } = await user.fit();
  for (const formula of ["rating ~ r", "rating ~ response"])
    session.edit({ label: "the typing", isTyping: true }, editDraft(typeFormula(formula)));
  await user.edit(setReading({ missing: ["36"] }), removeModel(1));
  expect((await user.fit()).id).toBe(2);

  for (let i = 0; i < 4; i++) session.undo();
  await session.idle();
  expect(session.state.form.spec).toEqual(wine);
  expect(session.state.results.map((one) => one.fit)).toEqual([fit]);
  expect(session.state.dataset.options).toEqual({});
  for (let i = 0; i < 4; i++) session.redo();
  await session.idle();
  expect(session.state.results.map((one) => [one.id, one.fit.nobs])).toEqual([[2, 70]]);
});

test("opening other files, or the first screen, sets each analysis aside with its history", async () => {
  const user = await sessionWith("wine", wine);
  const { session } = user;
  await user.fit();
  await openFile(session, fileOf("lung"));
  await user.answer("time");
  await openFile(session, fileOf("veteran"));
  await user.answer("time");
  await openAnalysis(session, EMPTY);
  const { shelf } = session.state;
  expect(shelf.map(({ history }) => history.present.file.name)).toEqual([
    "veteran.csv",
    "lung.csv",
    "wine.csv",
  ]);
  expect(shelf.every(hasWork)).toBe(true);
  await session.open("Reading", () => shelf[2]);
  expect([session.state.results.length, session.state.shelf.length]).toEqual([1, 2]);
  session.undo();
  expect(session.state.results).toEqual([]);
});

test("a fit that is asked for during a change of reading waits for it", async () => {
  const user = await sessionWith("wine", { ...wine, formula: "rating ~ response" });
  user.session.edit("a mark", setReading({ missing: ["36"] }));
  user.session.edit("a type", setReading({ types: { judge: "text" } }));
  const { fit, recipe } = await user.fit();
  expect([fit.nobs, recipe.reading]).toEqual([70, { missing: ["36"], types: { judge: "text" } }]);
});

test("a reading that fails keeps the data on show, and fits nothing", async () => {
  const user = await sessionWith("wine", wine);
  const { failure, dataset } = await user.edit(setReading({ headerRow: 500 }));
  expect([failure.isRereading, dataset.table.rowCount]).toEqual([true, 72]);
  await user.session.fit();
  expect(user.session.state.analysis.models).toEqual([]);
  user.session.undo();
  expect((await user.fit()).fit.nobs).toBe(72);
});

test("a link holds the reading, and says when it is given other data", async () => {
  const user = await sessionWith("wine", { ...wine, formula: "rating ~ response" });
  await user.edit(setReading({ missing: ["36"], missingByColumn: { rating: ["5"] } }));
  const sent = await user.fit();
  const session = new Session();
  await openLink(session, readLink(writeLink(await modelToHandOn(sent))));
  await openFile(session, fileOf("wine"));
  expect(session.state.results[0].fit.coefficients).toEqual(sent.fit.coefficients);
  expect(codesOf(session.state.results[0])).not.toContain("other-data");

  const text = await fileOf("wine").text();
  for (const [changed, isOther] of [
    [text.replace("3,48,", "3,49,"), true],
    [`${text.trim()}\n1,20,cold,no,9`, true],
    [text.replaceAll("cold", "cool").replaceAll(",", ";"), false],
  ]) {
    await replaceFile(session, new File([changed], "other.csv"));
    await session.idle();
    expect(codesOf(session.state.results[0]).includes("other-data")).toBe(isOther);
  }
});

test("a link that is cut short anywhere in its model says so", () => {
  const spec = { model: "ordinal", formula: "`a & b` ~ x", levels: { x: ['"[\n#', "é, +"] } };
  const model = { spec, recipe: { reading: { missing: ["9"] }, steps: [] }, fingerprint: "0a" };
  const link = writeLink({ example: "wine", ...model });
  expect(readLink(link)).toEqual({ example: "wine", ...model });
  for (let end = link.indexOf("&read"); end < link.length; end++)
    expect(() => readLink(link.slice(0, end))).toThrow("cut short");
  expect(() => readLink('#spec={"model":"x","formula":"y ~ 1"}')).toThrow("no model named “x”");
});

test("Compare says when models saw other rows or values, and refits them on the same", async () => {
  const user = await sessionWith("lung", lung);
  const { session } = user;
  await user.fit();
  await user.draft(tickPredictor("wt.loss", true));
  await user.fit();
  expect(differencesOf(comparedIn(session.state))).toEqual([
    expect.stringContaining("228 in Model 1 and 214 in Model 2"),
  ]);
  await user.edit(refitOnSameRows(comparedIn(session.state), session.state.dataset));
  const same = comparedIn(session.state);
  expect(same.map(({ id, fit }) => [id, fit.nobs])).toEqual([
    [3, 214],
    [4, 214],
  ]);
  expect(differencesOf(same)).toEqual([]);
  expect(
    (await criteria(same.map(({ fit }) => ({ name: "", fit })))).grid.rows[1].cells.at(-2),
  ).toBe("1");
  expect(methodsFor(same[0])).toMatch(/^We kept the 214 of 228 rows that had a value for wt.loss/);

  const script = `${await scriptOf(same[0])}console.log(model.coefficients[0].estimate);`;
  const cwd = fileURLToPath(new URL("../../public/examples", import.meta.url));
  const output = execFileSync(process.execPath, ["--input-type=module"], { input: script, cwd });
  expect(Number(String(output).trim().split("\n").at(-1))).toBe(slopeOf(same[0], "age").estimate);

  await user.edit(setReading({ types: { sex: "text" } }));
  const untouched = await user.fit();
  expect(differencesOf([same[1], untouched])).toEqual([]);
  await user.edit(setReading({ missing: ["74"] }));
  expect(differencesOf([same[1], await user.fit()])[0]).toMatch(
    /^Model 6 read the file differently from Model 4/,
  );
});

/** Nobody in group c has the event, and all of them are in the top category. */
function separatedFile() {
  const rows = Array.from({ length: 90 }, (_, i) => {
    const g = "abc"[i % 3];
    return [
      g === "c" ? 3 : 1 + (((i * 7) % 11) % 3),
      1 + ((i * 5) % 13),
      g === "c" ? 0 : Number(i % 4 > 0),
      g,
      (i * 3) % 7,
      i % 10,
    ];
  });
  return new File([["y,t,d,g,x,id", ...rows].join("\n")], "separated.csv");
}

test.each([
  { model: "ordinal", formula: "y ~ g + x" },
  { model: "ordinal", formula: "y ~ g + x", scale: "~ x" },
  { model: "ordinal", formula: "y ~ g + x", cluster: "id" },
  { model: "ordinal", formula: "y ~ g + x", method: "elr" },
  { model: "ordinal", formula: "y ~ g + x + (1 | id)" },
  { model: "multinomial", formula: "y ~ g + x" },
  { model: "cox", formula: "Surv(t, d) ~ g + x" },
  { model: "survival", formula: "Surv(t, d) ~ g + x", baseline: "weibull" },
  { model: "discrete-hazard", formula: "Surv(t, d) ~ g + x" },
  { model: "censored", formula: "Surv(t, d) ~ g + x" },
])("every remedy for separation ends it: %j", async (spec) => {
  const user = await sessionWith(separatedFile(), spec);
  const result = await user.fit();
  expect(codesOf(result)).toContain("separation");
  const remedies = await remediesFor(result);
  expect(remedies.at(-1).label).toBe("Fit again without g");
  for (const remedy of remedies) {
    await user.session.fitModel({ spec: remedy.spec, recipe: result.recipe });
    expect(user.session.state.failure, remedy.label).toBeUndefined();
    expect(user.session.state.results.at(-1).fit.converged, remedy.label).toBe(true);
  }
  const { options } = await allowed({ ...spec, method: undefined });
  expect(remedies.some(({ label }) => label.includes("Firth"))).toBe(
    options.penalty.values.includes("firth"),
  );
});

test("an open end of an interval is no gap, so a refit on the same rows keeps it", async () => {
  const user = await sessionWith("cosmesis", {
    model: "survival",
    formula: "Interval(lower, upper) ~ chemo",
  });
  const { fit } = await user.fit();
  const { results, dataset } = user.session.state;
  const { results: after } = await user.edit(refitOnSameRows(results, dataset));
  expect(after.map((one) => one.fit)).toEqual([fit]);
});
