import { fit, prepare, readTable } from "ogive";
import { expect, test } from "vitest";
import { veteran } from "../module/support.js";
import { seededRandom } from "../support/random.js";
import { cellsOf, columnOf, failureOf, namesOf, reference } from "./support.js";

const wide = await readTable("sex,p1,p2,m1,m2\nF,3,,low,high\nM,1,2,,mid\n");

test("long stacks several measures, and each row keeps its number", async () => {
  const long = { pain: ["p1", "p2"], mood: ["m1", "m2"] };
  const table = await prepare(wide, [{ long, time: "month", times: [0, 6], id: "who" }]);
  expect(Object.fromEntries(namesOf(table).map((name) => [name, cellsOf(table, name)]))).toEqual({
    sex: ["F", "F", "M", "M"],
    who: [1, 1, 2, 2],
    month: [0, 6, 0, 6],
    pain: [3, null, 1, 2],
    mood: ["low", "high", null, "mid"],
  });
  expect([[...table.rowNumbers], table.steps[0].added]).toEqual([[2, 2, 3, 3], 2]);
  const { message } = await failureOf(table, [{ derive: "x", as: "log(who - 2)" }]);
  expect(message).toContain("in row 2.");
});

test("long keeps a scale's order when an occasion lacks a level", async () => {
  const column = (name, labels) => ({
    name,
    type: "text",
    labels,
    codes: Int32Array.of(0, 1),
    ordered: true,
  });
  const columns = [column("a", ["mild", "severe"]), column("b", ["none", "mild"])];
  const table = await prepare({ rowCount: 2, columns }, [{ long: { y: ["a", "b"] }, time: "t" }]);
  expect(columnOf(table, "y")).toMatchObject({ labels: ["none", "mild", "severe"], ordered: true });
});

test.each([
  [{ long: { y: ["p1", "m1"] }, time: "t" }, /"p1" holds numbers.*"m1" holds categories.*row 2/],
  [{ long: { y: ["p1", "p2"] }, time: "t", times: [1] }, /1 occasions/],
  [{ long: { y: ["p1", "p2"] }, time: "sex" }, /already a column "sex"/],
])("long refuses %j", async (step, message) => {
  expect((await failureOf(wide, [step])).message).toMatch(message);
});

test("split at times agrees with R's survSplit", async () => {
  const steps = [{ split: "time", event: "status", at: [90, 180], into: "period" }];
  const table = await prepare(veteran, steps);
  const formula = "Surv(start, time, status) ~ karno:period";
  const { logLik, coefficients } = await fit(table, { model: "cox", formula });
  expect([table.rowCount, logLik]).toEqual([225, expect.closeTo(-473.9770854, 6)]);
  expect(coefficients.map(({ estimate }) => estimate)).toEqual(
    [-0.04891549316, 0.008066131977, -0.009025429298].map((slope) => expect.closeTo(slope, 6)),
  );
});

test("a join and a split at an exposure agree with R's tmerge", async () => {
  const trial = await reference("colon-trial");
  const recurrences = await prepare(trial, [{ keep: "etype == 1 & status == 1" }]);
  const steps = [
    { keep: "etype == 2" },
    { join: "recurrences", by: "id", columns: ["time"], prefix: "recurrence_" },
    { split: "time", event: "status", at: "recurrence_time", into: "recurred" },
    { band: "age", at: [50, 70] },
  ];
  const table = await prepare(trial, steps, { tables: { recurrences } });
  expect([table.rowCount, table.steps[1].unmatched]).toEqual([1390, 461]);
  const formula = "Surv(start, time, status) ~ recurred + age";
  const { logLik, coefficients } = await fit(table, { model: "cox", formula });
  expect(logLik).toBeCloseTo(-2334.343483, 5);
  expect(coefficients[0].estimate).toBeCloseTo(3.98420409, 5);
});

test("splitting anywhere changes no fit, whatever the entries, gaps and coding", async () => {
  const { uniform } = seededRandom(5);
  const rows = Array.from({ length: 120 }, (_, i) => {
    const entry = Math.floor(4 * uniform());
    return {
      entry: i === 7 ? null : entry,
      exit: i === 9 ? null : entry + 1 + Math.floor(8 * uniform()),
      fate: i % 17 === 0 ? null : uniform() < 0.7 ? "dead" : "alive",
      onset: uniform() < 0.3 ? null : Math.floor(12 * uniform()),
      x: uniform(),
    };
  });
  const spec = { model: "cox", formula: 'Surv(entry, exit, fate == "dead") ~ x' };
  const whole = await fit(rows, spec);
  for (const at of [[2, 3, 5.5, 40], [0.1 * 3 * 10], "onset"]) {
    const step = { split: "exit", entry: "entry", event: "fate", censored: "alive", at, into: "p" };
    const pieces = await fit(await prepare(rows, [step]), spec);
    expect(pieces.nobs).toBeGreaterThan(whole.nobs);
    expect([pieces.logLik, pieces.events]).toEqual([expect.closeTo(whole.logLik, 8), whole.events]);
  }
});

test("an exposure counts from just after its start", async () => {
  const data = { t: [5, 5, 5, 5], d: [1, 1, 1, 1], on: [0, 2, 5, null] };
  const table = await prepare(data, [{ split: "t", event: "d", at: "on", into: "x", id: "id" }]);
  expect(["id", "start", "t", "d", "x"].map((name) => cellsOf(table, name))).toEqual([
    [1, 2, 2, 3, 4],
    [0, 0, 2, 0, 0],
    [5, 2, 5, 5, 5],
    [1, 0, 1, 1, 1],
    [1, 0, 1, 0, 0],
  ]);
});

test.each([
  [{ t: [3, 4], d: [1, 2] }, /"d" is 2 in row 2\. Say in "censored"/],
  [{ t: [3, 4], d: ["dead", "alive"] }, /"censored"/],
  [{ t: [3, -4], d: [1, 0] }, /"t" is -4 in row 2/],
  [{ t: [3, 4], d: [1, 0], start: [1, 1] }, /"entry"/],
  [{ t: ["2020-01-01", "2020-02-01"], d: [1, 0] }, /holds dates/],
])("split refuses %j", async (data, message) => {
  const step = { split: "t", event: "d", at: [2], into: "p" };
  expect((await failureOf(data, [step])).message).toMatch(message);
});

const people = { id: [1, 2, 3, null], site: ["a", "b", "a", "a"] };
const tables = {
  labs: "Patient,ldl\n003,4.1\n001,2.5\n,9\n009,3\n009,3.5\n",
  visits: { id: [1, 1, 2, 1], site: ["a", "b", "a", "a"], bp: [120, 130, 140, 150] },
};

test("join matches identifiers across types, and never a missing one", async () => {
  const step = { join: "labs", by: "id", on: "Patient" };
  const kept = await prepare(people, [step], { tables });
  expect(cellsOf(kept, "ldl")).toEqual([2.5, null, 4.1, null]);
  expect(kept.steps[0]).toMatchObject({ unmatched: 2, removed: 0, rowCount: 4 });
  expect(kept.warnings.at(-1).message).toContain("2 of 4 rows found no match");
  const dropped = await prepare(people, [{ ...step, unmatched: "drop" }], { tables });
  expect([[...dropped.rowNumbers], dropped.steps[0].removed]).toEqual([[1, 3], 2]);
});

test("join multiplies rows only when asked", async () => {
  const step = { join: "visits", by: ["id", "site"] };
  expect((await failureOf(people, [step], { tables })).message).toMatch(
    /repeat row 1, where "id" is 1 and "site" is "a".* rows 1 and 4/,
  );
  const table = await prepare(people, [{ ...step, many: true }], { tables });
  expect(cellsOf(table, "bp")).toEqual([120, 150, null, null, null]);
  expect(table.steps[0]).toMatchObject({ added: 1, unmatched: 3 });
});

test.each([
  [{ join: "other", by: "id" }, /"other" was not given/],
  [{ join: "labs", by: "id" }, /no column "id" in "labs"/],
  [{ join: "labs", by: "site", on: "Patient" }, /No row has a match.*row 1, where "site" is "a"/],
  [{ join: "visits", by: "id", many: true }, /already a column "site".*"prefix"/],
])("join refuses %j", async (step, message) => {
  expect((await failureOf(people, [step], { tables })).message).toMatch(message);
});
