// Fits written by released versions. They are never regenerated: each must open in every later one.
import { readdirSync, readFileSync } from "node:fs";
import { compare, predict, summary } from "ogive";
import { expect, test } from "vitest";

const folder = new URL("fixtures/", import.meta.url);
const saved = readdirSync(folder)
  .filter((file) => file.endsWith(".jsonl"))
  .flatMap((file) =>
    readFileSync(new URL(file, folder), "utf8")
      .trim()
      .split("\n")
      .map((line) => ({ file, ...JSON.parse(line) })),
  );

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
