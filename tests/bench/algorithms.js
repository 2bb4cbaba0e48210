// Prints the table in docs/survival-algorithms.md: `node tests/bench/algorithms.js [RUNS]`, after a build.
import { fit } from "../../dist/index.js";
import { seededRandom } from "../support/random.js";

const [ROWS, PERIODS] = [11621, 143];
const RUNS = Number(process.argv[2] ?? 3);

/** Three stages with Wang's odds ratios, in months, with about half of the times censored. */
function registry() {
  const random = seededRandom(1);
  const rows = Array.from({ length: ROWS }, () => {
    const draw = random.uniform();
    const [stage, effect] = draw < 0.7 ? ["a", 0] : draw < 0.9 ? ["b", 0.58] : ["c", 3.43];
    const event = 130 * Math.exp(random.logistic() - effect);
    const end = Math.min(PERIODS, -300 * Math.log(random.uniform()));
    return { stage, time: Math.ceil(Math.min(event, end)), status: Number(event <= end) };
  });
  return Object.fromEntries(Object.keys(rows[0]).map((key) => [key, rows.map((row) => row[key])]));
}

const GENERAL = ["quasi-newton", "po-mixture-dca", "po-mixture-recursive", "ph-mixture"];
const MODELS = [
  ["Odds", { link: "logit" }, ["dca", "recursive", ...GENERAL]],
  ["Hazards", { link: "cloglog" }, GENERAL],
  ["Cure", { cure: "~ stage" }, GENERAL],
  ["Spline odds", { baseline: "spline", spline: { knots: 9, degree: 3 } }, ["em"]],
];

/** Iterations and the least CPU time of several runs, as two cells. */
async function measure(data, spec) {
  let [least, model] = [Infinity];
  for (let run = 0; run < RUNS; run++) {
    const start = process.cpuUsage();
    model = await fit(data, spec);
    const { user, system } = process.cpuUsage(start);
    least = Math.min(least, (user + system) / 1000);
  }
  if (!model.converged) throw new Error(`No convergence for ${JSON.stringify(spec)}`);
  if (!spec.baseline && !spec.cure && model.baseline.at.length !== PERIODS) {
    throw new Error(`The data have ${model.baseline.at.length} periods`);
  }
  return [model.iterations, Math.round(least)];
}

const data = registry();
console.log("| Model | Method | Iterations | ms | Iterations, not accelerated | ms |");
console.log("|---|---|--:|--:|--:|--:|");
for (const [name, options, methods] of MODELS) {
  for (const method of ["newton", ...methods]) {
    const spec = { model: "survival", formula: "Surv(time, status) ~ stage", ...options, method };
    const usual = await measure(data, spec);
    const plain =
      method === "newton" ? ["", ""] : await measure(data, { ...spec, accelerate: false });
    console.log(`| ${[name, `\`${method}\``, ...usual, ...plain].join(" | ")} |`);
  }
}
