// Pins what every model takes, and writes the manual's table of it: `vitest -u` renews the page.
import { readFileSync } from "node:fs";
import { allowed } from "ogive";
import { expect, test } from "vitest";

const PAGE = "docs/features.md";
const HEADING = "## The table\n";
const TIMES = "Surv(time, status) ~ x";

const MODELS = {
  Ordinal: { model: "ordinal", formula: "y ~ x" },
  Multinomial: { model: "multinomial", formula: "y ~ x" },
  Step: { model: "survival", formula: TIMES },
  Spline: { model: "survival", formula: TIMES, baseline: "spline" },
  Weibull: { model: "survival", formula: TIMES, baseline: "weibull" },
  Cure: { model: "survival", formula: TIMES, cure: "~ x" },
  Discrete: { model: "discrete-hazard", formula: TIMES },
  Cox: { model: "cox", formula: TIMES },
  Censored: { model: "censored", formula: TIMES },
  GEE: { model: "gee", formula: "y ~ x", family: "ordinal" },
};

/** The options whose values are pinned one by one. */
const ITEMISED = ["missing", "penalty", "method", "variance"];

function verdictsOf({ features, options, residuals }) {
  const verdicts = new Map(Object.entries(features).map(([name, one]) => [name, one.allowed]));
  for (const [name, { allowed: isAllowed, values = [], refused = [] }] of Object.entries(options)) {
    if (!ITEMISED.includes(name)) verdicts.set(`\`${name}\``, isAllowed);
    for (const value of ITEMISED.includes(name)
      ? [...values, ...refused.map((one) => one.value)].sort()
      : []) {
      verdicts.set(`\`${name}: "${value}"\``, values.includes(value));
    }
  }
  for (const [type, one] of Object.entries(residuals))
    verdicts.set(`${type} residuals`, one.allowed);
  return verdicts;
}

test("the manual's table is what allowed says", async () => {
  const columns = await Promise.all(
    Object.values(MODELS).map(async (spec) => verdictsOf(await allowed(spec))),
  );
  const names = [...columns[0].keys()];
  const takenBy = (name) => columns.filter((column) => column.get(name)).length;
  const line = (cells) => `| ${cells.join(" | ")} |`;
  const table = [
    line(["", ...Object.keys(MODELS)]),
    `|${"---|".repeat(columns.length + 1)}`,
    ...names
      .filter((name) => takenBy(name) > 0 && takenBy(name) < columns.length)
      .map((name) => line([name, ...columns.map((column) => (column.get(name) ? "✓" : ""))])),
  ];
  const listed = (count) => names.filter((name) => takenBy(name) === count).join(", ");
  const [prose] = readFileSync(PAGE, "utf8").split(HEADING);
  const rest = [
    table.join("\n"),
    `Every model takes ${listed(columns.length)}.`,
    `These need a random term, a range of outcomes or another option first: ${listed(0)}.`,
  ];
  await expect(`${prose}${HEADING}\n${rest.join("\n\n")}\n`).toMatchFileSnapshot(`../../${PAGE}`);
});

test.each(Object.entries(MODELS))("every refusal for %s has its reason", async (_, spec) => {
  const { options, features, residuals, conflicts } = await allowed(spec);
  expect(conflicts).toEqual([]);
  const refusals = [options, features, residuals]
    .flatMap(Object.values)
    .flatMap((one) => [...(one.allowed ? [] : [one]), ...(one.refused ?? [])]);
  expect(refusals.filter(({ reason }) => !/^\S.{15,}\.$/.test(reason))).toEqual([]);
});
