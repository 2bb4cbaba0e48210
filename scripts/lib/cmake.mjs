import { mkdirSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { isOnPath, jobCount, root, step } from "./commands.mjs";
import { unitsOfSources } from "./units.mjs";

/** @typedef {"wasm" | "native"} Platform */

const environment = () => ({
  // Debian's Emscripten keeps its JavaScript libraries here, where only Debian's own Node looks.
  NODE_PATH: [process.env.NODE_PATH, "/usr/share/nodejs"].filter(Boolean).join(delimiter),
  // With paths relative to the checkout, several checkouts share one compiler cache.
  CCACHE_BASEDIR: root,
  CCACHE_NOHASHDIR: "1",
  // Spares a run of the preprocessor on each miss.
  CCACHE_DEPEND: "1",
});

/** @param {Platform} platform */
function writeUnits(platform) {
  // By part of the engine, so that an edit or a new file rebuilds little, and by optimisation.
  const lines = unitsOfSources(
    (file, text) => `${file.split("/", 2)} ${/^\/\/ Optimise for.*/m.exec(text)}`,
  )
    .filter((files) => files.length > 1)
    .map((files) => {
      const name = files[0]?.replace(/\W/g, "_");
      return `set_source_files_properties(${files.join(" ")} PROPERTIES UNITY_GROUP ${name})\n`;
    });
  mkdirSync(join(root, "build", platform), { recursive: true });
  writeFileSync(join(root, "build", platform, "units.cmake"), lines.join(""));
}

/**
 * Writes the build files and compile_commands.json to the platform's folder in build/.
 * @param {Platform} platform
 */
export function configure(platform) {
  writeUnits(platform);
  const args = [
    ...["-S", ".", "-B", `build/${platform}`, "-G", "Ninja", "--log-level=WARNING"],
    `-DCMAKE_CXX_COMPILER_LAUNCHER=${isOnPath("ccache") && !process.env.CCACHE_DISABLE ? "ccache" : ""}`,
  ];
  if (platform !== "wasm") {
    step("cmake", args, environment());
  } else {
    const link = process.env.OGIVE_QUICK_LINK
      ? "-DOGIVE_LINK_OPTIMISATION=-O1"
      : "-UOGIVE_LINK_OPTIMISATION";
    step("emcmake", ["cmake", ...args, link], environment());
  }
}

/** @param {Platform} platform */
export function compile(platform) {
  configure(platform);
  step("cmake", ["--build", `build/${platform}`, "--parallel", String(jobCount)], environment());
}
