import { fit, predict } from "ogive";
import { expect, test } from "vitest";
import { runScript, veteran, WINE_LOG_LIK, WINE_SPEC, wine } from "./support.js";

const memories = [];
let trapIsSet = false;

// Records each instance's memory, and lets a test make the next call out of WebAssembly trap.
const { instantiate } = WebAssembly;
WebAssembly.instantiate = async (binary, imports) => {
  for (const functions of new Set(Object.values(imports))) {
    for (const [name, original] of Object.entries(functions)) {
      functions[name] = (...args) => {
        if (!trapIsSet) return original(...args);
        trapIsSet = false;
        throw new WebAssembly.RuntimeError("unreachable");
      };
    }
  }
  const result = await instantiate(binary, imports);
  const exported = Object.values(result.instance.exports);
  memories.push(exported.find((value) => value instanceof WebAssembly.Memory));
  return result;
};

/** How far the heap reaches: untouched memory is all zeros, so this sees leaks before growth. */
function heapExtent() {
  return new Uint32Array(memories.at(-1).buffer).findLastIndex((word) => word !== 0) * 4;
}

test("a thousand fits, predictions and errors leave memory as it was", async () => {
  const round = async (count) => {
    for (let i = 0; i < count; i++) {
      await predict(await fit(wine, WINE_SPEC), [{ temp: "warm", contact: "no" }]);
      await fit(veteran, { model: "survival", formula: "Surv(time, status) ~ celltype" });
      await fit(wine, { ...WINE_SPEC, formula: "rating ~ tmep" }).catch(() => {});
    }
  };
  await round(50);
  const before = heapExtent();
  await round(1000);
  expect(memories).toHaveLength(1);
  // Less than one smallest allocation for each round.
  expect(heapExtent() - before).toBeLessThan(16 * 1000);
});

test("after a trap, a call that was waiting gets a fresh instance", async () => {
  await fit(wine, WINE_SPEC);
  const instances = memories.length;
  trapIsSet = true;
  const [trapped, next] = await Promise.allSettled([fit(wine, WINE_SPEC), fit(wine, WINE_SPEC)]);
  expect(trapped.reason).toMatchObject({ name: "OgiveError", code: "internal" });
  expect(next.value.logLik).toBeCloseTo(WINE_LOG_LIK, 6);
  expect(memories).toHaveLength(instances + 1);
});

test("running out of memory is too-large on both routes, and the next call works", () => {
  const script = `
    import { fit } from "ogive";
    const spec = { model: "ordinal", formula: "y ~ x" };
    const rows = (length) => ({
      y: Float64Array.from({ length }, (_, i) => i % 3),
      x: Float64Array.from({ length }, (_, i) => i % 7),
    });
    const outcomes = [];
    for (const route of [{}, { signal: new AbortController().signal }]) {
      outcomes.push(await fit(rows(3e6), spec, route).catch((error) => error.code));
      outcomes.push((await fit(rows(50), spec, route)).nobs);
    }
    console.log(outcomes.join());
  `;
  const pagesIn32Megabytes = 512;
  const { stdout, stderr } = runScript(script, [`--wasm-max-mem-pages=${pagesIn32Megabytes}`]);
  expect(stdout, stderr).toBe("too-large,50,too-large,50\n");
});
