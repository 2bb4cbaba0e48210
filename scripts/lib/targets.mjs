import { bundlePackage } from "./bundle.mjs";
import { compile } from "./cmake.mjs";
import { fail, npmTool, step } from "./commands.mjs";
import { setUp } from "./setup.mjs";

export const SITE_CONFIG = ["--config", "web/vite.config.ts"];

/** @type {Record<string, { needs: import("./setup.mjs").Purpose[], make: () => unknown }>} */
const TARGETS = {
  package: {
    needs: ["wasm"],
    make() {
      compile("wasm");
      return bundlePackage();
    },
  },
  site: { needs: [], make: () => step(npmTool("vite"), ["build", ...SITE_CONFIG]) },
  // Not a static import: on a fresh checkout, set-up installs its libraries after this file has loaded.
  manual: { needs: [], make: async () => (await import("../manual/build.mjs")).buildManual() },
  native: { needs: ["native"], make: () => compile("native") },
};

/**
 * Sets up for the named targets, then builds them in the order given.
 * @param {string[]} names
 * @param {import("./setup.mjs").Purpose[]} [alsoNeeded] Installed in the same go.
 */
export async function build(names, alsoNeeded = []) {
  const known = Object.keys(TARGETS).join(", ");
  const targets = names.map((name) => TARGETS[name] ?? fail(`No target ${name}. Try: ${known}.`));
  setUp([...targets.flatMap(({ needs }) => needs), ...alsoNeeded]);
  for (const { make } of targets) await make();
}
