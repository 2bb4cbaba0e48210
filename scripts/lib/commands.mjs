import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { availableParallelism } from "node:os";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("../..", import.meta.url));

/** How many compilers or linters run at once. */
export const jobCount = Number(process.env.OGIVE_JOBS) || availableParallelism();

/**
 * @param {string} message
 * @returns {never}
 */
export function fail(message) {
  console.error(message);
  process.exit(1);
}

/** @param {string} command */
export function isOnPath(command) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return folders.some((folder) => existsSync(join(folder, command)));
}

/**
 * The path of a command that an npm package provides.
 * @param {string} name
 */
export const npmTool = (name) => join(root, "node_modules", ".bin", name);

/**
 * Runs a command in the project's root and tells whether it succeeded.
 * @param {string} command
 * @param {string[]} args
 * @param {import("node:child_process").SpawnSyncOptions} [options]
 */
export function succeeds(command, args, options) {
  const { status, error } = spawnSync(command, args, { cwd: root, stdio: "inherit", ...options });
  if (error) console.error(error.message);
  return status === 0;
}

/**
 * Runs a set-up or build step and ends the script if it fails. The step prints to stderr, which
 * keeps stdout clean for commands that build on the way, such as `npm pack --json`.
 * @param {string} command
 * @param {string[]} args
 * @param {Record<string, string>} [env] Added to the environment.
 * @param {string} [cwd]
 */
export function step(command, args, env, cwd = root) {
  if (
    !succeeds(command, args, { cwd, env: { ...process.env, ...env }, stdio: ["inherit", 2, 2] })
  ) {
    fail(`Failed: ${command} ${args.join(" ")}`);
  }
}
