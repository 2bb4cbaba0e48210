import { availableParallelism } from "node:os";
import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

export default defineConfig({
  resolve: { alias: { ogive: fileURLToPath(new URL("dist/index.js", import.meta.url)) } },
  test: {
    include: ["tests/**/*.test.js"],
    // Node itself loads the built package, as it does for a user.
    server: { deps: { external: [/\/dist\//] } },
    // The default leaves one core idle, which is half of a small machine.
    maxWorkers: availableParallelism(),
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
