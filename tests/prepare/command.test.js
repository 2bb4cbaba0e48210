import { spawnSync } from "node:child_process";
import { mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, test } from "vitest";
import { dataPath, root } from "../module/support.js";

const cwd = mkdtempSync(join(tmpdir(), "ogive-steps-"));
const ogive = (args, input) =>
  spawnSync(`${root}dist/cli.js`, args, { input, cwd, encoding: "utf8" });

test("prepare prints CSV, with text that a spreadsheet will not run, and reports the flow", () => {
  writeFileSync(join(cwd, "notes.csv"), 'id,note\n1,"=1+1"\n3,"a, b"\n');
  const steps = [{ keep: "x > 0" }, { join: "notes.csv", by: "id" }];
  writeFileSync(join(cwd, "steps.json"), JSON.stringify(steps));
  const input = "id,x,seen\n1,0.1,2020-01-31\n2,0,2020-02-01\n3,7,\n";
  const { stdout, stderr, status } = ogive(["prepare", "-", "--steps", "steps.json"], input);
  expect([status, stdout]).toEqual([0, 'id,x,seen,note\n1,0.1,2020-01-31,\'=1+1\n3,7,,"a, b"\n']);
  expect(stderr).toContain("step 1 (keep): 2 rows, 1 removed");
});

test("any command takes steps", () => {
  const model = ["--model", "ordinal", "--formula", "rating ~ temp", "--json"];
  const fitted = (steps) => ogive(["fit", dataPath("wine"), ...model, "--steps", steps]);
  expect(JSON.parse(fitted('[{"keep": "judge <= 4"}]').stdout).nobs).toBe(32);
  expect([fitted('[{"keep": "judge > 40"}]').status, fitted("[{").status]).toEqual([1, 2]);
});
