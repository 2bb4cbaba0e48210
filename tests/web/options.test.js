import { fit } from "ogive";
import { expect, test } from "vitest";
import { EXAMPLES } from "../../web/data/examples.ts";
import { familyOf } from "../../web/families/index.ts";
import { offered, reconcile, termsOffered } from "../../web/model/options.ts";
import { withSetting } from "../../web/model/spec.ts";
import { seededRandom } from "../support/random.js";
import { tableOf } from "./support.js";

/** Every edit that the form offers among its lists and tick boxes. */
function editsOf(spec, table) {
  return offered(familyOf(spec).options, spec).flatMap((option) => {
    const set = (value) => withSetting(spec, option.key, value);
    if (option.kind === "terms")
      return [option.bare, ...termsOffered(option, spec).map((term) => `~ ${term}`)].map(set);
    if (option.kind !== "choice" || option.key === "level") return [];
    return option.choices(spec, table).map(({ value }, i) => set(i === 0 ? undefined : value));
  });
}

const offers = (spec, key) => offered(familyOf(spec).options, spec).some((one) => one.key === key);

const STARTS = [
  ["cosmesis", { model: "censored", formula: "Interval(lower, upper) ~ chemo" }],
  ["ohio", { model: "gee", formula: "cbind(resp, smoke) ~ age" }],
  ["ulcer", { model: "ordinal", formula: "size ~ visit + (1 + visit | patient)" }],
  ["wine", { model: "ordinal", formula: "rating ~ temp + (1 | judge) + (1 | contact)" }],
  ...EXAMPLES.map(({ id, spec }) => [id, spec]),
  ["wine", { model: "ordinal", formula: "Interval(rating, rating) ~ temp" }],
  ["wine", { model: "multinomial", formula: "Interval(rating, rating) ~ contact" }],
];

test.each(STARTS)("the module accepts whatever the form offers: %s %j", async (id, start) => {
  const table = await tableOf(id);
  const random = seededRandom(1);
  const refusals = new Set();
  let spec = start;
  for (let step = 0; step < 25; step++) {
    spec = reconcile(familyOf(spec).options, spec, random.shuffle(editsOf(spec, table))[0]);
    // The form waits for a time step, which most of these data lack.
    if (spec.serial && !spec.time) {
      spec = withSetting(spec, "serial", undefined);
      continue;
    }
    const quadrature =
      offers(spec, "quadrature.points") && !/^mc/.test(spec.method) ? { points: 2 } : undefined;
    const time = offers(spec, "time") ? (spec.time ?? "age") : undefined;
    await fit(table, { ...spec, quadrature, time, maxIterations: 1 }).catch((error) => {
      // The form cannot know that these particular data do not suit a model.
      if (!["bad-value", "no-variation"].includes(error.code)) refusals.add(error.message);
    });
  }
  expect([...refusals]).toEqual([]);
});

test("an edit withdraws the settings that it makes invalid, and no others", () => {
  const before = {
    model: "ordinal",
    formula: "y ~ x",
    penalty: "firth",
    link: "probit",
    level: 0.8,
  };
  const { penalty, ...expected } = { ...before, scale: "~ x" };
  expect(reconcile(familyOf(before).options, before, { ...expected, penalty })).toEqual(expected);
});
