// Samples of Wang and Wang's designs on which a fit once stopped short, or saw separation.
import { fit } from "ogive";
import { expect, test } from "vitest";
import { drawReplicate, SPEC } from "../../validation/wang-wang.js";

test.each([
  ["a weight creeps towards zero", 6, 134],
  ["a weight creeps towards a value just above zero", 13, 237],
  ["the likelihood is nearly flat in a weight", 51, 289],
  ["the last weight is huge but finite", 15, 234],
  ["the last weight is huge, past a dip", 17, 93],
])("em and newton agree where %s", async (_, design, index) => {
  const data = drawReplicate(design, index);
  const [em, newton] = [await fit(data, { ...SPEC, method: "em" }), await fit(data, SPEC)];
  expect([em.converged, newton.converged]).toEqual([true, true]);
  expect([...em.warnings, ...newton.warnings]).toEqual([]);
  expect(em.logLik).toBeCloseTo(newton.logLik, 7);
});

test("no event in one group is separation", async () => {
  const { warnings } = await fit(drawReplicate(50, 200), SPEC);
  expect(warnings).toEqual([{ code: "separation", message: expect.stringContaining('"x2"') }]);
});
