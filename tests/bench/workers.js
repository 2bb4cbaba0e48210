// Times calls made of independent fits: `node tests/bench/workers.js`, after a build.
// For one thread on Linux, put `taskset -c 0` before it.
import { fit, profile } from "../../dist/index.js";
import { makeWorkload } from "./workloads.js";

const ratings = makeWorkload("ordinal", 0.1);
const times = makeWorkload("spline", 2);
const CALLS = {
  "Profiles of 10 slopes, 100,000 rows": () => profile(ratings.data, ratings.spec),
  "Spline baseline with knots by AIC, 66,460 rows": () =>
    fit(times.data, { ...times.spec, spline: { knots: "aic" } }),
};

for (const [name, call] of Object.entries(CALLS)) {
  let least = Infinity;
  for (let run = 0; run < 3; run++) {
    const start = performance.now();
    await call();
    least = Math.min(least, (performance.now() - start) / 1000);
  }
  console.log(`${name}: ${least.toFixed(2)} s`);
}
