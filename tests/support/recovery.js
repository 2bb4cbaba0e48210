import { expect } from "vitest";

/** Each named coefficient lies within three of its errors of the truth, and they are small. */
export function expectRecovered(model, truth, largestError = 0.2) {
  expect(model.converged).toBe(true);
  for (const [key, value] of Object.entries(truth)) {
    const { estimate, stdError } = model.coefficients.find(
      ({ part, category, term }) => [part, category, term].filter(Boolean).join("/") === key,
    );
    expect(stdError, key).toBeLessThan(largestError);
    expect(Math.abs(estimate - value), key).toBeLessThan(3 * stdError);
  }
}
