import { fit } from "ogive";
import { expect, test } from "vitest";
import { seededRandom } from "../../support/random.js";
import { codes } from "../../support/results.js";
import { lifetimes, PLAIN, times } from "./support.js";

const formula = `${PLAIN} + few`;
const specs = [
  ...["logit", "probit", "cloglog", "loglog", "cauchit", { logarithmic: 3 }].flatMap((link) => [
    { model: "survival", link, formula },
    { model: "survival", baseline: "spline", link, formula },
    { model: "ordinal", link, formula: "grade ~ x + few" },
  ]),
  { model: "cox", formula },
  { model: "censored", formula },
  { model: "survival", baseline: "lognormal", formula },
];
const withGroup = (change) =>
  lifetimes(200)
    .map((row, i) => ({ ...row, few: +(i < 20), ...(i < 20 && change(row, i)) }))
    .map((row) => ({ ...row, grade: row.status ? +(row.time > 1) : 2 }));

test.each(specs)(
  "a group without events is separation, and one event ends it: %j",
  async (spec) => {
    const none = withGroup(() => ({ status: 0 }));
    expect(codes(await fit(none, spec))).toContain("separation");
    const one = withGroup((_, i) => ({ status: +(i === 0), time: i === 0 ? 2 : 14 }));
    expect(codes(await fit(one, spec))).not.toContain("separation");
  },
);

test.each(specs.filter(({ baseline }) => baseline === "spline"))(
  "a group with only early events is separation: %j",
  async (spec) => {
    const early = withGroup((_, i) => ({ status: 1, time: 0.1 + i / 25 }));
    const rows = early.map((row) => (row.few ? row : { ...row, time: row.time + 2 }));
    expect(codes(await fit(rows, spec))).toContain("separation");
  },
);

const { normal, uniform } = seededRandom(1);
const base = times(60, (i) => ({ x: normal(), g: i % 2, error: normal(), room: 0.1 + uniform() }));
const around = (y, room) => ({ lo: Math.exp(y - room), hi: Math.exp(y + room ** 2) });
const outcomes = {
  intervals: [({ x, room }) => around(x, room), {}],
  "intervals that touch": [
    ({ g }) => ({ lo: 1 + g, hi: 2 + 2 * g }),
    { formula: "Interval(lo, hi) ~ 1" },
  ],
  "some exact values": [({ x, g, room }) => around(x, g * room), {}],
  "one exact group": [({ x, g, error }) => around(x + g * error, 0), { scale: "~ g" }],
  "one group of intervals": [
    ({ x, g, error, room }) => around(x + 3 * g * error, room),
    { scale: "~ g" },
  ],
  mcem: [({ x, room }) => around(x, room), { method: "mcem" }],
};

test.each(Object.keys(outcomes))("a scale that goes to zero is a boundary: %s", async (name) => {
  const [outcome, options] = outcomes[name];
  for (const distribution of ["weibull", "lognormal", "loglogistic"]) {
    const spec = { model: "censored", formula: "Interval(lo, hi) ~ x", distribution, ...options };
    const model = await fit(
      base.map((row) => ({ ...row, ...outcome(row) })),
      spec,
    );
    expect(model.converged).toBe(false);
    expect(model.warnings).toContainEqual({
      code: "boundary",
      message: expect.stringMatching(/scale/),
    });
  }
});

test("a small scale is no boundary", async () => {
  const rows = base.map(({ x, error }) => ({ x, y: x + 1e-7 * error }));
  expect(codes(await fit(rows, { model: "censored", formula: "y ~ x" }))).toEqual([]);
});
