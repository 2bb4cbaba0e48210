import * as flechette from "@uwdata/flechette";
import * as apache from "apache-arrow";
import { table as arqueroTable } from "arquero";
import { fit, kaplanMeier, predict, prepare } from "ogive";
import { expect, test } from "vitest";
import { toTable } from "../../bindings/data/to-table.ts";
import { contents, days } from "./support.js";

const { columnFromArray: column } = flechette;
const written = flechette.tableToIPC(
  flechette.tableFromColumns({
    small: column([1, null, -3, 4], flechette.int8(), { maxBatchRows: 3 }),
    ...Object.fromEntries(
      Object.entries({
        unsigned: [[1, null, 4e9, 4], flechette.uint32()],
        count: [[1n, null, -(2n ** 40n), 4n], flechette.int64()],
        id: [[2n ** 53n + 1n, null, 3n, 4n], flechette.int64()],
        half: [[0.5, null, 2, 4], flechette.float16()],
        single: [[0.5, null, 2, 4], flechette.float32()],
        price: [[12.25, null, -0.5, 4], flechette.decimal(10, 2)],
        day: [[new Date("2020-04-03"), null, new Date(0), new Date(-864e5)], flechette.dateDay()],
        stamp: [[new Date(432e5), null, new Date(0), new Date(-864e5)], flechette.timestamp(2)],
        stay: [[129_600n, null, 0n, 86_400n], flechette.duration(0)],
        ok: [[true, null, false, true], flechette.bool()],
        word: [["b", null, "a", "b"], flechette.utf8()],
        packed: [["mid", null, "low", "high"], flechette.dictionary(flechette.utf8())],
        grade: [
          ["mid", null, "low", "mid"],
          flechette.dictionary(flechette.utf8(), flechette.int8(), true),
        ],
        coded: [[2.5, null, 7, 2.5], flechette.dictionary(flechette.float64())],
        list: [[[1], null, [2], [3]], flechette.list(flechette.int8())],
      }).map(([name, [cells, type]]) => [name, column(cells, type, { maxBatchRows: 3 })]),
    ),
  }),
);
const EXPECTED = {
  small: [1, null, -3, 4],
  unsigned: [1, null, 4e9, 4],
  count: [1, null, -(2 ** 40), 4],
  id: ["9007199254740993", null, "3", "4"],
  half: [0.5, null, 2, 4],
  single: [0.5, null, 2, 4],
  price: [12.25, null, -0.5, 4],
  day: [days("2020-04-03"), null, 0, -1],
  stamp: [0.5, null, 0, -1],
  stay: [1.5, null, 0, 1],
  ok: ["true", null, "false", "true"],
  word: ["b", null, "a", "b"],
  packed: ["mid", null, "low", "high"],
  grade: ["mid", null, "low", "mid"],
  coded: [2.5, null, 7, 2.5],
  list: { code: "bad-value", message: expect.stringMatching(/"list" has a list/) },
};

test.each(
  Object.entries({
    "apache-arrow": apache.tableFromIPC(written),
    flechette: flechette.tableFromIPC(written),
    "flechette with other options": flechette.tableFromIPC(written, {
      useBigInt: true,
      useDate: true,
      useDecimalInt: true,
    }),
  }),
)("every type of column from %s", (_, arrow) => {
  const table = toTable(arrow);
  expect(contents(table)).toEqual(EXPECTED);
  const named = (test) => table.columns.filter(test).map(({ name }) => name);
  expect(named((one) => one.date)).toEqual(["day", "stamp"]);
  expect(named((one) => one.ordered)).toEqual(["grade"]);
});

test("a slice keeps its own rows", () => {
  const { list, id, ...rest } = EXPECTED;
  const sliced = contents(toTable(apache.tableFromIPC(written).slice(1, 4)));
  for (const [name, cells] of Object.entries(rest))
    expect(sliced[name], name).toEqual(cells.slice(1));
});

const rows = Array.from({ length: 40 }, (_, row) => row);
const DATA = {
  id: rows,
  t: rows.map((row) => 1 + ((row * 7) % 11)),
  dead: rows.map((row) => Number(row % 3 > 0)),
  g: rows.map((row) => (row % 4 ? "b" : "a")),
};

test.each(
  Object.entries({
    "apache-arrow": apache.tableFromArrays,
    flechette: flechette.tableFromArrays,
    Arquero: (columns) => arqueroTable(columns),
  }),
)("the calls take a table of %s", async (_, from) => {
  const spec = { model: "cox", formula: "Surv(t, dead) ~ g" };
  const model = await fit(from(DATA), spec);
  expect(model).toEqual(await fit(DATA, spec));
  const options = { type: "survival", times: [3] };
  expect(await predict(model, from({ g: ["a"] }), options)).toEqual(
    await predict(model, [{ g: "a" }], options),
  );
  const { formula } = spec;
  expect(await kaplanMeier(from(DATA), { formula })).toEqual(await kaplanMeier(DATA, { formula }));
  const more = from({ id: rows, z: rows.map((row) => 2 * row) });
  const joined = await prepare(from(DATA), [{ join: "more", by: "id" }], { tables: { more } });
  expect(contents(joined).z).toEqual(rows.map((row) => 2 * row));
});

test("an Arquero table's filter and order apply", () => {
  const chosen = arqueroTable(DATA).filter("d.id < 3").orderby({ id: "-d.id" });
  expect(contents(toTable(chosen)).id).toEqual([2, 1, 0]);
});

test("columns of one name are refused only if they are used", () => {
  const twice = flechette.tableFromArrays(DATA).selectAt([0, 1, 2], ["id", "id", "dead"]);
  expect(toTable(twice, (name) => name === "dead").columns).toHaveLength(1);
  expect(() => toTable(twice)).toThrow(/several columns called "id"/);
});
