import fc from "fast-check";
import { fit } from "ogive";
import { expect, test } from "vitest";
import { survival } from "../../web/families/survival.ts";
import {
  columnsIn,
  joinFormula,
  nameIn,
  quoteName,
  splitFormula,
} from "../../web/model/formula.ts";
import {
  addPredictor,
  hasPredictor,
  removePredictor,
  setForm,
} from "../../web/model/predictors.ts";
import {
  readDuration,
  readResponse,
  readStatus,
  responseText,
  writeDuration,
  writeStatus,
} from "../../web/model/response.ts";
import { withLevelsOf, withSetting } from "../../web/model/spec.ts";

const awkward = fc.string({ unit: fc.constantFrom(..."ab1 ._`\\\"'~+-*:(),=|?é体"), minLength: 1 });
const seeded = { seed: 1, numRuns: 300 };
const spec = (formula) => ({ model: "ordinal", formula });

test("any column name survives every role in a formula", () => {
  fc.assert(
    fc.property(awkward, awkward, (name, label) => {
      const duration = { from: name, to: label, unit: "years" };
      const args = [writeDuration(duration), writeStatus(name, label, true)];
      const formula = `${responseText({ shape: survival.shapes[0], args })} ~ z`;
      const read = readResponse(formula, survival.shapes).args;
      expect(readDuration(read[0])).toEqual(duration);
      expect(readStatus(read[1])).toEqual({ column: name, value: label });

      const added = addPredictor(spec("y ~ z"), name);
      expect(splitFormula(added.formula).terms.map(nameIn)).toEqual(["z", name]);
      expect(removePredictor(setForm(added, name, "factor"), name).formula).toBe("y ~ z");
    }),
    seeded,
  );
});

test("the module reads a quoted name as the form does", async () => {
  await fc.assert(
    fc.asyncProperty(awkward, async (name) => {
      const data = { y: [1, 2, 1, 2, 2, 1], [name]: [1, 2, 3, 4, 2, 2] };
      const { predictors } = await fit(data, spec(`y ~ ${quoteName(name)}`));
      expect(predictors.map((one) => one.name)).toEqual([name]);
    }),
    { ...seeded, numRuns: 100 },
  );
});

test("an edit keeps the terms that the form does not know", () => {
  const formula = "y ~ I(a + 1e-3) + (1 + t | id) + offset(log(n)) - 1";
  expect(joinFormula(splitFormula(formula))).toBe(formula);
  expect(addPredictor(spec(formula), "b").formula).toBe(formula.replace("(1 +", "b + (1 +"));
  expect(columnsIn('ns(age, df = 3) + I(arm == "b")')).toEqual(["age", "arm"]);
});

test("removing a column removes its interactions and keeps its partners", () => {
  expect(removePredictor(spec("y ~ a * b + c + b:c"), "b").formula).toBe("y ~ a + c");
  expect(removePredictor(spec("y ~ a"), "a").formula).toBe("y ~ 1");
});

test("a dot ticks every column that is not taken out", () => {
  const without = removePredictor(spec("y ~ ."), "id");
  expect(without.formula).toBe("y ~ . - id");
  expect([hasPredictor(without, "id"), hasPredictor(without, "x")]).toEqual([false, true]);
  expect(addPredictor(without, "id").formula).toBe("y ~ .");
});

test("settings and levels leave nothing stale behind", () => {
  const nested = withSetting(spec("y ~ a"), "spline.knots", 3);
  expect(withSetting(nested, "spline.knots", undefined)).toEqual(spec("y ~ a"));
  const levels = { a: ["p"], gone: ["q"] };
  expect(withLevelsOf({ ...spec("y ~ a"), levels }, ["a"]).levels).toEqual({ a: ["p"] });
});
