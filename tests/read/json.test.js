import { expect, test } from "vitest";
import { read } from "./support.js";

test.each(
  Object.entries({
    rows: '[{"x":1.5,"g":"NaN b"},{"g":"a"}]',
    columns: '{"x":[1.5,null],"g":["NaN b","a"]}',
    lines: '{"x":1.5,"g":"NaN b"}\r\n\r\n{"x":null,"g":"a"}\r\n',
    arrays: '[["x","g"],[1.5,"NaN b"],[null,"a"]]',
    "a wrapper": '{"count":2,"data":[{"x":"1.5","g":"NaN b"},{"x":"","g":"a"}]}',
    "Python's NaN": '[{"x":1.5,"g":"NaN b"},{"x":NaN,"g":"a"}]',
    "pandas by columns": '{"x":{"0":1.5},"g":{"1":"a","0":"NaN b"}}',
    "pandas by index": '{"0":{"x":1.5,"g":"NaN b"},"1":{"x":null,"g":"a"}}',
    "pandas split": '{"columns":["x","g"],"index":[0,1],"data":[[1.5,"NaN b"],[null,"a"]]}',
  }),
)("reads %s", async (_, text) => {
  expect(await read(text)).toEqual({ x: [1.5, null], g: ["NaN b", "a"] });
});

test("keeps long identifiers and infinities", async () => {
  const text = '{"id":[12345678901234567,12345678901234568],"hi":[-Infinity,0.12345678901234567]}';
  expect(await read(text)).toEqual({
    id: ["12345678901234567", "12345678901234568"],
    hi: [-Infinity, Number("0.12345678901234567")],
  });
});

test("a CSV whose first name is in brackets is no JSON", async () => {
  expect(await read("[Na],y\n1,2")).toEqual({ "[Na]": [1], y: [2] });
});

test.each([
  ['[{"x":1},]', /not valid JSON/],
  ['// export\n[\n{"x":1}\n]', /not valid JSON/],
  ['{"x":1}\n{"x":2}\n{"x":', /Line 3 is not valid/],
  ['{"x":[1,2],"y":[1]}', /equally long/],
  ['[["x","y"],[1]]', /Row 2 has 1 cell/],
  ["[]", /no rows/],
])("refuses %s", async (text, pattern) => {
  await expect(read(text)).rejects.toMatchObject({
    code: "unreadable",
    message: expect.stringMatching(pattern),
  });
});
