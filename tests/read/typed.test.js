import { describe, expect, test } from "vitest";
import { SAS_COLUMNS, sasDataSet } from "./sas-writer.js";
import { contents, days, fixture, read, readTable, warningsOf } from "./support.js";

const PLAIN = {
  dose: [61.5, null, -80.25, 1e6, 0.1],
  city: ["Zürich", null, "Oslo", "a rather longer name", "Oslo"],
  seen: [days("2020-04-03"), -3654, null, 0, days("2024-02-29")],
  stamp: [days("2020-04-03") + 0.5, null, null, null, 0.25],
};
const FACTORS = {
  pain: ["bad", "none", null, "mild", "none"],
  arm: ["drug", "placebo", "drug", null, "drug"],
  site: ["low", "high", "mid", "low", "high"],
};
const RICH = {
  ...PLAIN,
  ...FACTORS,
  id: [1, 2, 3, 4, 5],
  ok: ["true", "false", null, "true", "true"],
  big: ["9007199254740993", "-1", null, "4", "5"],
  count: [3e9, -1, null, 4, 5],
  stay: [1.5, 2, null, 0, 30],
  agree: ["yes", "no", null, null, "yes"],
  nested: { code: "bad-value", message: expect.stringMatching(/"nested" has a list/) },
};

const byName = (table) => Object.fromEntries(table.columns.map((column) => [column.name, column]));
const refusal = (code, pattern) => ({ code, message: expect.stringMatching(pattern) });

function expectFactors({ pain, arm, site }) {
  expect(pain).toMatchObject({ labels: ["none", "mild", "bad"], ordered: true });
  expect(arm).toMatchObject({ labels: ["placebo", "drug"], ordered: true });
  // R sorted these itself, and an ordinal model must not take that for an order.
  expect(site.labels).toEqual(["high", "low", "mid"]);
  expect(site.ordered).toBeUndefined();
}

describe("SAS", () => {
  test.each(["version-5.xpt", "version-8.xpt", "haven.sas7bdat"])("%s", async (name) => {
    const table = await readTable(fixture(name));
    const more = { code: [0, null, null, null, 1 / 3], clock: [0, 90, null, 3600, 86399] };
    expect(contents(table)).toMatchObject({ ...PLAIN, ...more });
    const marks = { dose: { label: "Daily dose" }, seen: { date: true }, stamp: { date: true } };
    expect(byName(table)).toMatchObject({ ...marks, clock: { unit: "seconds" } });
    expect(table.warnings).toEqual([]);
  });

  test("version 8 has long names and labels", async () => {
    const last = (await readTable(fixture("version-8.xpt"))).columns.at(-1);
    expect(last.name).toBe("a_name_of_more_than_eight");
    expect(last.label).toBe("A label that is well over forty characters in length");
  });

  test("a library has several data sets, and padding is no row", async () => {
    const library = Buffer.concat([fixture("narrow.xpt"), fixture("version-5.xpt").subarray(240)]);
    expect((await readTable(fixture("narrow.xpt"))).detected.sheet).toBe("NARROW");
    const table = await readTable(library);
    expect(contents(table)).toEqual({ x: [1, 0, null] });
    expect(warningsOf(table)).toMatch(/For "TRIAL", set the "sheet" option/);
    expect(await read(library, { sheet: "trial" })).toMatchObject(PLAIN);
  });

  const layouts = [undefined, "char", "binary"].flatMap((compression) =>
    [4, 8].flatMap((word) => [false, true].map((bigEndian) => ({ compression, word, bigEndian }))),
  );
  test.each(layouts)("a data set of %j, with and without deleted rows", async (layout) => {
    for (const deleted of [[], [1, 8, 12, 39]]) {
      const kept = ({ cells }) => cells.filter((_, row) => !deleted.includes(row));
      const [dose, short, seen, note] = SAS_COLUMNS.map(kept);
      const table = await readTable(sasDataSet(SAS_COLUMNS, { ...layout, deleted }));
      expect(contents(table)).toEqual({
        dose,
        short,
        seen: seen.map((day) => day - 3653),
        note: note.map((cell) => cell.replaceAll("\0", "")),
      });
      expect(table.columns[0].label).toBe("Daily dose");
    }
  });
});

describe("R", () => {
  test.each(["gzip.rds", "bzip2.rds", "xz.rds", "plain.rds", "ascii.rds"])("%s", async (name) => {
    const table = await readTable(fixture(name));
    // Text has no way to write the bits of a 64-bit integer.
    const { big, count, ...inAnyForm } = RICH;
    expect(contents(table)).toMatchObject(name === "ascii.rds" ? inAnyForm : RICH);
    const columns = byName(table);
    expectFactors(columns);
    expect(columns).toMatchObject({ dose: { label: "Daily dose" }, stay: { unit: "days" } });
    expect(columns.agree.numberCodes).toEqual([1, 2]);
  });

  test("a workspace's data frames are found among its functions and models", async () => {
    const file = fixture("workspace.RData");
    const table = await readTable(file);
    expect(contents(table)).toEqual(RICH);
    expect(table.detected.sheets).toEqual(["rich", "both$first", "both$second"]);
    expect(await read(file, { sheet: "both$second" })).toEqual({
      g: ["é", "ü"],
      n: [1.5, 2],
      x: [1, 2],
    });
    await expect(read(file, { sheet: "poor" })).rejects.toMatchObject(
      refusal("bad-option", /"rich"/),
    );
  });

  test("a matrix is a table, and a call is not", async () => {
    expect(await read(fixture("matrix.rds"))).toEqual({ a: [1, 2], b: [3, 4] });
    await expect(read(fixture("no-table.rds"))).rejects.toMatchObject(
      refusal("unreadable", /no data frame/),
    );
  });

  test("a factor obeys the options", async () => {
    const options = { missing: { pain: ["mild"] }, types: { arm: "number", seen: "text" } };
    const { pain, arm, seen } = await read(fixture("plain.rds"), options);
    expect(pain).toEqual(["bad", "none", null, null, "none"]);
    expect(arm).toEqual([null, null, null, null, null]);
    expect(seen[0]).toBe("2020-04-03");
  });
});

describe("Parquet and Arrow", () => {
  test.each([
    ...["snappy", "gzip", "zstd", "brotli", "lz4"].map((method) => `${method}.parquet`),
    ...["uncompressed", "lz4", "zstd"].map((method) => `${method}.arrow`),
    "stream.arrows",
  ])("%s", async (name) => {
    // One byte in, nothing is aligned.
    const table = await readTable(Buffer.concat([Buffer.of(0), fixture(name)]).subarray(1));
    expect(contents(table)).toEqual(RICH);
    const columns = byName(table);
    expectFactors(columns);
    expect(columns).toMatchObject({ dose: { label: "Daily dose" }, stamp: { date: true } });
    expect(warningsOf(table)).toMatch(/"stay" has durations/);
  });

  test("nanoparquet's factors", async () => {
    const table = await readTable(fixture("nano.parquet"));
    expect(contents(table)).toEqual({ ...PLAIN, ...FACTORS });
    expectFactors(byName(table));
  });

  test("an LZ4 block may repeat the one before", async () => {
    const { x } = await read(fixture("linked-blocks.arrow"));
    expect(x.join("")).toBe("123".repeat(9000));
  });
});

test("SPSS portable", async () => {
  const file = fixture("pspp.por");
  const expected = {
    DOSE: PLAIN.dose,
    CITY: ["Bern", ...PLAIN.city.slice(1)],
    SEEN: PLAIN.seen,
    STAMP: PLAIN.stamp,
    AGREE: RICH.agree,
    SEX: ["female", "male", null, "female", "male"],
  };
  expect(await read(file)).toEqual(expected);
  const trimmed = Buffer.from(file.toString("latin1").replace(/ *\r\n/g, "\n"), "latin1");
  expect(await read(trimmed)).toEqual(expected);
});

test.each([
  "version-5.xpt",
  "haven.sas7bdat",
  "plain.rds",
  "bzip2.rds",
  "xz.rds",
  "pspp.por",
  "snappy.parquet",
  "lz4.arrow",
  "stream.arrows",
])("%s is refused when it is cut short", async (name) => {
  await expect(read(fixture(name).subarray(0, -100))).rejects.toMatchObject(
    refusal("unreadable", /damaged/),
  );
});
