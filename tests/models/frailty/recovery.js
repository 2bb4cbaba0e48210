import { fit, simulate } from "ogive";
import { expect } from "vitest";
import { coefficient, TRUTH } from "./support.js";

/** The fit is near the truth, and a fit to outcomes drawn from it is near the fit. */
export async function expectRecovery(model, rows, seed) {
  const drawn = await simulate(JSON.parse(JSON.stringify(model)), rows, { seed });
  const refit = await fit(drawn.data, drawn.spec);
  for (const [part, term, truth] of [
    ["location", "x", TRUTH.slope],
    ["random", "(Intercept)", TRUTH.level],
    ["random", "z", TRUTH.dependence],
  ]) {
    const [first, second] = [model, refit].map((one) => coefficient(one, part, term));
    expect(Math.abs(first.estimate - truth)).toBeLessThan(3 * first.stdError);
    expect(Math.abs(second.estimate - first.estimate)).toBeLessThan(3 * second.stdError);
  }
}
