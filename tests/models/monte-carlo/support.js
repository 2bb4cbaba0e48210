import { expect } from "vitest";

/** Checks a Monte Carlo fit against the maximum: it is near, and no further than it says. */
export function expectNearMaximum(sampled, exact, reach = 0.045) {
  expect(sampled.converged).toBe(true);
  expect(sampled.monteCarlo.error).toBeLessThan(reach);
  expect(sampled.logLik).toBeCloseTo(exact.logLik, 1);
  for (const [i, { estimate, stdError }] of exact.coefficients.entries()) {
    const distance = Math.abs(sampled.coefficients[i].estimate - estimate) / stdError;
    expect(distance).toBeLessThan(1.2 * sampled.monteCarlo.error + 0.01);
  }
}

export function expectSameErrors(actual, expected, share) {
  for (const [i, { stdError }] of expected.coefficients.entries()) {
    expect(Math.abs(actual.coefficients[i].stdError / stdError - 1)).toBeLessThan(share);
  }
}
