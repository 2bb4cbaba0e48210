import { fit, predict } from "ogive";
import { expect, test } from "vitest";
import { close, expectSameFit } from "../../support/results.js";
import { rows as wide } from "../properties/specs.js";

const rows = wide.map(({ y, x, arm, visit, b }) => ({ y, x, arm, visit, b }));

test.each(["", " + (1 | b)"])("a dot less some columns%s fits and predicts", async (random) => {
  const [dotted, plain] = await Promise.all(
    [". - visit - b", "x + arm"].map((right) =>
      fit(rows, { model: "ordinal", formula: `y ~ ${right}${random}` }),
    ),
  );
  expectSameFit(dotted, plain, 8);
  const { estimate } = await predict(plain, [rows[0]]);
  expect((await predict(dotted, [rows[0]])).estimate).toEqual([close(estimate[0], 8)]);
});
