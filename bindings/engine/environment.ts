export const inNode = typeof process === "object" && typeof process.versions?.node === "string";

export const inPage = !inNode && typeof document === "object";

interface NodeModules {
  "fs/promises": typeof import("node:fs/promises");
  os: typeof import("node:os");
  worker_threads: typeof import("node:worker_threads");
}

/** Loads one of Node's own modules, out of sight of a bundler that builds for the browser. */
export function importFromNode<Name extends keyof NodeModules>(
  name: Name,
): Promise<NodeModules[Name]> {
  const specifier = `node:${name}`;
  return import(/* @vite-ignore */ /* webpackIgnore: true */ specifier);
}

export async function countCores(): Promise<number> {
  if (inNode) return (await importFromNode("os")).availableParallelism();
  return navigator.hardwareConcurrency ?? 1;
}
