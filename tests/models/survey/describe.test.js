import { describe } from "ogive";
import { expect, test } from "vitest";
import { close, expectRefusal } from "../../support/results.js";

const data = {
  arm: ["a", "a", "a", "a", "b", "b", "b", "b", "b", null],
  age: [1, 2, 4, 9, 3, 5, 8, 12, null, 7],
  stage: ["I", "I", "II", "III", "I", "II", "II", "III", "III", "I"],
  n: [2, 1, 1, 3, 1, 2, 1, 1, 1, 1],
};

// The figures are those of R's mean, sd, quantile, t.test, prop.test(correct = FALSE) and solve.
test("describes numbers and levels, overall and by group", async () => {
  const { count, groups, variables, warnings } = await describe(data, { by: "arm" });
  expect([count, groups]).toEqual([
    9,
    [
      { label: "a", count: 4 },
      { label: "b", count: 5 },
    ],
  ]);
  expect(warnings).toMatchObject([{ code: "rows-dropped", rows: [10] }]);
  const [age, stage] = variables;
  expect(age.groups[1]).toMatchObject({
    count: 4,
    missing: 1,
    median: 6.5,
    quartiles: [4.5, 9],
    range: [3, 12],
  });
  const { estimate, low, high } = age.groups[1].mean;
  expect([estimate, low, high, age.groups[1].sd]).toEqual(
    close([7, 0.7691201, 13.2308799, 3.91578]),
  );
  expect(age.standardisedDifference).toBeCloseTo(0.8017837, 5);
  expect([stage.levels, stage.groups[0].counts]).toEqual([
    ["I", "II", "III"],
    [2, 1, 1],
  ]);
  const share = stage.groups[1].proportions[0];
  expect([share.estimate, share.low, share.high]).toEqual(close([0.2, 0.0362241, 0.6244654]));
  expect(stage.standardisedDifference).toBeCloseTo(0.6625892, 5);
});

test("a frequency is as many rows", async () => {
  const rows = data.n.map((n, i) => ({
    n,
    arm: data.arm[i],
    age: data.age[i],
    stage: data.stage[i],
  }));
  const spec = { variables: ["age", "stage"], by: "arm", subset: "age > 1" };
  const rounded = ({ variables }) =>
    JSON.stringify(variables, (_, x) => (typeof x === "number" ? x.toFixed(9) : x));
  const repeated = rows.flatMap((row) => Array(row.n).fill(row));
  expect(rounded(await describe(rows, { ...spec, weights: "n" }))).toBe(
    rounded(await describe(repeated, spec)),
  );
});

test("0/1 columns and factor() have levels, and identifiers are left out", async () => {
  const rows = Array.from({ length: 60 }, (_, i) => ({ id: `p${i}`, ill: i % 2, grade: i % 3 }));
  const { variables, warnings } = await describe(rows);
  expect(variables).toMatchObject([
    { name: "ill", type: "factor" },
    { name: "grade", type: "number" },
  ]);
  expect(warnings[0].message).toContain('"id"');
  expect((await describe(rows, { variables: ["factor(grade)"] })).variables[0].levels).toEqual([
    "0",
    "1",
    "2",
  ]);
  await expectRefusal(describe(rows, { variables: ["id"] }), "too-large", /"id"/);
  await expectRefusal(describe(rows, { by: "id" }), "too-large", /60 groups/);
  await expectRefusal(describe(rows, { variables: ["grad"] }), "unknown-column", /"grade"/);
});

test("a group with no value has counts and nothing else", async () => {
  const { variables } = await describe(
    { g: ["a", "a", "b"], x: [2, 3, null], f: ["u", "v", null] },
    { by: "g" },
  );
  expect(variables[0].groups[1]).toMatchObject({
    count: 0,
    missing: 1,
    mean: { estimate: null },
    median: null,
  });
  expect(variables[1].groups[1].proportions[0]).toMatchObject({
    estimate: null,
    low: null,
    high: null,
  });
  expect(variables.map((one) => one.standardisedDifference)).toEqual([null, null]);
});
