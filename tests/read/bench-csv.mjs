// CPU time and peak memory of readTable on 1,000,000 x 10 cells, beside Papa Parse with number
// conversion. Run: node tests/read/bench-csv.mjs
import { execFileSync } from "node:child_process";
import { appendFileSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { build } from "esbuild";
import Papa from "papaparse";

const ROWS = 1_000_000;
let state = 1;
function uniform() {
  state = (state * 48271) % 2147483647;
  return state / 2147483647;
}
const numbers = (count, spell) => Array.from({ length: count }, () => spell(4 * uniform() - 2));
const rounded = (value) => value.toFixed(4);

const WORKLOADS = {
  "four decimals": () => numbers(10, rounded),
  "17 digits": () => numbers(10, String),
  "with an identifier, a label and a date": (row) => [
    `P${row}`,
    uniform() < 0.5 ? "low" : "high",
    new Date(Math.floor(2000 * uniform()) * 86_400_000).toJSON().slice(0, 10),
    ...numbers(7, rounded),
  ],
};

function readWithPapa(bytes) {
  const columns = Array.from({ length: 10 }, () => new Float64Array(ROWS + 2));
  let row = 0;
  const step = ({ data }) => {
    for (let at = 0; at < 10; at++) columns[at][row] = Number(data[at]);
    row++;
  };
  Papa.parse(bytes.toString(), { step });
}

async function measure(reader, file) {
  const read = reader === "papa" ? readWithPapa : (await import(pathToFileURL(reader))).readTable;
  const bytes = readFileSync(file);
  const start = process.cpuUsage();
  await read(bytes);
  const { user, system } = process.cpuUsage(start);
  const megabytes = Math.round(process.resourceUsage().maxRSS / 1024);
  process.stdout.write(`${((user + system) / 1e6).toFixed(1)} s, ${megabytes} MB`);
}

async function compare(folder) {
  const outfile = join(folder, "read-table.mjs");
  const source = fileURLToPath(new URL("../../bindings/read/read-table.ts", import.meta.url));
  await build({ entryPoints: [source], outfile, bundle: true, format: "esm", logLevel: "error" });
  for (const [name, makeRow] of Object.entries(WORKLOADS)) {
    const file = join(folder, `${name}.csv`);
    appendFileSync(file, "a,b,c,d,e,f,g,h,i,j\n");
    for (let from = 0; from < ROWS; from += 10_000) {
      const lines = Array.from({ length: 10_000 }, (_, at) => `${makeRow(from + at)}\n`);
      appendFileSync(file, lines.join(""));
    }
    // A process each, so that peak memory is each reader's own.
    const run = (reader) => execFileSync(process.execPath, [process.argv[1], reader, file]);
    console.log(`${name}: readTable ${run(outfile)}; Papa Parse ${run("papa")}`);
  }
}

const [reader, file] = process.argv.slice(2);
if (reader) await measure(reader, file);
else {
  const folder = mkdtempSync(join(tmpdir(), "ogive-"));
  await compare(folder).finally(() => rmSync(folder, { recursive: true }));
}
