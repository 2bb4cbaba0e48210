import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

export default defineConfig({
  resolve: { alias: { ogive: fileURLToPath(new URL("dist/index.js", import.meta.url)) } },
  test: {
    include: ["tests/**/*.test.{ts,js}"],
    // Node itself loads the built package, as it does for a user.
    server: { deps: { external: [/\/dist\//] } },
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
});
