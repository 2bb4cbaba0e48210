import { assess, averages, coarsen, fit, simulate } from "ogive";
import { expect, test } from "vitest";
import { seededRandom } from "../support/random.js";

test("every call that takes a fit takes a compact one", async () => {
  const { normal, uniform } = seededRandom(1);
  const rows = Array.from({ length: 5200 }, (_, i) => {
    const [x, arm] = [normal(), i % 2];
    return { x, arm, time: -Math.log(uniform()) * Math.exp(-x - 0.5 * arm) };
  });
  const model = await fit(rows, { model: "cox", formula: "Surv(time) ~ arm + x" });
  expect(model.formatVersion).toBe(2);
  expect((await assess(model, rows, { times: [1] })).calibration.slope.estimate).toBeCloseTo(1, 4);
  const [contrast] = (await averages(model, rows, { variable: "arm", times: [1] })).contrasts;
  expect(contrast.high[0]).toBeLessThan(0);
  expect((await simulate(model, rows.slice(0, 9))).data.rowCount).toBe(9);
  expect((await coarsen(model)).fit.formatVersion).toBe(1);
});
