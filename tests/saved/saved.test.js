// Fits that were saved once. They are never regenerated: each must open in every later one.
import { compare, predict, summary } from "ogive";
import { expect, test } from "vitest";
import { saved } from "./saved-fits.js";

test.each(saved)("$file: $name predicts as it did", async ({ fit, rows, options, prediction }) => {
  const result = await predict(fit, rows, options);
  for (const key of ["estimate", "low", "high"]) {
    expect(result[key]).toEqual(
      prediction[key].map((row) => row.map((value) => expect.closeTo(value, 6))),
    );
  }
  expect(summary(fit)).toContain(fit.spec.formula);
  if (fit.aic !== null) expect((await compare(fit, fit)).models[1].aic).toBe(fit.aic);
});
