// Each part of each saved fit is damaged in turn. A call must then refuse the fit, or else give the
// answer that it gave before, because it had no use for that part.
import { compare, OgiveError, predict, summary } from "ogive";
import { expect, test } from "vitest";
import { saved } from "./saved-fits.js";

/** Copies of `value` with one part removed, shortened or made of another type. */
function* damaged(value, path) {
  if (typeof value !== "object" || value === null) {
    yield [`${path} retyped`, typeof value === "string" ? 7 : "seven"];
    return;
  }
  const isList = Array.isArray(value);
  if (isList && value.length > 0) yield [`${path} shortened`, value.slice(0, -1)];
  for (const key of Object.keys(value).slice(0, isList ? 1 : undefined)) {
    const { [key]: part, ...rest } = value;
    if (!isList) yield [`${path}.${key} removed`, rest];
    for (const [name, changed] of damaged(part, `${path}.${key}`)) {
      yield [name, isList ? value.with(0, changed) : { ...value, [key]: changed }];
    }
  }
}

async function outcomeOf(call) {
  try {
    return JSON.stringify(await call());
  } catch (error) {
    return error instanceof OgiveError && error.code === "bad-value" ? "refused" : `threw ${error}`;
  }
}

test.each(saved)("no damage to $name goes unnoticed", async ({ fit, rows, options }) => {
  const numbers = (given) => async () => {
    const { estimate, low, high } = await predict(given, rows, options);
    return [estimate, low, high];
  };
  const before = await outcomeOf(numbers(fit));
  const faults = [];
  for (const [name, changed] of damaged(fit, "fit")) {
    const after = await outcomeOf(numbers(changed));
    if (after !== "refused" && after !== before) faults.push(`${name}: ${after.slice(0, 80)}`);
    const printed = await outcomeOf(() => summary(changed));
    if (/^threw|undefined|NaN/.test(printed))
      faults.push(`${name} in summary: ${printed.match(/.{0,30}(threw|undefined|NaN).{0,50}/)[0]}`);
  }
  expect(faults).toEqual([]);
});

test("the error names the part, in every call", async () => {
  const { fit, rows } = saved[0];
  const { rows: _, ...changed } = fit;
  const refusal = { code: "bad-value", message: expect.stringContaining("fit.rows is missing") };
  await expect(predict(changed, rows)).rejects.toMatchObject(refusal);
  await expect(compare(fit, changed)).rejects.toMatchObject(refusal);
  expect(() => summary(changed)).toThrow(expect.objectContaining(refusal));
});
