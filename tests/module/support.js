import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { readTable } from "ogive";

export const root = fileURLToPath(new URL("../..", import.meta.url));
export const dataPath = (name) => `${root}tests/reference/data/${name}.csv`;

export const wine = await readTable(readFileSync(dataPath("wine")));
export const veteran = await readTable(readFileSync(dataPath("veteran")));

export const WINE_SPEC = { model: "ordinal", formula: "rating ~ temp + contact" };
/** From R's ordinal::clm. */
export const WINE_LOG_LIK = -86.49192337;

export const neverAborted = () => ({ signal: new AbortController().signal });

/** For `describe.each`: the call options that choose each route in Node. */
export const ROUTES = [
  ["directly", {}],
  ["in a worker", neverAborted()],
];

/** Runs a module script that may import "ogive" in a Node process of its own. */
export function runScript(source, flags = []) {
  const args = [...flags, "--input-type=module", "--eval", source];
  return spawnSync(process.execPath, args, { cwd: root, encoding: "utf8", timeout: 50_000 });
}
