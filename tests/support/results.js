import { expect } from "vitest";

export const close = (values, digits = 5) => values.map((value) => expect.closeTo(value, digits));
export const estimates = (model) => model.coefficients.map(({ estimate }) => estimate);
export const errors = (model) => model.coefficients.map(({ stdError }) => stdError);
export const codes = (result) => result.warnings.map(({ code }) => code);

export function expectSameFit(actual, expected, digits = 5) {
  expect(estimates(actual)).toEqual(close(estimates(expected), digits));
  expect(errors(actual)).toEqual(close(errors(expected), digits));
}

export const expectRefusal = (call, code, pattern) =>
  expect(call).rejects.toMatchObject({ code, message: expect.stringMatching(pattern) });
