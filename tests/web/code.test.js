// What can be held of the R and Stata code without running either. tests/validation runs the R.
import { fit, prepare } from "ogive";
import { expect, test } from "vitest";
import { AS_FOUND, prepared } from "../../web/data/recipe.ts";
import { scopeOf } from "../../web/exports/code/actions.ts";
import { evaluate } from "../../web/exports/code/expressions.ts";
import { codeInR, codeInStata } from "../../web/exports/code/index.ts";
import { Names } from "../../web/exports/code/names.ts";
import { write } from "../../web/exports/code/r/values.ts";
import { Writer } from "../../web/exports/code/stata/values.ts";
import { parse } from "../../web/exports/code/syntax.ts";
import { ODD, oddStudy } from "../validation/r-cases.js";
import { fileOf } from "./support.js";

async function scriptsOf(file, spec, steps = []) {
  const dataset = await prepared(file, { ...AS_FOUND, steps });
  const study = { dataset, fit: await fit(dataset.table, spec) };
  return { r: await codeInR(study), stata: await codeInStata(study) };
}

const time = "Surv(time, status)";

test.each([
  [
    "wine",
    { model: "ordinal", formula: "rating ~ temp * contact", link: "probit", cluster: "judge" },
    /clm\(rating_f ~ temp_f \+ contact_f \+ temp_f:contact_f,\s+link = "probit".*rowsum\(influence, data\$judge\)/s,
    "oprobit rating_f ib1.temp_f ib1.contact_f ib1.temp_f#ib1.contact_f, vce(cluster cluster_)",
  ],
  [
    "veteran",
    { model: "cox", formula: `${time} ~ karno + strata(celltype)`, subset: "trt == 1" },
    /\(complete.cases\(.*\) & trt == 1\) %in% TRUE.*coxph\(Surv\(time, status\) ~ karno \+ strata\(celltype\), ties = "efron"/s,
    "stcox karno, strata(stratum_) efron nohr",
  ],
  [
    "veteran",
    { model: "survival", formula: `${time} ~ karno`, baseline: "lognormal" },
    /estimates <- -coef\(model\) \/ model\$scale/,
    "assert abs(-_b[karno] / exp(_b[/lnsigma])",
  ],
])(
  "%s: the code states the model, and checks it against the fit",
  async (id, spec, inR, inStata) => {
    const { r, stata } = await scriptsOf(fileOf(id), spec);
    expect(r).toMatch(inR);
    expect(r).toContain("abs(both$R - both$Ogive) < 0.01 * both$Ogive_error");
    expect(stata).toContain(inStata);
    expect(stata).toMatch(/^assert abs\(-?_b\[/m);
  },
);

test.each([
  { baseline: "spline" },
  { cure: "~ 1", subset: "time != 999", breaks: 100 },
  { link: { t: 4 } },
  { penalty: "firth" },
])("with %j there is no equivalent, so the code stops and fits nothing", async (options) => {
  const spec = {
    model: "survival",
    formula: "Surv(time, status * (time < 400)) ~ karno",
    ...options,
  };
  const { r, stata } = await scriptsOf(fileOf("veteran"), spec);
  expect(r).toMatch(/^# This script has no R equivalent.*\nstop\(".*"\)\n$/s);
  expect(r).not.toContain("model <-");
  expect(stata).toMatch(/^\* This script has no Stata equivalent.*\nexit 198\n$/s);
  expect(stata).not.toContain("stset");
});

test("names and labels are only ever text", async () => {
  const { file, spec, steps } = oddStudy();
  const { r, stata } = await scriptsOf(file, spec, steps);
  const outsideText = r.replace(/^#.*/gm, "").replace(/"(\\.|[^"\\\n])*"/g, "");
  expect(outsideText).not.toMatch(/["`'\\]|stop\(|\/\*|[^\n -~]/);
  for (const text of ODD.slice(0, 4)) expect(r).toContain(JSON.stringify(text));

  // Stata expands macros and sees comment marks even inside quotation marks.
  const theirs = stata.replace(/`cell'| \/\/\/\n|"\[,\\p\{Zs\}\\p\{Sc\}\]"/g, "");
  expect(theirs).not.toMatch(/[`$\\]|\/\/|\/\*|\*\//);
  for (const line of theirs.split("\n").filter((one) => !one.startsWith("*")))
    expect(line.split('"').length % 2).toBe(1);
  const made = [...stata.matchAll(/^generate (?:double |int |long )?(\S+) =/gm)].map(
    ([, name]) => name,
  );
  expect(made.length).toBeGreaterThan(ODD.length);
  expect(new Set(made).size).toBe(made.length);
  for (const name of made) expect(name).toMatch(/^(?!if$)[A-Za-z]\w{0,31}$/);
});

test("a mark for missing that only an unused column has is not handed on", async () => {
  const rows = Array.from(
    { length: 30 },
    (_, k) => `${k % 3},${k === 4 ? -99 : k % 7},${k === 9 ? "private" : "a"}`,
  );
  const file = new File([["y,x,note", ...rows].join("\n")], "data.csv");
  const dataset = await prepared(file, { reading: { missing: [-99, "private"] }, steps: [] });
  const study = { dataset, fit: await fit(dataset.table, { model: "ordinal", formula: "y ~ x" }) };
  for (const script of [await codeInR(study), await codeInStata(study)]) {
    expect(script).toContain("-99");
    expect(script).not.toMatch(/private|note/);
  }
});

const DATA = {
  x: [-2.5, -1, 0, 0.5, 2.5, 3, null, null],
  z: [1, null, 0, -3, 2, null, 1, null],
  g: ["a", "b", null, "c", "a", "b", "c", null],
};

/** Stata's rules: a missing number is above all others, and a missing text is empty. */
function inStata(code, row) {
  const isMissing = (value) =>
    value === "" || (typeof value === "number" && !Number.isFinite(value));
  const known =
    (pick) =>
    (...values) =>
      pick(...values.filter(Number.isFinite));
  const scope = {
    x: DATA.x[row] ?? Infinity,
    z: DATA.z[row] ?? Infinity,
    g: DATA.g[row] ?? "",
    cond: (test, yes, no) => (test ? yes : no),
    missing: (...values) => values.some(isMissing),
    inlist: (value, ...items) => items.includes(value),
    mod: (a, b) => a - b * Math.floor(a / b),
    floor: Math.floor,
    max: known(Math.max),
    min: known(Math.min),
  };
  const script = code.replace(/(?<=[ (])\.(?=[,)])/g, "Infinity").replaceAll("^", "**");
  const value = new Function(...Object.keys(scope), `return ${script}`)(...Object.values(scope));
  return isMissing(value) ? null : typeof value === "string" ? value : Number(value) + 0;
}

const translated = (table, text) =>
  evaluate(parse(text), scopeOf(table, new Names(Object.keys(DATA))));

test.each([
  "x > 0",
  "!(x <= z)",
  'x > 0 | z > 0 & g != "a"',
  "!(x >= 0 & z == 1) | is.na(g)",
  'g %in% c("a", "c") + (x %in% -1:0)',
  'ifelse(x < 0, "low", g)',
  "-x^2 - (z - 1) * 2",
  "round(x) + x %% 2 + x %/% 2",
  "pmax(x, z) + pmin(x, z, 1, na.rm = TRUE)",
  "cut(x, c(-2.5, 0, 2.5), include.lowest = TRUE)",
  "cut(x, seq(-2, 4, by = 2), right = FALSE, labels = FALSE)",
  'as.numeric(factor(g, c("c", "a")))',
])("%s has the module's values under Stata's rules for missing ones", async (as) => {
  const table = await prepare(DATA, [{ derive: "y", as }]);
  const { values, codes, labels } = table.columns.at(-1);
  const expected = DATA.x.map((_, row) =>
    labels ? (labels[codes[row]] ?? null) : Number.isNaN(values[row]) ? null : values[row] + 0,
  );
  const code = new Writer().write(translated(table, as));
  expect(DATA.x.map((_, row) => inStata(code, row))).toEqual(expected);
});

test("R reads an expression as the module does", async () => {
  const table = await prepare(DATA, []);
  expect(write(translated(table, "stats::log(x)<-1 & `g` == 'it\\'s\n' | -(z - 1)^2 > 0"))).toBe(
    'log(x) < -1 & g == "it\'s\\U{a}" | -(z - 1)^2 > 0',
  );
});
