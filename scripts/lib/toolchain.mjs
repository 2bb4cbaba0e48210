// Unpacks Debian's own compiler packages into a cache folder, which needs no root and leaves the
// system as it is. apt fetches them from the machine's usual sources, and checks their signatures.
import { spawnSync } from "node:child_process";
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { homedir } from "node:os";
import { delimiter, join } from "node:path";
import { fail, step } from "./commands.mjs";

const cache =
  process.env.OGIVE_CACHE ?? join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "ogive");
const folder = join(cache, "toolchain");

/** These find their parts beside themselves, so all are unpacked, even those that the system has. */
const KEPT_TOGETHER = /clang|llvm|lld|binaryen|emscripten|python3|cmake|ninja|eigen|boost|^node-/;
/** The Node that is running does their job. */
const UNNEEDED = /^(?:nodejs|libnode)/;

/** @type {(command: string, args: string[]) => string} */
function outputOf(command, args) {
  const env = { ...process.env, LC_ALL: "C" };
  const { status, stdout, stderr } = spawnSync(command, args, {
    encoding: "utf8",
    env,
    maxBuffer: 1e8,
  });
  return status === 0 ? stdout : fail(`${stderr}Failed: ${command} ${args.join(" ")}`);
}

/**
 * Downloads the packages and whatever they need that the system lacks.
 * @param {string[]} packages
 * @param {string} work
 */
function download(packages, work) {
  mkdirSync(join(work, "lists/partial"), { recursive: true });
  writeFileSync(join(work, "status"), "");
  const apt = [
    `Dir::State::lists=${work}/lists`,
    `Dir::State::status=${work}/status`,
    `Dir::Cache=${work}`,
    "Debug::NoLocking=1",
    "APT::Sandbox::User=root",
    "Acquire::Retries=3",
  ].flatMap((setting) => ["-o", setting]);
  step("apt-get", [...apt, "-qq", "update"]);
  const plan = outputOf("apt-get", [
    ...apt,
    "--simulate",
    "--no-install-recommends",
    "install",
    ...packages,
  ]);
  const installed = new Set(outputOf("dpkg-query", ["--list"]).match(/(?<=^.i +)[^\s:]+/gm));
  const wanted = (plan.match(/(?<=^Inst )\S+/gm) ?? []).filter(
    (name) => !UNNEEDED.test(name) && (KEPT_TOGETHER.test(name) || !installed.has(name)),
  );
  step("apt-get", [...apt, "-q", "download", ...wanted], {}, work);
  return readdirSync(work).filter((name) => name.endsWith(".deb"));
}

/**
 * Debian's launchers and settings name /usr outright, so the unpacked copy gets its own.
 * @param {string} unpacked
 */
function writeLaunchers(unpacked) {
  const home = "usr/share/emscripten";
  const settings = readFileSync(join(unpacked, home, ".emscripten"), "utf8");
  const moved = settings.replaceAll("'/usr", `${JSON.stringify(folder)} '/usr`);
  writeFileSync(join(unpacked, "emscripten-settings"), moved);
  mkdirSync(join(unpacked, "launchers"));
  /** @type {(name: string, ...command: string[]) => void} */
  const launcher = (name, ...command) => {
    const paths = command.map((path) => `"\${0%/*}/../${path}"`).join(" ");
    writeFileSync(join(unpacked, "launchers", name), `#!/bin/sh\nexec ${paths} "$@"\n`, {
      mode: 0o755,
    });
  };
  for (const name of readdirSync(join(unpacked, "usr/bin"))) {
    if (/^(?:cmake|ninja|python3|wasm.*)$/.test(name)) launcher(name, `usr/bin/${name}`);
  }
  for (const file of readdirSync(join(unpacked, home))) {
    if (/^em.*\.py$/.test(file)) launcher(file.slice(0, -3), "usr/bin/python3", `${home}/${file}`);
  }
}

/** @param {string[]} packages */
export function unpackToolchain(packages) {
  console.error(`Unpacking ${packages.join(", ")} into ${folder}. The system is not changed.`);
  mkdirSync(cache, { recursive: true });
  const work = mkdtempSync(join(cache, "unpacking-"));
  const clear = () => rmSync(work, { recursive: true, force: true });
  process.on("exit", clear);
  const unpacked = join(work, "toolchain");
  for (const file of download(packages, work))
    step("dpkg-deb", ["--extract", join(work, file), unpacked]);
  writeLaunchers(unpacked);
  // It appears whole or not at all, and another build may have got there first.
  if (!existsSync(folder)) renameSync(unpacked, folder);
  clear();
}

/** Puts the unpacked toolchain, if there is one, in the environment of the commands that follow. */
export function useUnpackedToolchain() {
  if (!existsSync(folder) || process.env.PATH?.includes(folder)) return;
  /** @param {string} parent */
  const libraries = (parent) =>
    existsSync(parent)
      ? readdirSync(parent)
          .filter((name) => name.includes("-linux-"))
          .map((name) => join(parent, name))
      : [];
  const first = {
    PATH: [join(folder, "launchers")],
    LD_LIBRARY_PATH: ["usr/lib", "lib"].flatMap((name) => libraries(join(folder, name))),
    NODE_PATH: [join(folder, "usr/share/nodejs")],
    CMAKE_INCLUDE_PATH: [join(folder, "usr/include")],
  };
  for (const [name, paths] of Object.entries(first))
    process.env[name] = [...paths, process.env[name]].filter(Boolean).join(delimiter);
  process.env.EM_CONFIG = join(folder, "emscripten-settings");
  process.env.EM_NODE_JS = process.execPath;
}
