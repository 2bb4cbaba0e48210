// npm run bench -- [WORKLOAD ...] [--scale 0.1] [--runs 5] [--host node|chromium]
import { cpus } from "node:os";
import { parseArgs } from "node:util";
import { fail } from "../../scripts/lib/commands.mjs";
import { build } from "../../scripts/lib/targets.mjs";
import { WORKLOADS } from "./workloads.js";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    scale: { type: "string", default: "1" },
    runs: { type: "string", default: "5" },
    host: { type: "string", multiple: true, default: ["node", "chromium"] },
  },
});
const [scale, runs] = [Number(values.scale), Number(values.runs)];
if (!(scale > 0)) fail("--scale takes a positive number.");
if (!(Number.isInteger(runs) && runs > 0)) fail("--runs takes a positive whole number.");

function checkNames(names, known) {
  const unknown = names.find((name) => !Object.hasOwn(known, name));
  if (unknown) fail(`${unknown} is not one of: ${Object.keys(known).join(", ")}.`);
}
checkNames(positionals, WORKLOADS);

await build(["package"], values.host.includes("chromium") ? ["browser"] : []);
// Only now: set-up installs what this imports.
const { HOSTS } = await import("./hosts.js");
checkNames(values.host, HOSTS);

const megabytes = (bytes) => Math.round(bytes / 1e6);

function median(numbers) {
  const sorted = numbers.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

for (const hostName of values.host) {
  const host = await HOSTS[hostName]();
  const table = {};
  try {
    for (const name of positionals.length > 0 ? positionals : Object.keys(WORKLOADS)) {
      const { rowCount, dataBytes, iterations, seconds } = await host.time(name, scale, runs);
      table[name] = {
        rows: rowCount,
        iterations,
        "first call (s)": Number(seconds[0].toPrecision(3)),
        [`median of ${runs} (s)`]: Number(median(seconds).toPrecision(3)),
        "data (MB)": megabytes(dataBytes),
        "peak engine memory (MB)": megabytes(await host.memory(name, scale)),
      };
    }
  } finally {
    await host.close();
  }
  console.log(`${host.version} on ${cpus()[0]?.model}`);
  console.table(table);
}
