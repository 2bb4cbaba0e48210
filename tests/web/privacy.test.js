import { fit, readTable } from "ogive";
import { expect, test } from "vitest";
import { readingToHandOn } from "../../web/data/reading.ts";
import { setPicks, setReading } from "../../web/document/analysis.ts";
import { choose, setReference, typeFormula } from "../../web/document/draft-edits.ts";
import { savedText, writeSaved } from "../../web/document/saved.ts";
import { discreetMessage, offeredTable } from "../../web/embed/discretion.ts";
import { observedCounts } from "../../web/exhibits/category-checks.ts";
import { posteriorFrailties } from "../../web/exhibits/frailty.ts";
import { EXHIBITS } from "../../web/families/exhibit-lists.ts";
import { columnsUsed } from "../../web/model/columns-used.ts";
import { PRINT } from "../../web/plots/look.ts";
import { warningsToHandOn } from "../../web/reading/warnings.ts";
import { analysisToHandOn } from "../../web/session/handing-on.ts";
import { MARK, markedWine, ONE_ROW } from "../support/marked.js";
import { sessionWith, subjectOf } from "./support.js";

const file = new File([markedWine()], "wine.csv");
const options = { missing: ["-99", "Secret gone"], types: { secret_dose: "number" } };
const table = await readTable(file, options);

test.each([
  { model: "ordinal", formula: "rating ~ response" },
  { model: "multinomial", formula: "contact ~ response + temp" },
  { model: "cox", formula: "Surv(response, rating > 2) ~ temp" },
  { model: "gee", formula: "response ~ temp", cluster: "judge" },
])("no table, figure or warning of $model holds an unused column or a row", async (spec) => {
  expect(JSON.stringify(table.warnings)).toMatch(MARK);
  const subject = { table, fit: await fit(table, spec) };
  const shown = [warningsToHandOn(subject.fit, table)];
  for (const exhibit of EXHIBITS[spec.model].filter((one) => one.applies?.(subject) ?? true)) {
    if (exhibit.showsRows) continue;
    const content = await exhibit.build(subject, { replicates: "4" });
    shown.push(content, content.plot?.(PRINT));
  }
  expect(JSON.stringify(shown)).toContain("left out");
  expect(JSON.stringify(shown)).not.toMatch(MARK);
  expect(JSON.stringify(shown)).not.toMatch(ONE_ROW);
});

test("a warning about a column in use is handed on without its cells", async () => {
  const model = await fit(table, { model: "ordinal", formula: "rating ~ secret_dose" });
  const said = warningsToHandOn(model, table).map(({ message }) => message);
  expect(said).toContainEqual(expect.stringMatching(/^Column .secret_dose.*missing/));
  expect(said.join()).not.toMatch(/typo|ward|study/);
});

test("only the reading options that a model needs are handed on", async () => {
  const needs = (...names) => readingToHandOn({ file, options, source: table }, names);
  expect(await needs("rating", "response")).toEqual({ missing: ["-99"] });
  expect(await needs("rating", "temp")).toEqual({});
  expect(await needs("secret_dose")).toEqual({ types: { secret_dose: "number" } });
});

test("a column counts as used wherever the spec reads it", () => {
  const columns = [..."yabcdef"].map((name) => ({ name }));
  const used = (spec) => columnsUsed(spec, { columns }).join("");
  expect(used({ formula: "y ~ a", cluster: "b", random: { formula: "~ log(c)" } })).toBe("yabc");
  expect(used({ formula: "y ~ . - b - f", levels: { b: [1] } })).toBe("yacde");
});

test("no group of one and no row's frailty can be told", async () => {
  const counts = await observedCounts.build(
    await subjectOf("wine", { formula: "contact ~ response" }),
    {},
  );
  const sizes = counts.grid.rows.map(
    ({ cells }) => parseInt(cells[1], 10) + parseInt(cells[2], 10),
  );
  expect(Math.min(...sizes)).toBe(2);
  expect(sizes.reduce((a, b) => a + b)).toBe(72);

  const own = await subjectOf("kidney", { formula: "Surv(time, status) ~ female" });
  const { numbers } = await posteriorFrailties.build(own, {});
  expect(numbers.slice(1, 3).map(([unit]) => unit)).toEqual(["rank 1", "rank 2"]);
});

test.each([
  ["rating ~ secre_ward", "These can be used: rating and judge."],
  ["rating ~ log(response)", "Some values in “response”|Some values do not"],
])("an embedded fit's error for %s names no other column and no row", async (formula, said) => {
  const plain = await readTable(file);
  const spec = { model: "ordinal", formula };
  const error = await fit(plain, spec).catch((thrown) => thrown);
  const message = discreetMessage(error, offeredTable(plain, [spec], "judge"));
  expect(message).toMatch(new RegExp(said));
  expect(message).not.toMatch(MARK);
  expect(message).not.toMatch(ONE_ROW);
});

test("an analysis saved without its data holds no cell, and no word of another column", async () => {
  const user = await sessionWith(file, { model: "ordinal", formula: "rating ~ secret_ward" });
  await user.edit(setReading({ ...options, missingByColumn: { secret_share: ["7654321"] } }));
  await user.draft(setReference("secret_ward", ["secret a"]), choose("scale", "~ secret_ward"));
  await user.draft(typeFormula("rating ~ response"));
  await user.fit();
  await user.edit(setPicks(1, "residuals", { against: "secret_dose" }));
  expect(savedText(user.session.state.analysis)).toMatch(MARK);
  const text = await (await writeSaved(await analysisToHandOn(user.session.state))).text();
  expect(text).not.toMatch(MARK);
  expect(JSON.parse(text)).not.toHaveProperty("data");
  expect(JSON.parse(text).models[0].recipe.reading).toEqual({ missing: ["-99"] });
});
