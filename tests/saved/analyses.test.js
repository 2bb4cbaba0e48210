// Analyses and links written by released versions. They are never regenerated: each must open in every later one.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { contentOf } from "../../web/article/contents.ts";
import { EMPTY } from "../../web/document/analysis.ts";
import { readLink } from "../../web/document/link.ts";
import { readSaved, writeSaved } from "../../web/document/saved.ts";
import { observedOutcomes } from "../../web/exhibits/descriptions.ts";
import { PRINT } from "../../web/plots/look.ts";
import { hasOtherData } from "../../web/session/handing-on.ts";
import { openFile, openLink } from "../../web/session/opening.ts";
import { Session } from "../../web/session/session.ts";
import { fileOf, slopeOf } from "../web/support.js";

const fixture = (name) => readFileSync(new URL(`fixtures/${name}.json`, import.meta.url), "utf8");

async function opened(...files) {
  const session = new Session();
  for (const file of files)
    await openFile(session, typeof file === "string" ? new File([file], "a.json") : file);
  await session.idle();
  return session.state;
}

test("version 1 opens whole", async () => {
  const { results, form } = await opened(fixture("analysis-1"));
  expect(results.map((one) => slopeOf(one, "temp=warm").estimate)).toEqual([
    expect.closeTo(2.287, 3),
    expect.closeTo(2.503, 3),
  ]);
  expect(results[1].picks).toEqual({ probabilities: { by: "contact" } });
  expect(form.spec).toEqual({ model: "ordinal", formula: "rating ~ temp + contact" });
});

test("version 1 keeps each model's own reading, and every setting of its form", async () => {
  const saved = JSON.parse(fixture("analysis-1"));
  saved.models[0].options = { missing: ["5"] };
  saved.options = { types: { response: "text" } };
  saved.draft = {
    model: "ordinal",
    formula: "rating ~ judge + (1 | contact)",
    link: "probit",
    scale: "~ temp",
    quadrature: { points: 3, adaptive: false },
    levels: { rating: ["5", "4", "3", "2", "1"], judge: ["3"] },
  };
  const { results, form, dataset } = await opened(JSON.stringify(saved));
  expect(results.map(({ fit }) => fit.nobs)).toEqual([65, 72]);
  expect([form.spec, dataset.options]).toEqual([saved.draft, saved.options]);
});

test("a link of version 1 is fitted to the next file", async () => {
  const session = new Session();
  await openLink(
    session,
    readLink(
      "#spec=%7B%22model%22%3A%22ordinal%22%2C%22formula%22%3A%22rating+%7E+temp+%2B+contact%22%7D",
    ),
  );
  await openFile(session, fileOf("wine"));
  expect(slopeOf(session.state.results[0], "temp=warm").estimate).toBeCloseTo(2.503, 3);
  expect(hasOtherData(session.state.results[0])).toBe(false);
});

test.each([["analysis-2"], ["analysis-2-without-data", fileOf("wine")]])(
  "%s opens whole",
  async (name, ...data) => {
    const { results, analysis, form } = await opened(fixture(name), ...data);
    expect(results.map(({ id, fit }) => [id, fit.nobs])).toEqual([
      [1, 72],
      [2, 70],
      [3, 70],
      [4, 70],
    ]);
    expect(slopeOf(results[0], "temp=cold").estimate).toBeCloseTo(-2.287, 3);
    expect(results.some(hasOtherData)).toBe(false);
    expect([analysis.leftOut, results[0].picks]).toEqual([[1, 2], { terms: {} }]);
    expect(form.spec).toEqual({
      model: "ordinal",
      formula: "rating ~ temp + response",
      levels: { temp: ["warm"] },
    });
    expect(form.aside.map(({ key }) => key)).toEqual(data.length > 0 ? [] : ["baseline"]);
  },
);

test("version 2 opens with its steps and the file that they join", async () => {
  const [result] = (await opened(fixture("analysis-2-steps"))).results;
  // From R's ordinal::clm.
  expect(slopeOf(result, "panel=b").estimate).toBeCloseTo(-0.649, 3);
  expect([result.fit.nobs, result.fit.columnLabels]).toEqual([
    64,
    { temp: { label: "Temperature" } },
  ]);
});

test("version 2 opens with the form's own settings, and a figure's", async () => {
  const { analysis, results } = await opened(fixture("analysis-2-settings"), fileOf("wine"));
  expect(analysis.picks.coefficients).toEqual({ "per response": "10" });
  const { plot } = await contentOf(observedOutcomes, results[0]);
  expect(plot({ ...PRINT, standsAlone: true }).layout).toMatchObject({
    width: 350,
    title: { text: "Ratings" },
  });
});

test("a model that fails does not keep the others from opening", async () => {
  const saved = JSON.parse(fixture("analysis-1"));
  const specs = [
    { model: "ordinal", formula: "rating ~ gone" },
    { model: "future", formula: "y ~ 1" },
    null,
  ];
  saved.models.splice(1, 0, ...specs.map((spec, i) => ({ id: 5 + i, spec })), {
    ...saved.models[0],
    id: 9,
    options: { headerRow: 500 },
  });
  const { results, faults, failure } = await opened(JSON.stringify(saved));
  expect([results.map(({ id }) => id), [...faults.keys()], failure]).toEqual([
    [1, 2],
    [5, 6, 7, 9],
    undefined,
  ]);
  expect(faults.get(5).message).toContain("gone");
});

test("every byte of a large file comes back", async () => {
  const bytes = Buffer.from(Uint8Array.from({ length: 2_000_003 }, (_, i) => i * 31));
  const { file } = await readSaved(
    await writeSaved({ ...EMPTY, file: new File([bytes], "a.sav") }),
  );
  expect([file.name, bytes.equals(Buffer.from(await file.arrayBuffer()))]).toEqual(["a.sav", true]);
});
