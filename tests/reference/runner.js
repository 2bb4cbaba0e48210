import { readFileSync } from "node:fs";
import * as ogive from "ogive";
import { describe, expect, test } from "vitest";
import { seededRandom } from "../support/random.js";

const DEFAULT_TOLERANCE = { estimate: 0.001, stdError: 0.002, logLik: 1e-5 };

const TAKES_A_FIT = ["assess", "averages", "predict"];

const read = (path) => readFileSync(new URL(path, import.meta.url), "utf8");

export const casesOf = (area) => JSON.parse(read(`cases/${area}.json`));

function shuffleRows(text) {
  const [header, ...rows] = text.trimEnd().split("\n");
  return [header, ...seededRandom(1).shuffle(rows)].join("\n");
}

function expectNear(actual, expected, tolerance, what) {
  const label = `${what} is ${actual} for ${expected}`;
  expect(actual, label).toBeTypeOf("number");
  expect.soft(Math.abs(actual - expected), label).toBeLessThanOrEqual(tolerance);
}

function expectNotice(notices, { code, names = [] }) {
  const found = notices.map((notice) => ({
    code: notice.code,
    words: notice.message.split(/\W+/),
  }));
  expect(found).toContainEqual({ code, words: expect.arrayContaining(names) });
}

/** One check for each key that a case's `expect` may have, besides `error`. */
const CHECKS = {
  logLik: (expected, { fit, tolerance }) =>
    expectNear(fit.logLik, expected, tolerance.logLik, "logLik"),
  byRow: (expected) => expect(expected).toBe(true),
  nobs: (expected, { fit }) => expect(fit.nobs).toBe(expected),
  warning: (expected, { fit }) => expectNotice(fit.warnings, expected),
  coefficients(expected, { fit, tolerance }) {
    expect(fit.converged).toBe(true);
    for (const [name, [estimate, stdError]] of Object.entries(expected)) {
      const actual = fit.coefficients.find(
        ({ part, category, term }) => [part, category ?? [], term].flat().join("/") === name,
      );
      expectNear(actual?.estimate, estimate, tolerance.estimate * stdError, name);
      expectNear(actual?.stdError, stdError, tolerance.stdError * stdError, `error of ${name}`);
    }
  },
  sd(expected, { fit, tolerance }) {
    for (const [i, sd] of expected.entries()) {
      expectNear(fit.random[0].sd[i], sd, tolerance.estimate * Math.max(1, sd), `sd ${i}`);
    }
  },
  async parallel(expected, { table, spec }) {
    const { statistic, df } = await ogive.testParallel(table, spec);
    expectNear(statistic, expected.statistic, 1e-3, "the test of parallel slopes");
    expect(df).toBe(expected.df);
  },
  async calls(expected, { table, spec, fit }) {
    for (const { call, data, options, values } of expected) {
      const rows = data ? await ogive.readTable(read(`data/${data}`)) : table;
      const given = TAKES_A_FIT.includes(call) ? [fit, rows] : [rows, spec];
      const result = await Reflect.get(ogive, call)(...given, options);
      for (const { path, value, within } of values) {
        const actual = path.reduce((part, key) => part?.[key], result);
        expectNear(actual, value, within, `${call} ${path}`);
      }
    }
  },
  async predict({ rows, options, estimate }, { fit }) {
    const actual = await ogive.predict(JSON.parse(JSON.stringify(fit)), rows, options);
    for (const [i, row] of estimate.entries()) {
      for (const [j, value] of row.entries()) {
        expectNear(actual.estimate[i]?.[j], value, 1e-4, `prediction [${i}][${j}]`);
      }
    }
  },
};

async function runCase({ data, steps, spec, expect: expected, tolerance }, arrange) {
  const given = await ogive.readTable(arrange(read(`data/${data}`)), { name: data });
  const table = steps ? await ogive.prepare(given, steps) : given;
  if (expected.error) {
    const error = await ogive.fit(table, spec).catch((reason) => reason);
    expect(error).toBeInstanceOf(ogive.OgiveError);
    expectNotice([error], expected.error);
    return;
  }
  const fit = spec.model && (await ogive.fit(table, spec));
  if (spec.method) expect(fit.method).toBe(spec.method);
  const run = { fit, table, spec, tolerance: { ...DEFAULT_TOLERANCE, ...tolerance } };
  for (const [key, value] of Object.entries(expected)) await CHECKS[key](value, run);
}

export function describeArea(area) {
  describe(area, () => {
    for (const reference of casesOf(area)) {
      test(reference.id, () => runCase(reference, (text) => text));
      if (reference.expect.byRow) continue;
      test(`${reference.id}, shuffled`, () => runCase(reference, shuffleRows));
    }
  });
}
