// Many rows are blends of a few points, and few are predicted one by one. The two must agree.
import { averages, fit, predict } from "ogive";
import { expect, test } from "vitest";
import { meanOf, trial, withColumn } from "./support.js";

const rows = trial(420);
const SURV = "Surv(time, status) ~ arm + x";
const FIRST = { formula: "Surv(first, cause == 1) ~ arm + x + z", competing: "cause == 2" };
const AT = { times: [0.05, 1, 2] };
const AREA = { type: "restricted-mean", times: [2] };
const CURE = { model: "survival", formula: "Surv(relapse, relapsed) ~ arm + x" };

const CASES = [
  [{ model: "ordinal", formula: "y ~ arm * x + s(z, knots = 1)" }],
  [{ model: "ordinal", formula: "y ~ arm + x", scale: "~ z" }],
  [{ model: "ordinal", formula: "y ~ arm + x", nonParallel: "~ sex" }, { type: "cumulative" }],
  [{ model: "ordinal", formula: "y ~ arm + x", type: "adjacent", variance: "sandwich" }],
  [{ model: "ordinal", formula: "latent ~ arm + x" }, { type: "mean" }],
  [{ model: "ordinal", formula: "y ~ arm + x + (1 | site)" }, { effects: "population" }],
  [{ model: "ordinal", formula: "y ~ arm + x + (1 | site)" }, { effects: "cluster" }],
  [
    {
      model: "ordinal",
      formula: "y ~ arm + x",
      serial: { order: 1 },
      cluster: "site",
      time: "visit",
    },
  ],
  [{ model: "multinomial", formula: "y ~ arm + x" }],
  [{ model: "gee", formula: "y > 1 ~ arm + x", cluster: "site" }],
  [{ model: "cox", formula: `${SURV} + strata(sex)` }, AT],
  [{ model: "cox", formula: SURV, cluster: "site" }, AREA],
  [{ model: "cox", formula: SURV, nonParallel: "~ z", breaks: [1] }, AT],
  [{ model: "cox", ...FIRST }, AT],
  [{ model: "cox", ...FIRST, hazard: "subdistribution" }, AT],
  [{ model: "survival", formula: SURV, baseline: "spline" }, AT],
  [{ model: "survival", formula: SURV, baseline: "weibull" }, AREA],
  [{ model: "survival", formula: "Interval(time - 0.1, time) ~ arm + x" }, AT],
  [
    {
      model: "survival",
      formula: `${SURV} + (1 | site)`,
      baseline: "weibull",
      random: { distribution: "gamma" },
    },
    { ...AT, effects: "population" },
  ],
  [{ ...CURE, cure: "~ arm + z" }, AT],
  [{ ...CURE, cure: "~ arm + z" }, { type: "cured" }],
  [{ model: "discrete-hazard", formula: "Surv(period, status) ~ arm + x" }, AREA],
  [
    { model: "censored", formula: `${SURV} + strata(sex)`, distribution: "weibull" },
    { type: "mean" },
  ],
];

const near = (values) => values.map((value) => expect.closeTo(value, 7));

test.each(CASES.map(([spec, options = {}]) => [spec, options]))("%j, %j", async (spec, options) => {
  const model = await fit(rows, { ...spec, weights: "n" });
  const treated = withColumn(rows, "arm", "drug");
  const parts = [];
  for (let i = 0; i < rows.length; i += 42)
    parts.push(await predict(model, treated.slice(i, i + 42), options));
  const alone = (key) => parts.flatMap((part) => part[key]);

  const together = await predict(model, treated, options);
  for (const key of ["estimate", "stdError", "low"])
    expect(together[key].flat(), key).toEqual(near(alone(key).flat()));

  const asked = { ...options, variable: "arm", values: ["drug"] };
  const weights = rows.map(({ n }) => n);
  const [mean] = (await averages(model, rows, asked)).averages;
  expect(mean.estimate).toEqual(near(meanOf(alone("estimate"), weights)));

  // With nearly all the weight on one row, the average has that row's error.
  const lopsided = withColumn(rows, "n", (_, i) => (i === 7 ? 1e13 : 1));
  const [one] = (await averages(model, lopsided, asked)).averages;
  expect(one.stdError).toEqual(near(alone("stdError")[7]));
});

test("far outliers do not hide what happens between them", async () => {
  const model = await fit(rows, { model: "ordinal", formula: "y ~ x", link: "probit" });
  const options = { categories: [1] };
  const wild = [{ x: -3e6 }, ...rows.map(({ x }) => ({ x })), { x: 1e6 }];
  const alone = [];
  for (const row of wild) alone.push((await predict(model, [row], options)).estimate[0]);
  expect((await averages(model, wild, options)).averages[0].estimate).toEqual(near(meanOf(alone)));
});
