import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { assess, fit, profile, residuals, summary } from "ogive";
import { expect, test } from "vitest";
import { dataPath, root, WINE_SPEC, wine } from "./support.js";

const ogive = (args, input) => spawnSync(`${root}dist/cli.js`, args, { input, encoding: "utf8" });
const model = (formula) => ["--model", "ordinal", "--formula", formula];
const FIT_WINE = ["fit", dataPath("wine"), ...model(WINE_SPEC.formula)];

test("prints the summary", async () => {
  const stdout = `${summary(await fit(wine, WINE_SPEC))}\n`;
  expect(ogive(FIT_WINE)).toMatchObject({ status: 0, stdout, stderr: "" });
});

test("prints the fit as JSON, with flags overriding --spec", async () => {
  const spec = { link: "cloglog", levels: { temp: ["warm", "cold"] } };
  const flags = ["--link", "probit", "--weights", "judge", "--spec", JSON.stringify(spec)];
  const expected = await fit(wine, { ...WINE_SPEC, ...spec, link: "probit", weights: "judge" });
  expect(JSON.parse(ogive([...FIT_WINE, ...flags, "--json"]).stdout)).toEqual(expected);
});

test("takes a link with its parameter", () => {
  const { stdout } = ogive([...FIT_WINE, "--link", "logarithmic=0.5", "--json"]);
  expect(JSON.parse(stdout).spec.link).toEqual({ logarithmic: 0.5 });
});

test("reads standard input with reader options, and keeps warnings out of the JSON", () => {
  const input = "y\tx\n1\t1,500\n2\t0,500\n1\t-99\n2\t2,500\n1\t1,000\n2\t9,000\n";
  const reading = ["--delimiter", "tab", "--decimal", ",", "--missing=-99"];
  const args = ["fit", "-", ...model("y ~ x"), ...reading, "--read", '{"lastRow": 6}', "--json"];
  const { stdout, stderr } = ogive(args, input);
  expect(JSON.parse(stdout)).toMatchObject({ nobs: 4, predictors: [{ min: 0.5, max: 2.5 }] });
  expect(stderr).toContain("warning (rows-dropped)");
});

test("points out a suspect code, which can be declared for its column alone", () => {
  const rows = Array.from({ length: 30 }, (_, i) => [1 + (i % 3), 70 + i, i ? i % 5 : 99].join());
  const input = ["y,age,score", ...rows].join("\n");
  const args = ["fit", "-", ...model("y ~ age + score"), "--json"];
  const { warnings } = JSON.parse(ogive(args, input).stdout);
  expect(warnings).toMatchObject([
    { code: "assumed", message: expect.stringMatching(/"score" has 99,/) },
  ]);
  expect(JSON.parse(ogive([...args, "--missing-in", "score=99"], input).stdout).nobs).toBe(29);
  expect(ogive([...args, "--missing-in", "scor=99"], input).stderr).toContain("unknown-column");
  expect(ogive([...args, "--missing-in", "99"], input).status).toBe(2);
});

test("prints its version and its help", () => {
  const { version } = JSON.parse(readFileSync(`${root}package.json`, "utf8"));
  expect(ogive(["--version"])).toMatchObject({ status: 0, stdout: `${version}\n` });
  expect(ogive(["fit", "--help"]).stdout).toMatch(/^Usage: ogive fit FILE/);
});

test.each([
  [[], 2, /No command/],
  [["forecast"], 2, /"forecast" is not a command/],
  [["fit"], 2, /data file/],
  [["fit", "a.csv", "--model", "ordinal"], 2, /--formula is required/],
  [[...FIT_WINE, "+"], 2, /single quotes/],
  [[...FIT_WINE, "--lnik", "logit"], 2, /--lnik/],
  [[...FIT_WINE, "--link", "logarithmic"], 2, /as in --link logarithmic=0.5/],
  [[...FIT_WINE, "--spec", "{link}"], 2, /--spec is not valid JSON/],
  [[...FIT_WINE, "--spec", "[]"], 2, /--spec must be a JSON object/],
  [["fit", "absent.csv", ...model("y ~ x")], 1, /\(unreadable\).*absent\.csv.*no such file/],
  [[...FIT_WINE, "--formula", "rating ~ tmep"], 1, /\(unknown-column\).*tmep.*temp/],
])("refuses command line %#", (args, status, message) => {
  expect(ogive(args)).toMatchObject({ status, stdout: "", stderr: expect.stringMatching(message) });
});

test.each([
  ["a summary", model("y ~ g")],
  ["JSON", [...model("y ~ g"), "--json"]],
  ["an error", model("y ~ `\x1b[2J\x9b`")],
])("keeps control characters out of %s", (_, args) => {
  const labels = ["a", "b\x1b[2J", "c\x9b1m\u202ez"];
  const rows = Array.from({ length: 24 }, (_, i) => ({ y: i % 2, g: labels[i % 3] }));
  const { stdout, stderr } = ogive(["fit", "-", ...args], JSON.stringify(rows));
  expect(stdout + stderr).toContain("\\u001b[2J");
  expect((stdout + stderr).replaceAll("\n", "")).not.toMatch(/[\p{Cc}\u202e]/u);
});

test("runs the module's other calls, with their options", async () => {
  const args = [dataPath("wine"), ...model(WINE_SPEC.formula), "--options", '{"level": 0.9}'];
  const expected = await profile(wine, WINE_SPEC, { level: 0.9 });
  expect(JSON.parse(ogive(["profile", ...args]).stdout)).toEqual(expected);
  expect(ogive(["test-terms", ...args])).toMatchObject({ status: 2, stdout: "" });
});

test("assesses a fit from a file, or else the spec's", async () => {
  const given = [dataPath("wine"), ...model(WINE_SPEC.formula)];
  const sent = ogive(["share", ...given]);
  const found = ogive(["assess", dataPath("wine"), "--fit", "-", "--json"], sent.stdout);
  const { brier } = await assess(await fit(wine, WINE_SPEC), wine);
  expect(JSON.parse(found.stdout).brier.estimate[1]).toBeCloseTo(brier.estimate[1], 10);
  expect(ogive(["assess", ...given]).stdout).toMatch(/^Concordance +0\.7738/m);
  expect(ogive(["assess", ...given, "--fit", "-"])).toMatchObject({ status: 2 });
  expect(ogive(["assess", given[0], "--fit", given[0]]).stderr).toContain("is not JSON");
});

test("prints residuals beside the file's row numbers", async () => {
  const { stdout } = ogive(["residuals", dataPath("wine"), ...model(WINE_SPEC.formula)]);
  const { values } = await residuals(wine, WINE_SPEC);
  expect(stdout.split("\n", 2)).toEqual(["row,probability-scale", `2,${values[0]}`]);
});
