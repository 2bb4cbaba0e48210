import { execFile, execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { configure } from "./cmake.mjs";
import { jobCount, root } from "./commands.mjs";
import { unitsOfSources } from "./units.mjs";

/** @typedef {{ files: string[], flags: string[] }} Batch */

const folder = join(root, "build", "tidy");
let unitCount = 0;

/**
 * Runs clang-tidy on C++ sources and the headers that they include; tells whether all passed.
 * @param {string[]} files Relative to the project's root.
 */
export async function tidy(files) {
  mkdirSync(folder, { recursive: true });
  const queue = [
    ...batchesOf(files, "cpp/", "native"),
    ...batchesOf(files, "tests/cpp/", "native"),
    ...batchesOf(files, "bindings/", "wasm"),
  ];
  let passed = true;
  const work = async () => {
    for (let batch = queue.shift(); batch; batch = queue.shift()) {
      passed = (await check(batch)) && passed;
    }
  };
  await Promise.all(Array.from({ length: jobCount }, work));
  return passed;
}

/**
 * @param {string[]} allFiles
 * @param {string} prefix The folder of one CMake target, whose files share their flags.
 * @param {import("./cmake.mjs").Platform} platform
 * @returns {Batch[]}
 */
function batchesOf(allFiles, prefix, platform) {
  const files = allFiles.filter((file) => file.startsWith(prefix));
  if (files.length === 0) return [];
  const flags = compilerFlags(prefix, platform);
  const units = unitsOfSources((file) => file.split("/")[0] ?? "");
  const apart = files.filter((file) => !units.flat().includes(file));
  return [...units.map((unit) => unit.filter((file) => files.includes(file))), apart]
    .filter((unit) => unit.length > 0)
    .map((unit) => ({ files: unit, flags }));
}

/** @type {(prefix: string, platform: import("./cmake.mjs").Platform) => string[]} */
function compilerFlags(prefix, platform) {
  configure(platform);
  /** @type {{ file: string, command: string }[]} */
  const entries = JSON.parse(
    readFileSync(join(root, "build", platform, "compile_commands.json"), "utf8"),
  );
  const { command = "" } = entries.find(({ file }) => file.startsWith(join(root, prefix))) ?? {};
  const target = platform === "wasm" ? execFileSync("em++", ["--cflags"]) : "";
  // The precompiled header is another compiler's, and would hide a missing #include.
  const flags = command
    .replace(/ -o .*/, "")
    .replace(/ -Winvalid-pch.*cmake_pch\.hxx"?/, "")
    .replace(/ (-f(no-)?sanitize|--param)\S*/g, "");
  const words = `${flags} ${target}`.match(/(?:"[^"]*"|\S)+/g) ?? [];
  return words.slice(1).map((word) => word.replaceAll('"', ""));
}

/**
 * @param {Batch} batch
 * @returns {Promise<boolean>}
 */
async function check({ files, flags }) {
  const unit = join(folder, `unit-${unitCount++}.cpp`);
  const includes = files.map((file) => `#include "${join(root, file)}"  // NOLINT\n`);
  writeFileSync(unit, includes.join(""));
  /** @type {string | undefined} */
  const complaint = await new Promise((resolve) => {
    const args = ["--quiet", unit, "--", ...flags];
    execFile("clang-tidy", args, { maxBuffer: Infinity }, (error, stdout) =>
      resolve(error ? stdout || error.message : undefined),
    );
  });
  if (complaint !== undefined) console.error(complaint);
  return complaint === undefined;
}
