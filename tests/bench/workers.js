// Times calls made of independent fits, on this thread and on the pool: `node tests/bench/workers.js`.
import { fit, profile } from "../../dist/index.js";
import { makeWorkload } from "./workloads.js";

const ratings = makeWorkload("ordinal", 0.05);
const times = makeWorkload("spline", 2);
const CALLS = {
  "Profiles of 10 slopes, 50,000 rows": (options) =>
    profile(ratings.data, ratings.spec, {}, options),
  "Spline baseline with knots by AIC, 66,460 rows": (options) =>
    fit(times.data, { ...times.spec, spline: { knots: "aic" } }, options),
};

async function leastOfThree(call) {
  let least = Infinity;
  for (let run = 0; run < 3; run++) {
    const start = performance.now();
    await call();
    least = Math.min(least, (performance.now() - start) / 1000);
  }
  return least.toFixed(2);
}

console.log("| Call | One thread (s) | Pool (s) |\n|---|--:|--:|");
for (const [name, call] of Object.entries(CALLS)) {
  const alone = await leastOfThree(() => call());
  const pooled = await leastOfThree(() => call({ signal: new AbortController().signal }));
  console.log(`| ${name} | ${alone} | ${pooled} |`);
}
