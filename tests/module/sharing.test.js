import { availableParallelism } from "node:os";
import { bootstrap, fit, profile } from "ogive";
import { afterEach, expect, test, vi } from "vitest";
import { mergeResults, Sharing } from "../../bindings/engine/sharing.ts";
import { clustered } from "../models/mixed/support.js";

let workers = 0;
process.on("worker", (worker) => worker.on("message", () => workers++));
afterEach(() => vi.restoreAllMocks());

/** A clock that stands still, so that nothing is shared, or on which every reading takes longer. */
function setClock(isSlow) {
  let now = 1000;
  vi.spyOn(performance, "now").mockImplementation(() => {
    now *= isSlow ? 3 : 1;
    return now;
  });
}

const rows = clustered(240, 4);
const timed = { model: "survival", formula: "Surv(time, status) ~ x" };
const CALLS = {
  "smooth terms' knots": () => fit(rows, { model: "ordinal", formula: "y ~ s(x)" }),
  "a baseline's knots": () => fit(rows, { ...timed, baseline: "spline", spline: { knots: "aic" } }),
  "a frailty's starts": () =>
    fit(rows, {
      ...timed,
      baseline: "weibull",
      random: { distribution: "binary", formula: "~ x" },
    }),
  "resampled cases": () => bootstrap(rows, { ...timed, cluster: "b" }, { replicates: 12 }),
  "a calibration's draws": () => profile(rows, { ...timed, model: "cox" }, { replicates: 19 }),
  profiles: () => profile(rows, { model: "ordinal", formula: "y ~ x + factor(c) + (1 | b)" }),
};

test.runIf(availableParallelism() > 1).each(Object.keys(CALLS))(
  "sharing %s between workers changes no digit",
  async (name) => {
    setClock(false);
    workers = 0;
    const alone = await CALLS[name]();
    expect(workers).toBe(0);
    setClock(true);
    expect(await CALLS[name]()).toEqual(alone);
    expect(workers).toBeGreaterThan(0);
  },
);

test("lanes do each unknown task once between them", () => {
  const known = [{ 0: "earlier batch" }, { 0: "first" }];
  const runs = [0, 1, 2].map((lane) => {
    const sharing = new Sharing({ known, lanes: 3, lane });
    sharing.begin(1);
    sharing.begin(6);
    for (let i = 1; i < 6; i++) if (sharing.wants()) sharing.keep(i, i * i);
    return sharing.known;
  });
  expect(runs.map((run) => Object.keys(run[1]).length - 1)).toEqual([1, 2, 2]);
  expect(mergeResults(runs)[1]).toEqual({ 0: "first", 1: 1, 2: 4, 3: 9, 4: 16, 5: 25 });
});
