import { readFileSync } from "node:fs";
import { assess, fit, prepare, readTable } from "ogive";
import { expect, test } from "vitest";
import { STUDIES } from "../../web/data/examples.ts";
import { WORKED } from "../../web/data/studies.ts";
import { EXHIBITS } from "../../web/families/exhibit-lists.ts";
import { close } from "../support/results.js";

const read = (name) => readTable(readFileSync(`public/examples/${name}.csv`));

async function subjectOf(id, changes) {
  const table = await prepare(await read(id), WORKED[id].steps);
  return { table, fit: await fit(table, { ...WORKED[id].spec, ...changes }) };
}

/** A coefficient and its error, from clm, coxph, svyglm and clmm on the same raw files. */
const IN_R = {
  streptomycin: ["arm=Streptomycin", 2.690233, 0.446676],
  gammopathy: ["mspike", 0.907924, 0.165144],
  nhanes: ["RIAGENDR=Female", -0.370146, 0.169135],
  "beat-the-blues": ["treatment=Beat the Blues", -1.065725, 0.663288],
  rotterdam: ["hormon", -0.366295, 0.081499],
};

test.each(STUDIES)(
  "$id agrees with R, and its settings are ones that the app offers",
  async ({ id }) => {
    const subject = await subjectOf(id);
    const [term, ...expected] = IN_R[id];
    const { estimate, stdError } = subject.fit.coefficients.find((one) => one.term === term);
    expect([estimate, stdError]).toEqual(close(expected, 3));
    for (const [name, picks] of Object.entries(WORKED[id].picks)) {
      const exhibit = EXHIBITS[subject.fit.spec.model].find((one) => one.id === name);
      const controls = exhibit.controls(subject, picks).map(({ key, value }) => [key, value]);
      expect(Object.fromEntries(controls)).toMatchObject(picks);
    }
  },
);

test("the Rotterdam model does on the German trial as it does in R", async () => {
  // Some pairs of women are a millionth apart, and the usual tolerance can swap them.
  const { fit: model } = await subjectOf("rotterdam", { tolerance: 1e-15 });
  const { concordance, calibration } = await assess(model, await read("gbsg"));
  expect([concordance.estimate, calibration.slope.estimate]).toEqual(close([0.686083, 1.188928]));
});
