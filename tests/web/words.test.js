import { allowed, fit, readTable } from "ogive";
import { expect, test } from "vitest";
import { EXAMPLES } from "../../web/data/examples.ts";
import { inFormWords, inReadingWords } from "../../web/families/form-words.ts";
import { subjectOf, tableOf } from "./support.js";

const survival = { model: "survival", formula: "Surv(t, d) ~ x" };

test.each([
  ['Order them in the option "levels".', "Order them in the list of categories."],
  [
    'Group the times with "breaks".',
    "Group the times with “Group times into periods of” (in Advanced options).",
  ],
  ['Set "penalty" to "firth".', "Set “Penalty” (in Advanced options) to “Firth’s”."],
  [
    'Set "missing" to "model".',
    "Set “Rows with a missing predictor” (in Advanced options) to “Keep them, and model it”.",
  ],
  [
    'Method "em" needs link "logit" or "cloglog".',
    "Algorithm “EM” needs link “Proportional odds” or “Proportional hazards”.",
  ],
  ['Use model "cox".', "Use “Cox regression” (under “Time to an event”)."],
  ['Give "levels", such as { y: ["a", "b"] }.', "Give the list of categories."],
  ['Set the "headerRow" option to 0.', "Set “Row of names” (on the Data tab) to 0."],
])("%s", (message, worded) => {
  expect(inFormWords(message, survival)).toBe(worded);
});

test("the user's own names and labels stay, whatever they look like", async () => {
  const table = await readTable("t,d,time,x\n1,1,2,link\n2,1,3,step\n");
  const own = '"time" has no "link" or "step" where "x" is.';
  expect(inFormWords(own, survival, table)).toBe(own);
  expect(inFormWords('It needs the option "time".', survival, table)).toBe("It needs “Time step”.");
});

test("in a message about reading, a key is one of the Data tab's", () => {
  expect(inReadingWords('Add it to the "missing" option.')).toBe(
    "Add it to “Also missing” (on the Data tab).",
  );
});

/** A quoted word in straight quotes is one that the app did not translate. */
const leftIn = (message, own = []) =>
  [...message.matchAll(/"([\w.-]+)"/g)]
    .map(([, word]) => word)
    .filter((word) => !own.includes(word));

test("no reason that the module gives for a refusal keeps a word of the API", async () => {
  const left = new Set();
  for (const { spec } of EXAMPLES) {
    const { options, features } = await allowed(spec);
    for (const { reason = "", refused = [] } of Object.values({ ...options, ...features }))
      for (const message of [reason, ...refused.map((one) => one.reason)])
        for (const word of leftIn(inFormWords(message, spec))) left.add(`${word}: ${message}`);
  }
  expect([...left]).toEqual([]);
});

test("nor do the warnings and errors of a fit", async () => {
  const { fit: model, table } = await subjectOf("pbc-missing", {
    missing: "drop",
    maxIterations: 1,
  });
  const said = model.warnings
    .map(({ message }) => inFormWords(message, model.spec, table))
    .join(" ");
  expect(said).toContain("“Most iterations” (in Advanced options)");
  expect(leftIn(said, ["hepato", "logcopper"])).toEqual([]);

  const housing = await tableOf("housing");
  const spec = { model: "ordinal", formula: "Sat ~ Cont" };
  const error = await fit(housing, spec).catch(({ message }) =>
    inFormWords(message, spec, housing),
  );
  expect(error).toContain("the list of categories");
  expect(leftIn(error, ["Sat", "Low", "Medium", "High"])).toEqual([]);
});

test("a suspect code is to be declared for its own column, not for all", async () => {
  const table = await readTable(
    `age\n${Array.from({ length: 40 }, (_, i) => 20 + i).join("\n")}\n999`,
  );
  const said = inReadingWords(table.warnings[0].message, table);
  expect(said).toContain("“Missing codes”");
  expect(said).not.toMatch(/[{}]|Also missing/);
});
