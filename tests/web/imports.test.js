import { expect, test } from "vitest";
import { importFaults } from "../../scripts/lib/web-imports.mjs";

test.each([
  ["results/a.tsx", 'import { b } from "../exports/b.js";\nimport "./c.js";', 0],
  ["exports/a.ts", 'import type { B } from "../results/b.js";', 1],
  ["model/a.ts", 'const b = await import("../families/b.js");', 1],
  ["app/a.ts", 'export * from "../../bindings/errors.ts";', 1],
  ["unlisted/a.ts", "", 1],
])("the lint of imports judges %s", (file, text, faults) => {
  expect(importFaults(file, text)).toHaveLength(faults);
});
