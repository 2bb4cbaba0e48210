// npm run validate -- [STUDY ...] [--replicates 500]
// Reruns the papers' simulations and prints the tables of docs/validation.md.
import { parseArgs } from "node:util";
import { fail } from "../../scripts/lib/commands.mjs";
import { build } from "../../scripts/lib/targets.mjs";

const STUDIES = [
  "wang-wang",
  "wang-clusters",
  "wang-registry",
  "fu",
  "cottone",
  "competing",
  "survey",
  "imputation",
  "imputation-ties",
  "averages",
  "checks",
  "layers",
];

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { replicates: { type: "string", default: "500" } },
});
const replicates = Number(values.replicates);
if (!(Number.isInteger(replicates) && replicates > 1)) {
  fail("--replicates takes a whole number above 1.");
}
const unknown = positionals.find((name) => !STUDIES.includes(name));
if (unknown) fail(`${unknown} is not one of: ${STUDIES.join(", ")}.`);

await build(["package"]);

const missed = [];
for (const name of positionals.length > 0 ? positionals : STUDIES) {
  const start = performance.now();
  const { run } = await import(`./${name}.js`);
  await run(replicates, (holds, problem) => holds || missed.push(`${name}: ${problem}`));
  console.log(`\n${name} took ${Math.round((performance.now() - start) / 1000)} s.`);
}
console.log(missed.length > 0 ? `\nMissed:\n${missed.join("\n")}` : "\nEvery criterion holds.");
process.exitCode = missed.length > 0 ? 1 : 0;
