import { fit, predict, prepare, readTable, summary } from "ogive";
import { describe, expect, test } from "vitest";
import { ROUTES, veteran } from "../module/support.js";
import { cellsOf, columnOf, failureOf } from "./support.js";

const FILE = `Clinic list
id,age,sex,pain,born,seen
1,34,M,none,1980-05-01,2020-01-10
2,999,f,mild,1950-02-03,2020-03-01
3,50,F,severe,1970-12-31,2021-06-30
4,,m,mild,1990-01-01,
5,65,F,refused,1955-07-07,2019-12-31
6,71,M,none,1949-01-01,2020-12-31
`;
const clinic = await readTable(FILE);

const coded = {
  rowCount: 4,
  columns: [
    {
      name: "health",
      type: "text",
      codes: Int32Array.of(0, 1, 2, 3),
      labels: ["poor", "fair", "good", "no answer"],
      numberCodes: [1, 2, 3, 9],
      ordered: true,
    },
  ],
};

describe.each(ROUTES)("%s", (_, call) => {
  test("keep counts what it removes, and rows keep the file's numbers", async () => {
    const table = await prepare(clinic, [{ keep: "age >= 50" }, { keep: 'sex != "f"' }], call);
    expect([...table.rowNumbers]).toEqual([5, 7, 8]);
    expect(table.steps).toMatchObject([
      { kind: "keep", rowsBefore: 6, removed: 2, undecided: 1, rowCount: 4, reads: ["age"] },
      { rowsBefore: 4, removed: 1, undecided: 0, added: 0, rowCount: 3 },
    ]);
    expect(columnOf(table, "sex").labels.toSorted()).toEqual(["F", "M"]);
  });

  test("derive makes numbers, categories and dates, with gaps where its inputs have them", async () => {
    const steps = [
      { derive: "old", as: 'ifelse(age > 60, "yes", "no")' },
      { derive: "end", as: 'pmin(seen, as.Date("2020-12-31"))' },
      { derive: "days", as: "end - born" },
      { derive: "group", as: "factor(id %% 2)" },
      { derive: "age", as: "age / 10" },
    ];
    const table = await prepare(clinic, steps, call);
    expect(cellsOf(table, "old")).toEqual(["no", "yes", "no", null, "yes", "yes"]);
    expect(cellsOf(table, "days")).toEqual([14498, 25594, 18263, null, 23553, 26297]);
    expect([columnOf(table, "end").date, columnOf(table, "days").date]).toEqual([true, undefined]);
    expect(cellsOf(table, "group")).toEqual(["1", "0", "1", "0", "1", "0"]);
    expect(cellsOf(table, "age")).toEqual([3.4, 99.9, 5, null, 6.5, 7.1]);
  });
});

test("a later message names the row of the file", async () => {
  const steps = [{ keep: "id > 2" }, { derive: "x", as: "log(age - 60)" }];
  expect((await failureOf(clinic, steps)).message).toMatch(/^Step 2 \(derive\): .* in row 5\./);
  const table = await prepare(veteran, [
    { keep: "time > 100" },
    { derive: "time", as: "ifelse(time == 411, -1, time)" },
  ]);
  await expect(fit(table, { model: "cox", formula: "Surv(time, status) ~ karno" })).rejects.toThrow(
    /row 3\b/,
  );
});

test("recode merges levels, keeps their order, and can make numbers or categories", async () => {
  const table = await prepare(clinic, [
    { recode: "sex", to: { m: "M", f: "F" } },
    { recode: "pain", to: { none: 0, mild: 1, severe: 2, refused: null }, into: "score" },
    { recode: "score", to: { 2: "some", 0: "without", 1: "some" }, into: "any" },
  ]);
  expect(cellsOf(table, "sex")).toEqual(["M", "F", "F", "M", "F", "M"]);
  expect(cellsOf(table, "score")).toEqual([0, 1, 2, 1, null, 0]);
  expect(columnOf(table, "any")).toMatchObject({ labels: ["without", "some"], ordered: true });
  expect(table.steps.map(({ changed }) => changed)).toEqual([2, 6, 5]);
});

test("the warning of two spellings lasts until they are merged", async () => {
  const warns = async (to) =>
    (await prepare(clinic, [{ recode: "sex", to }])).warnings.some(
      ({ code }) => code === "similar-labels",
    );
  expect([await warns({ m: "M" }), await warns({ m: "M", f: "F" })]).toEqual([true, false]);
});

test("recode swaps values in one go", async () => {
  const table = await prepare({ x: [1, 2, 3] }, [{ recode: "x", to: { 1: 3, 3: 1 } }]);
  expect(cellsOf(table, "x")).toEqual([3, 2, 1]);
});

test("a file's codes name its labels, and last until levels are merged", async () => {
  const marked = await prepare(coded, [{ missing: "health", codes: [9] }, { keep: "health >= 2" }]);
  expect(columnOf(marked, "health")).toMatchObject({
    labels: ["fair", "good"],
    numberCodes: [2, 3],
  });
  const merged = await prepare(coded, [{ recode: "health", to: { 2: "good" } }]);
  expect(cellsOf(merged, "health")).toEqual(["poor", "good", "good", "no answer"]);
  expect(columnOf(merged, "health").numberCodes).toBeUndefined();
  const twice = [{ recode: "health", to: { 2: "good", fair: "poor" } }];
  expect((await failureOf(coded, twice)).code).toBe("ambiguous");
});

test("band says on which side a cut falls", async () => {
  const table = await prepare(clinic, [
    { missing: "age", codes: [999] },
    { band: "age", at: [50, 65], into: "left" },
    { band: "age", at: [50, 65], right: true, into: "right" },
  ]);
  const [low, high] = ["under 50", "65 and over"];
  expect(cellsOf(table, "left")).toEqual([low, null, "50 to under 65", null, high, high]);
  expect(cellsOf(table, "right")).toEqual([
    ...["up to 50", null, "up to 50", null],
    ...["over 50 to 65", "over 65"],
  ]);
  const rounded = await prepare({ x: [0.1 + 0.2, 1] }, [{ band: "x", at: [0.3], right: true }]);
  expect(cellsOf(rounded, "x")).toEqual(["up to 0.3", "over 0.3"]);
});

test("words among numbers leave numbers once they are marked missing", async () => {
  const data = { stage: ["1", "2", "lost", "1", "lost", "2", "lost"] };
  const table = await prepare(data, [{ missing: "stage", codes: ["lost"] }]);
  expect(cellsOf(table, "stage")).toEqual([1, 2, null, 1, null, 2, null]);
});

test("a suspect code is warned of through a derived column, until it is marked", async () => {
  const rows = Array.from({ length: 40 }, (_, i) => [1 + (i % 3), i ? 20 + i : 999].join());
  const given = await readTable(["y,age", ...rows].join("\n"));
  const decades = { derive: "decades", as: "log(age / 10)" };
  const warningsAfter = async (steps) =>
    (await fit(await prepare(given, steps), { model: "ordinal", formula: "y ~ decades" })).warnings
      .map(({ message }) => message)
      .join();
  expect(await warningsAfter([decades])).toContain('"age" has 999');
  expect(await warningsAfter([{ missing: "age", codes: [999] }, decades])).not.toContain("999");
});

test("a value that matches no row is warned of", async () => {
  const steps = [{ recode: "sex", to: { male: "M" } }, { keep: 'pain != "None"' }];
  const warnings = (await prepare(clinic, steps)).warnings.filter(({ step }) => step);
  expect(warnings.map(({ message }) => message)).toEqual([
    expect.stringContaining('no value "male"'),
    expect.stringContaining('no value "None"'),
    expect.stringContaining('has "refused"'),
  ]);
});

test("labels and units go with a fit", async () => {
  const table = await prepare(veteran, [
    { label: "karno", as: "Karnofsky score", unit: "points" },
    { label: "trt", as: "Treatment" },
  ]);
  const model = await fit(table, { model: "cox", formula: "Surv(time, status) ~ karno" });
  expect(model.columnLabels).toEqual({ karno: { label: "Karnofsky score", unit: "points" } });
  expect(summary(model)).toContain("karno: Karnofsky score (points)");
  expect((await predict(model, [{ karno: 50 }], { times: [30] })).estimate).toHaveLength(1);
});

test.each([
  [{ keep: "age > 2000" }, "no-variation", /No row is kept: age > 2000 .* row 3/],
  [{ keep: 'sex == "male"' }, "no-variation", /no value "male"/],
  [{ keep: "age" }, "bad-value", /"age" must be true or false, but is 34 in row 3/],
  [{ keep: "age = 3" }, "bad-formula", /expression .* write == to compare/],
  [{ keep: "aeg > 3" }, "unknown-column", /Did you mean "age"/],
  [{ keep: "process.exit(1)" }, "bad-formula", /cannot be used/],
  [{ keep: 'seen > as.Date("2020-02-30")' }, "bad-formula", /real date/],
  [{ derive: "x" }, "bad-option", /"as" must be/],
  [{ derive: "x", as: "1", into: "y" }, "bad-option", /"into" has no meaning/],
  [{ keep: "id > 1", derive: "x" }, "bad-option", /exactly one/],
  [null, "bad-option", /exactly one/],
  [{ band: "sex", at: [1] }, "bad-value", /"sex" must hold numbers.*"M" in row 3/],
  [{ band: "age", at: [60, 50] }, "bad-option", /increasing/],
  [{ band: "age", at: [50], labels: ["young"] }, "bad-option", /2 bands/],
  [{ missing: "weight", codes: [0] }, "unknown-column", /"weight"/],
  [{ label: "age" }, "bad-option", /label/],
])("refuses %j and leaves the table as it was", async (step, code, message) => {
  const before = structuredClone(clinic);
  const error = await failureOf(clinic, [{ missing: "id", codes: [6] }, step]);
  expect([error.code, error.message]).toEqual([code, expect.stringMatching(message)]);
  expect(error.message).toMatch(/^Step 2\b/);
  expect(clinic).toEqual(before);
});

test("can be cancelled", async () => {
  const signal = AbortSignal.abort();
  await expect(prepare(clinic, [{ keep: "id > 1" }], { signal })).rejects.toBe(signal.reason);
});
