import { execFile, execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { configure } from "./cmake.mjs";
import { jobCount, root } from "./commands.mjs";

// clang-tidy spends nearly all its time in library headers, again for each file. So files are
// checked in batches, each as one translation unit. A batch that does not compile, as when two
// files' private names clash, is halved until it does.
const BATCH_SIZE = 16;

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
  return Array.from({ length: Math.ceil(files.length / BATCH_SIZE) }, (_, i) => ({
    files: files.slice(i * BATCH_SIZE, (i + 1) * BATCH_SIZE),
    flags,
  }));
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
  if (complaint === undefined) return true;
  if (files.length === 1 || !complaint.includes("[clang-diagnostic-error]")) {
    console.error(complaint);
    return false;
  }
  const middle = Math.ceil(files.length / 2);
  const first = await check({ files: files.slice(0, middle), flags });
  return (await check({ files: files.slice(middle), flags })) && first;
}
