import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";

/** Runs `prepare` in a copy of the scripts, on a machine whose only programs note that they were called, and fail. */
function prepare(npmCommand) {
  const folder = mkdtempSync(join(tmpdir(), "ogive-prepare-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  cpSync("scripts", join(folder, "scripts"), { recursive: true });
  const calls = join(folder, "calls");
  for (const name of ["bin", "dist"]) mkdirSync(join(folder, name));
  for (const path of [calls, join(folder, "dist/cli.js")]) writeFileSync(path, "");
  for (const name of ["apt-get", "sudo", "env", "npm"]) {
    const script = `#!/bin/sh\necho ${name} "$@" >> "${calls}"\nexit 1\n`;
    writeFileSync(join(folder, "bin", name), script, { mode: 0o755 });
  }
  const cache = join(folder, "cache");
  const env = { PATH: join(folder, "bin"), OGIVE_CACHE: cache, npm_command: npmCommand };
  const { status } = spawnSync(process.execPath, [join(folder, "scripts/prepare.mjs")], { env });
  return { status, cache, calls: readFileSync(calls, "utf8") };
}

test("an install that lacks the compiler turns to a cache folder, and never to sudo", () => {
  const { calls, cache } = prepare("install");
  expect(calls).toMatch(/^apt-get .* update\n$/);
  expect(calls).toContain(`Dir::State::lists=${cache}`);
});

test("running the command in a checkout builds nothing", () => {
  expect(prepare("exec")).toMatchObject({ status: 0, calls: "" });
});
