import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, test } from "vitest";
import { dataPath, root, WINE_SPEC } from "./support.js";

const cwd = mkdtempSync(join(tmpdir(), "ogive-run-"));
const run = (...args) =>
  spawnSync(process.execPath, [`${root}dist/cli.js`, "run", ...args], { cwd, encoding: "utf8" });
const written = (name) => readFileSync(join(cwd, name), "utf8");

function saved(...models) {
  const recipe = { reading: {}, steps: [{ keep: "judge < 9" }] };
  const all = models.map((model, k) => ({ id: k + 1, recipe, ...model }));
  writeFileSync(
    join(cwd, "analysis.json"),
    JSON.stringify({ format: "ogive-analysis", version: 2, recipe, models: all }),
  );
  return "analysis.json";
}

test("an analysis of the first format runs, and its report and code are written", () => {
  const outs = ["report.html", "report.docx", "fit.R", "calculator.html"].flatMap((name) => [
    "--out",
    name,
  ]);
  const { stdout, status } = run(`${root}tests/saved/fixtures/analysis-1.json`, ...outs);
  expect(status).toBe(0);
  expect(stdout).toMatch(/^Model 1\n.*temp=warm +2\.28.*Model 2\n.*contact=yes +1\.52/s);
  const report = written("report.html");
  expect(report).toMatch(
    /4\.34 to 34\.44.*<div role="img"[^>]*data-plot="\{&quot;data.*Comparison of models/s,
  );
  const [, code] = /<script>(.*)<\/script>/s.exec(report);
  expect(report).toContain(
    `script-src 'sha256-${createHash("sha256").update(code).digest("base64")}'`,
  );
  expect(written("report.docx")).toMatch(/^PK.*word\/document\.xml/s);
  expect(written("fit.R")).toContain("clm(rating_f ~ temp_f + contact_f");
  expect(written("calculator.html")).toContain('id="engine"');
});

test("one saved without its data takes a file, and a model that fails does not stop the others", () => {
  const file = saved(
    { spec: WINE_SPEC, fingerprint: "another" },
    { spec: { ...WINE_SPEC, formula: "rating ~ tmp" } },
  );
  expect(run(file)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("Name the data file"),
  });
  const { stdout, stderr, status } = run(file, dataPath("wine"), "--json");
  expect(JSON.parse(stdout).map(({ fit, error }) => fit?.nobs ?? error.code)).toEqual([
    64,
    "unknown-column",
  ]);
  expect(stderr).toMatch(/other-data\): Model 1.*unknown-column\): Model 2/s);
  expect(status).toBe(1);
});

test("mistakes in the command line are named", () => {
  const file = saved({ spec: WINE_SPEC });
  expect(run(file, "--out", "report.pdf")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(".docx"),
  });
  expect(run(file, dataPath("wine"), "--number", "3").stderr).toContain("no Model 3");
  expect(run(dataPath("wine")).stderr).toContain("not an analysis that the app saved");
});
