import { availableParallelism } from "node:os";
import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";
import { BaseSequencer, type TestSpecification } from "vitest/node";

/** The browser's journeys take longest by far. Started last, they would leave a core idle. */
class BrowserFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]) {
    const isBrowser = ({ moduleId }: TestSpecification) => Number(moduleId.includes("/browser/"));
    return (await super.sort(files)).sort((a, b) => isBrowser(b) - isBrowser(a));
  }
}

export default defineConfig({
  resolve: { alias: { ogive: fileURLToPath(new URL("dist/index.js", import.meta.url)) } },
  test: {
    include: ["tests/**/*.test.js"],
    // Node itself loads the built package, as it does for a user.
    server: { deps: { external: [/\/dist\//] } },
    // The default leaves one core idle, which is half of a small machine.
    maxWorkers: availableParallelism(),
    sequence: { sequencer: BrowserFirst },
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
