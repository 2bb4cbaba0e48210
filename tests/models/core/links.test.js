import { fit, links, summary } from "ogive";
import { expect, test } from "vitest";
import { LINKS } from "../../support/links.js";
import { sample } from "./data.js";

const rows = sample(200);
const ordinal = (link) => fit(rows, { model: "ordinal", formula: "y ~ x", link });
const families = links.filter(({ parameter }) => parameter);

test("the first link is the default, and no two are the same", async () => {
  expect((await ordinal()).spec.link).toBe(links[0].name);
  const fits = await Promise.all(LINKS.map(ordinal));
  expect(fits.map(({ spec }) => spec.link)).toEqual(LINKS);
  expect(new Set(fits.map(({ logLik }) => logLik)).size).toBe(links.length);
});

test.each(families)("the engine takes the listed range of $name", async ({ name, parameter }) => {
  const { least, most } = parameter;
  for (const value of [least, most]) {
    const model = await ordinal({ [name]: value });
    expect(model.converged).toBe(true);
    expect(summary(model)).toContain(`${name} link (${parameter.name} = ${value})`);
  }
  for (const value of [least - 0.01, most + 1, "2"]) {
    await expect(ordinal({ [name]: value })).rejects.toThrow(
      `"link.${name}" must be a number from ${least} to `,
    );
  }
  await expect(ordinal(name)).rejects.toThrow(`{ ${name}: ${parameter.name} }`);
});

test.each([{}, "logistic", 3])("the link %j is refused with the choices", async (link) => {
  await expect(ordinal(link)).rejects.toThrow(/"link" must be "logit", .*\{ logarithmic: r \}/);
});
