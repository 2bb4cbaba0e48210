import { CFB, utils, write } from "@e965/xlsx";
import { describe, expect, test } from "vitest";
import { cellsOf, days, read, readTable, warningsOf } from "./support.js";

function workbook(rows, bookType = "xlsx") {
  const book = utils.book_new();
  utils.book_append_sheet(book, utils.aoa_to_sheet(rows), "Data");
  return write(book, { type: "buffer", bookType });
}

/** An .xlsx file with some of its XML replaced: { part: [old, new] }. */
function edited(rows, edits) {
  const zip = CFB.read(workbook(rows), { type: "buffer" });
  for (const [path, [old, text]] of Object.entries(edits)) {
    const xml = Buffer.from(CFB.find(zip, path).content).toString("latin1");
    expect(xml).toMatch(old);
    CFB.utils.cfb_add(zip, path, Buffer.from(xml.replace(old, text), "latin1"));
  }
  return CFB.write(zip, { type: "buffer", fileType: "zip" });
}

const SHEET = "/xl/worksheets/sheet1.xml";
const shown = (z, values) => [["x"], ...values.map((v) => [{ t: "n", v, z }])];
const builtIn = (id, values) =>
  edited(shown("d-mmm-yy", values), {
    "/xl/styles.xml": [/<numFmts.*<\/numFmts>(.*<xf numFmtId=)"\d+"/, `$1"${id}"`],
  });
const range = (from, to) => Array.from({ length: to - from + 1 }, (_, at) => from + at);
const SERIALS = [43924, 43934];
const DATES = [days("2020-04-03"), days("2020-04-13")];

async function expectColumn(bytes, cells, date, options) {
  const table = await readTable(bytes, options);
  expect(cellsOf(table.columns[0])).toEqual(cells);
  expect(table.columns[0].date).toBe(date);
  return warningsOf(table);
}

describe("formats", () => {
  test.each([...range(27, 36), ...range(50, 58), ...range(71, 75), 78, 81])(
    "built-in %d shows dates",
    (id) => expectColumn(builtIn(id, SERIALS), DATES, true),
  );

  test.each([20, 32, 33, 34, 45, 46, 47, 55, 56, 76, 79, 80])("built-in %d shows times", (id) =>
    expectColumn(builtIn(id, [0.25, 0.5]), [0.25, 0.5], undefined),
  );

  test.each([44, 59, 61, 67, 69])("built-in %d shows numbers", (id) =>
    expectColumn(builtIn(id, SERIALS), SERIALS, undefined),
  );

  test.each([
    'yyyy"年"m"月"d"日"',
    '[$-411]ggge"年"m"月"',
    "[$-404]e/m",
    "[$-107041E]mmmm bbbb",
    "ว/ด/ปปปป",
    "mmmm",
    "d",
    "h:mm",
  ])("%s shows dates", (format) => expectColumn(workbook(shown(format, SERIALS)), DATES, true));

  test.each([
    "d",
    'd "days"',
    "dd:hh:mm",
    "d h:mm:ss.0",
    "[h]:mm",
    "[mm]:ss",
    "mm:ss",
    'y "years" m "months"',
  ])("%s shows durations", async (format) => {
    const values = [0.5, 26, 400, 12_000];
    const warnings = await expectColumn(workbook(shown(format, values)), values, undefined);
    expect(warnings).toMatch(/read in days/);
  });

  test.each(["0.00E+00", "0 \\d", "#,##0;[Red]-#,##0", "General", '0.0" days"'])(
    "%s shows numbers",
    async (format) => {
      expect(await expectColumn(workbook(shown(format, SERIALS)), SERIALS, undefined)).toBe("");
    },
  );

  test.each(["xlsb", "biff8"])("a duration in %s", (bookType) =>
    expectColumn(workbook(shown("d", [1, 40]), bookType), [1, 40], undefined),
  );

  test("differences shown as dates are pointed out, and the type mends them", async () => {
    const bytes = workbook(shown("dd/mm/yyyy", [26, 400]));
    expect(warningsOf(await readTable(bytes))).toMatch(/type to number/);
    await expectColumn(bytes, [26, 400], undefined, { types: { x: "number" } });
  });

  test.each([[SERIALS], [[20200403, 20200413]]])(
    "%j are pointed out under a date's name",
    async (values) => {
      const text = ["visitDate,income", ...values.map((value) => `${value},${value}`)].join("\n");
      expect((await readTable(text)).warnings).toMatchObject([{ column: "visitDate" }]);
      expect(await expectColumn(text, DATES, true, { types: { visitDate: "date" } })).toBe("");
    },
  );
});

test("recent day counts are pointed out under any name but that of another thing", async () => {
  const rows = range(1, 12).map((at) => [43_800 + 31 * at, 40_000 + at, 9000 * at].join());
  const { warnings } = await readTable(["seen,patientId,x", ...rows].join("\n"));
  expect(warnings).toMatchObject([{ column: "seen" }]);
});

describe("dates that a spreadsheet half converted", () => {
  const date = (iso) => ({ t: "n", v: days(iso) + 25_569, z: "m/d/yy" });
  const right = ["2020-04-03", "2020-04-30", "2020-05-05"].map(days);

  test.each([
    ["day first", workbook([["x"], [date("2020-03-04")], ["30/04/2020"], [date("2020-05-05")]])],
    ["month first", workbook([["x"], [date("2020-03-04")], ["4/30/20"], [date("2020-05-05")]])],
    ["saved as CSV", "x\n2020-03-04\n30-04-2020\n2020-05-05"],
  ])("are a fault that the option mends: %s", async (_, file) => {
    const { x } = await read(file);
    expect(x.code).toBe("ambiguous");
    expect(x.message).toMatch(/"2020-03-04" in row 2, which probably means 2020-04-03/);
    expect(await expectColumn(file, right, true, { swappedDates: true })).toMatch(/swapped back/);
    await expectColumn(file, right.with(0, days("2020-03-04")), true, { swappedDates: false });
  });

  test("are found among bare day counts", async () => {
    const text = "x\n43894\n30/04/2020\n43956\n14/05/2020";
    expect((await read(text)).x.message).toMatch(/type to date/);
    const types = { x: "date" };
    expect((await read(text, { types })).x.code).toBe("ambiguous");
    expect((await read(text, { types, swappedDates: true })).x.slice(0, 3)).toEqual(right);
  });

  test("cast doubt on a column that was wholly converted, but not on months", async () => {
    const text = "x,y,month\n2020-03-04,2021-01-02,2020-03-01\n30/04/2020,2021-07-08,2020-04-01";
    expect((await read(text)).y.code).toBe("ambiguous");
    const { y, month } = await read(text, { swappedDates: true });
    expect([y[0], month[0]]).toEqual([days("2021-02-01"), days("2020-03-01")]);
  });

  test("are not suspected where a date cell has a later day", () =>
    expectColumn(
      workbook([["x"], [date("2020-04-03")], [date("2020-04-13")], ["30/04/2020"]]),
      [...DATES, days("2020-04-30")],
      true,
    ));
});

describe("formulas", () => {
  const withCell = (xml, edits) =>
    edited(
      [
        ["x", "y"],
        [5, 1],
        [77, 2],
      ],
      { [SHEET]: [/<c r="A3".*?<\/c>/, `<c r="A3"${xml}</c>`], ...edits },
    );

  test.each([' t="str"><f>B3</f>', ' t="b"><f>B3</f>', ' t="e"><f>B3</f>', ' t="n"><f>B3</f><v/>'])(
    "a cell%s has no value",
    async (xml) =>
      expect((await read(withCell(xml))).x.message).toMatch(/never calculated in row 3/),
  );

  test("an empty result is missing, and a zero is one unless it awaits calculation", async () => {
    expect((await read(withCell(' t="str"><f>""</f><v></v>'))).x).toEqual([5, null]);
    const zero = "><f>B3</f><v>0</v>";
    expect((await read(withCell(zero))).x).toEqual([5, 0]);
    const asks = { "/xl/workbook.xml": ["</workbook>", '<calcPr fullCalcOnLoad="1"/></workbook>'] };
    expect((await read(withCell(zero, asks))).x.message).toMatch(/never calculated/);
    expect((await read(withCell("><f>B3</f><v>2</v>", asks))).x).toEqual([5, 2]);
  });

  test.each(["#DIV/0!", "#REF!", "#SPILL!"])("%s is missing, with a warning", async (error) => {
    for (const first of [5, "mild"]) {
      const cell = [/<c r="A3".*?<\/c>/, `<c r="A3" t="e"><f>B3</f><v>${error}</v></c>`];
      const bytes = edited(
        [
          ["x", "y"],
          [first, 1],
          [77, 2],
        ],
        { [SHEET]: cell },
      );
      expect(await expectColumn(bytes, [first, null], undefined)).toMatch(/as missing/);
    }
  });
});

test("refuses a workbook whose text is not UTF-8", async () => {
  const bytes = edited([["city"], ["Oslo"]], { [SHEET]: ["Oslo", "\xce\xec\xf1\xea"] });
  await expect(read(bytes)).rejects.toThrow(/not valid UTF-8/);
});
