import { fit } from "ogive";
import { expect, test } from "vitest";
import { sampleOf, trialFrom } from "../../web/embed/trial.ts";

test.each(["ordinal", "survival"])(
  "an invented %s trial has the effect and the censoring that it states",
  async (simulate) => {
    const [trial, truth] = trialFrom({ simulate, effect: "0.4", censoring: "0.6" });
    const { coefficients, events } = await fit(
      sampleOf(trial, { ...truth, size: 20_000 }),
      trial.spec,
    );
    const { estimate, stdError } = coefficients.at(-1);
    expect(Math.abs(estimate - Math.log(0.4))).toBeLessThan(3 * stdError);
    if (simulate === "survival") expect(events / 20_000).toBeCloseTo(0.4, 1.7);
  },
);

test("an attribute out of range is named", () => {
  expect(() => trialFrom({ simulate: "cox" })).toThrow("ordinal or survival");
  expect(() => trialFrom({ simulate: "ordinal", size: "many" })).toThrow(
    "size attribute must be a number from 20 to 1000",
  );
});
