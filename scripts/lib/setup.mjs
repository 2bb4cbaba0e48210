import { existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fail, isOnPath, root, step } from "./commands.mjs";
import { unpackToolchain, useUnpackedToolchain } from "./toolchain.mjs";

/** @typedef {{ name: string, debianPackage: string, isPresent: () => boolean }} Requirement */

const includeFolders = () => [
  ...["/usr/include", "/usr/local/include", "/opt/homebrew/include"],
  ...(process.env.CMAKE_INCLUDE_PATH?.split(delimiter) ?? []),
];
const OLDEST_NODE = "20.19";

/** @type {(name: string, debianPackage: string, ...commands: string[]) => Requirement} */
const program = (name, debianPackage, ...commands) => ({
  name,
  debianPackage,
  isPresent: () => commands.some(isOnPath),
});

/** @type {(name: string, debianPackage: string, header: string) => Requirement} */
const library = (name, debianPackage, header) => ({
  name,
  debianPackage,
  isPresent: () => includeFolders().some((folder) => existsSync(join(folder, header))),
});

const cmakeAndLibraries = [
  program("CMake", "cmake", "cmake"),
  program("Ninja", "ninja-build", "ninja"),
  library("Eigen 3.4", "libeigen3-dev", "eigen3/Eigen/Core"),
  library("Boost.Math", "libboost-math-dev", "boost/math/special_functions/gamma.hpp"),
];

const REQUIREMENTS = {
  wasm: [...cmakeAndLibraries, program("Emscripten (emsdk)", "emscripten", "emcmake")],
  native: [
    ...cmakeAndLibraries,
    program("A C++20 compiler", "g++", "c++", "g++", "clang++"),
    library("Catch2 2", "catch2", "catch2/catch.hpp"),
  ],
  browser: [
    {
      name: "Chromium (or its path in CHROMIUM)",
      debianPackage: "chromium",
      isPresent: () => Boolean(process.env.CHROMIUM) || isOnPath("chromium"),
    },
  ],
  firefox: [
    {
      name: "Firefox (or its path in FIREFOX)",
      debianPackage: "firefox-esr",
      isPresent: () => Boolean(process.env.FIREFOX) || isOnPath("firefox-esr"),
    },
  ],
  lint: [
    program("clang-format", "clang-format", "clang-format"),
    program("clang-tidy", "clang-tidy", "clang-tidy"),
  ],
};

/** @typedef {keyof typeof REQUIREMENTS} Purpose */

/**
 * Installs the npm packages, and whatever else the purposes need and the machine lacks. The
 * WebAssembly compiler alone goes into a cache folder. The tools that check the project are the
 * system's packages.
 * @param {Purpose[]} purposes
 */
export function setUp(purposes) {
  if (process.versions.node.localeCompare(OLDEST_NODE, "en", { numeric: true }) < 0) {
    fail(`Building Ogive needs Node ${OLDEST_NODE} or later. This is ${process.version}.`);
  }
  useUnpackedToolchain();
  const needed = new Set(purposes.flatMap((purpose) => REQUIREMENTS[purpose]));
  const missing = [...needed].filter((requirement) => !requirement.isPresent());
  if (missing.length > 0)
    supply(
      missing,
      purposes.every((purpose) => purpose === "wasm"),
    );
  if (!npmPackagesMatchLock()) {
    console.error("Installing the npm packages.");
    // Without --ignore-scripts, npm would start this project's `prepare` script, and so this one.
    const flags = ["--ignore-scripts", "--include=dev", "--no-save", "--no-audit", "--no-fund"];
    step("npm", ["install", ...flags]);
  }
}

/**
 * @param {Requirement[]} missing
 * @param {boolean} onlyCompiler
 */
function supply(missing, onlyCompiler) {
  const names = missing.map(({ name }) => `  ${name}`).join("\n");
  if (!isOnPath("apt-get")) fail(`Please install these, then try again:\n${names}`);
  console.error(`These are missing:\n${names}`);
  if (onlyCompiler) {
    unpackToolchain(REQUIREMENTS.wasm.map(({ debianPackage }) => debianPackage));
    useUnpackedToolchain();
  } else installSystemPackages(missing);

  const stillMissing = missing.filter((requirement) => !requirement.isPresent());
  if (stillMissing.length > 0) {
    fail(`Debian's packages did not supply: ${stillMissing.map(({ name }) => name).join(", ")}`);
  }
}

/** @param {Requirement[]} missing */
function installSystemPackages(missing) {
  const packages = missing.map(({ debianPackage }) => debianPackage);
  const install = ["install", "--yes", "--no-install-recommends", ...packages];
  const isRoot = process.getuid?.() === 0;
  if (!isRoot && !isOnPath("sudo")) {
    fail(`As root, run: apt-get ${install.join(" ")}`);
  }
  console.error(`Installing them: ${isRoot ? "" : "sudo "}apt-get ${install.join(" ")}`);
  for (const args of [["update"], install]) {
    const command = ["DEBIAN_FRONTEND=noninteractive", "apt-get", ...args];
    if (isRoot) step("env", command);
    else step("sudo", ["env", ...command]);
  }
}

function npmPackagesMatchLock() {
  /** @param {string} path */
  const readJson = (path) => JSON.parse(readFileSync(join(root, path), "utf8"));
  const locked = readJson("package-lock.json").packages;
  return Object.keys(locked[""].devDependencies).every((name) => {
    const folder = `node_modules/${name}`;
    return (
      existsSync(join(root, folder, "package.json")) &&
      readJson(`${folder}/package.json`).version === locked[folder].version
    );
  });
}
