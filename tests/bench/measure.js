// Runs unchanged in Node, in a page and in a worker. Each measurement wants a fresh one of those.
import { fit } from "../../dist/index.js";
import { makeWorkload } from "./workloads.js";

/** Times the whole `fit` call. The first run also loads and compiles the engine. */
export async function measureTime(name, scale, runs) {
  const { data, rowCount, spec } = makeWorkload(name, scale);
  const seconds = [];
  let iterations;
  for (let run = 0; run < runs; run++) {
    const start = performance.now();
    const result = await fit(data, spec);
    seconds.push((performance.now() - start) / 1000);
    if (!result.converged) throw new Error(`The ${name} workload did not converge.`);
    iterations = result.iterations;
  }
  const dataBytes = Object.values(data).reduce((sum, column) => sum + column.byteLength, 0);
  return { rowCount, dataBytes, iterations, seconds };
}

/** WebAssembly memory never shrinks, so its size after a fit on this thread is its peak. */
export async function measureMemory(name, scale) {
  const { instantiate } = WebAssembly;
  let memory;
  WebAssembly.instantiate = async (...args) => {
    const result = await instantiate(...args);
    const exported = Object.values(result.instance.exports);
    memory = exported.find((value) => value instanceof WebAssembly.Memory);
    return result;
  };
  const { data, spec } = makeWorkload(name, scale);
  await fit(data, spec);
  return memory.buffer.byteLength;
}
