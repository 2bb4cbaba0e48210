import fc from "fast-check";
import { fit } from "ogive";
import { expect, test } from "vitest";
import { suspectNumbers } from "../../bindings/data/suspect-numbers.ts";

test("knowing a column's range loses no suspect code", () => {
  const stray = fc.constantFrom(
    -99,
    -9,
    -8,
    -6,
    -1,
    0.5,
    7,
    8,
    9,
    77,
    99,
    99.9,
    120,
    999,
    Infinity,
    -Infinity,
    NaN,
  );
  const column = fc.tuple(
    fc.integer({ min: -9, max: 20 }),
    fc.integer({ min: 1, max: 80 }),
    fc.array(stray, { maxLength: 4 }),
  );
  let found = 0;
  const agrees = ([start, span, strays]) => {
    const values = Float64Array.from([
      ...Array.from({ length: 60 }, (_, row) => start + (row % span)),
      ...strays,
    ]);
    const known = values.filter((value) => !Number.isNaN(value));
    const suspects = suspectNumbers(values);
    found += Number(suspects.length > 0);
    expect(suspectNumbers(values, { least: Math.min(...known), most: Math.max(...known) })).toEqual(
      suspects,
    );
  };
  fc.assert(fc.property(column, agrees), { seed: 7, numRuns: 3000 });
  expect(found).toBeGreaterThan(300);
});

// The engine finds the range four numbers at a time, in pieces of 16,384.
test.each([0, 1, 2, 3, 16_383, 16_384, 20_002])(
  "a fit notices one code in row %i of many",
  async (row) => {
    const rows = Array.from({ length: 20_003 }, (_, at) => at);
    const varied = (period) =>
      Float64Array.from(rows, (at) => (at % 10 === 5 ? NaN : 20 + (at % period)));
    const data = { y: rows.map((at) => at % 3), high: varied(41), low: varied(37) };
    [data.high[row], data.low[row]] = [999, -9];
    const { warnings } = await fit(data, { model: "ordinal", formula: "y ~ high + low" });
    expect(warnings.map(({ message }) => message).join()).toMatch(/"high" has 999.*"low" has -9/);
  },
);
