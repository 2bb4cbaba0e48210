import { fit } from "ogive";
import { describe, expect, test } from "vitest";
import { close } from "../../support/results.js";
import { ROWS, thesis } from "./thesis.js";

const GENERAL = ["quasi-newton", "po-mixture-dca", "po-mixture-recursive", "ph-mixture"];
const SPEC = { model: "survival", formula: "Surv(time, status) ~ x" };

describe.each([
  ["logit", 1, ["dca", "recursive", ...GENERAL]],
  [{ logarithmic: 2 }, 2, GENERAL],
])("with link %j", (link, r, methods) => {
  const { logLik, start, bestSlope, firstSteps } = thesis(r);
  // The start is the best baseline for a slope of zero, so the methods part in the second iteration.
  const slope = bestSlope(start);
  const worked = (method) => firstSteps[method](start, slope).map((h) => logLik(h, slope));
  const plainly = (method) => fit(ROWS, { ...SPEC, link, method, accelerate: false });

  test.each(methods)("%s takes the steps that the thesis gives", async (method) => {
    const { trace, innerTrace, iterations } = await plainly(method);
    expect(trace.slice(0, 2)).toEqual(close([logLik(start, 0), logLik(start, slope)], 9));
    expect(innerTrace).toHaveLength(iterations);
    expect(innerTrace[1].slice(0, 2)).toEqual(close(worked(method), 8));
  });

  test("an iteration ends at the best slope for its baseline", async () => {
    let h = start;
    const { trace, innerTrace } = await plainly("ph-mixture");
    for (const _ of innerTrace[1]) [h] = firstSteps["ph-mixture"](h, slope);
    expect(trace[2]).toBeCloseTo(logLik(h, bestSlope(h)), 8);
  });
});

test.each([
  [1, ["dca", "recursive", "quasi-newton", "ph-mixture"]],
  [2, GENERAL],
])("with r = %i, no method's steps would pass for another's", (r, methods) => {
  const { logLik, start, bestSlope, firstSteps } = thesis(r);
  const slope = bestSlope(start);
  const firsts = methods.map((method) => logLik(firstSteps[method](start, slope)[0], slope));
  const sorted = firsts.toSorted((a, b) => a - b);
  expect(Math.min(...sorted.slice(1).map((value, i) => value - sorted[i]))).toBeGreaterThan(1e-6);
});

test("accelerated fits, and Newton's method, have no inner trace", async () => {
  for (const method of ["dca", "newton"]) {
    expect(await fit(ROWS, { ...SPEC, method })).not.toHaveProperty("innerTrace");
  }
});
