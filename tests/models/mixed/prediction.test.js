import { fit, marginalEffects, predict } from "ogive";
import { expect, test } from "vitest";
import { clustered, overNormal, probabilityIn } from "./support.js";

const rows = clustered(240);
const saved = async (spec) => JSON.parse(JSON.stringify(await fit(rows, spec)));
const model = await saved({ model: "ordinal", formula: "y ~ x + (1 + x | a)" });
const p = probabilityIn(model);
const { sd, correlation, effects } = model.random[0];

test("each row is for its own cluster, or else the population, and says which", async () => {
  const result = await predict(model, { x: [2, 2, 2], a: [3, 99, null] });
  expect(result.effects).toEqual(["cluster", "population", "population"]);
  const [intercept, slope] = effects[3].estimate;
  expect(result.estimate[0][1]).toBeCloseTo(p({ y: 1, x: 2 }, intercept + 2 * slope), 10);
  const spread = Math.sqrt(sd[0] ** 2 + 4 * correlation[0][1] * sd[0] * sd[1] + 4 * sd[1] ** 2);
  expect(result.estimate[1][1]).toBeCloseTo(
    overNormal((u) => p({ y: 1, x: 2 }, spread * u)),
    7,
  );
  for (const alone of [
    await predict(model, [{ x: 2 }]),
    await predict(model, [{ x: 2, a: 3 }], { effects: "population" }),
  ]) {
    expect([alone.estimate[0], alone.low[0]]).toEqual([result.estimate[1], result.low[1]]);
  }
});

test("a typical cluster has no effects, and a known one adds its own uncertainty", async () => {
  const row = [{ x: 0, a: 3 }];
  const typical = await predict(model, row, { effects: "typical" });
  expect([typical.effects, typical.estimate[0][2]]).toEqual([
    ["typical"],
    expect.closeTo(p({ y: 2, x: 0 }, 0), 10),
  ]);
  expect((await predict(model, row, { type: "linear" })).stdError[0][0]).toBeCloseTo(
    effects[3].stdError[0],
    9,
  );
  await expect(predict(model, [{ x: 0 }], { effects: "cluster" })).rejects.toMatchObject({
    code: "unknown-column",
  });
});

test("a population's standard error is the delta method's", async () => {
  const moved = async (j, step) => {
    const parameters = model.state.parameters.with(j, model.state.parameters[j] + step);
    return (await predict({ ...model, state: { ...model.state, parameters } }, [{ x: 1 }]))
      .estimate[0][2];
  };
  // With unit variance for one parameter and none for the others, the error is that one's slope.
  const size = model.state.parameters.length;
  for (let j = 0; j < size; j++) {
    const dense = Array.from({ length: size ** 2 }, (_, k) => +(k === j * (size + 1)));
    const covariance = { bandWidths: [], bandFactor: [], bandOnDense: [], dense };
    const { stdError } = await predict({ ...model, state: { ...model.state, covariance } }, [
      { x: 1 },
    ]);
    expect(stdError[0][2]).toBeCloseTo(
      Math.abs((await moved(j, 1e-5)) - (await moved(j, -1e-5))) / 2e-5,
      7,
    );
  }
});

test("a new class in a known school keeps the school's effect", async () => {
  const nested = await saved({ model: "ordinal", formula: "y ~ x + (1 | a/b)" });
  const [school, classes] = nested.random;
  const result = await predict(nested, [{ x: 0, a: 2, b: 999 }]);
  const given = (u) =>
    probabilityIn(nested)({ y: 0, x: 0 }, school.effects[2].estimate[0] + classes.sd[0] * u);
  expect([result.effects, result.estimate[0][0]]).toEqual([
    ["partial"],
    expect.closeTo(overNormal(given), 7),
  ]);
});

test("a population's odds and cumulative hazard follow from its averaged survival", async () => {
  const frail = await saved({
    model: "survival",
    formula: "Surv(time, status) ~ x + (1 | b)",
    link: "cloglog",
  });
  const at = async (type, more = {}) =>
    (await predict(frail, [{ x: 1 }], { type, times: [1], ...more })).estimate[0][0];
  const typical = await at("survival", { effects: "typical" });
  const survival = overNormal((u) => typical ** Math.exp(frail.random[0].sd[0] * u));
  expect(await at("survival")).toBeCloseTo(survival, 6);
  expect(await at("cumulative-hazard")).toBeCloseTo(-Math.log(survival), 5);
  expect(await at("odds")).toBeCloseTo(1 / survival - 1, 4);
  await expect(at("hazard")).rejects.toThrow(/not an average/);
});

test("a multinomial population averages over correlated effects", async () => {
  const choice = await saved({ model: "multinomial", formula: "y ~ (1 | b)" });
  const [first, second] = choice.coefficients.map((c) => c.estimate);
  const { sd, correlation } = choice.random[0];
  const rho = correlation[0][1];
  const reference = (u, v) =>
    1 /
    (1 +
      Math.exp(first + sd[0] * u) +
      Math.exp(second + sd[1] * (rho * u + Math.sqrt(1 - rho ** 2) * v)));
  expect((await predict(choice, [{}])).estimate[0][0]).toBeCloseTo(
    overNormal((u) => overNormal((v) => reference(u, v))),
    5,
  );
});

test("errors in the effects of different clusters average out in a marginal effect", async () => {
  const spec = { model: "ordinal", formula: "y ~ x + (1 | b)" };
  const error = async (effects) =>
    (await marginalEffects(rows, spec, { effects })).effects[0].stdError[1];
  expect((await error("cluster")) / (await error("population"))).toBeLessThan(2);
});
