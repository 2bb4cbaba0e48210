import { expect, test } from "vitest";
import { includeFaults } from "../../scripts/lib/cpp-includes.mjs";

test.each([
  ["solver/a.cpp", "numeric/b.h", true],
  ["numeric/a.cpp", "solver/b.h", false],
  ["families/cox/a.cpp", "families/cox/b.h", true],
  ["families/cox/a.cpp", "families/b.h", true],
  ["families/cox/a.cpp", "families/cure/b.h", false],
  ["families/a.cpp", "families/cure/b.h", false],
  ["layers/mixed/a.cpp", "families/b.h", false],
  ["analysis/a.cpp", "layers/mixed/b.h", false],
  ["api/a.cpp", "layers/mixed/b.h", true],
  ["unlisted/a.cpp", "core/b.h", false],
])("the lint on %s including %s gives %s", (file, included, isAllowed) => {
  expect(includeFaults(file, `#include "${included}"\n`)).toHaveLength(isAllowed ? 0 : 1);
});
