import { getEventListeners } from "node:events";
import { fit } from "ogive";
import { expect, test } from "vitest";
import { LINKS } from "../support/links.js";
import { seededRandom } from "../support/random.js";
import { neverAborted, runScript, WINE_LOG_LIK, WINE_SPEC, wine } from "./support.js";

const alive = new Set();
process.on("worker", (worker) => {
  alive.add(worker);
  worker.once("exit", () => alive.delete(worker));
});

const fitWine = (options = neverAborted()) => fit(wine, WINE_SPEC, options);
const wineFit = expect.objectContaining({ logLik: expect.closeTo(WINE_LOG_LIK, 6) });

/** Starts a fit that is far from done at its first report, and calls `act` then. */
function interrupt(act, signal) {
  const random = seededRandom(1);
  const x = Float64Array.from({ length: 300_000 }, random.normal);
  const data = { x, y: x.map((value) => value + random.logistic()) };
  return fit(data, { model: "ordinal", formula: "y ~ x" }, { signal, onProgress: act });
}

test("aborting ends the worker and rejects with the signal's reason", async () => {
  const controller = new AbortController();
  const reason = new Error("changed my mind");
  await expect(interrupt(() => controller.abort(reason), controller.signal)).rejects.toBe(reason);
  await expect.poll(() => alive.size, { timeout: 20_000 }).toBe(0);
  expect(await fitWine()).toEqual(wineFit);
});

test("a worker that dies rejects its call, and the next call works", async () => {
  const kill = () => Promise.all([...alive].map((worker) => worker.terminate()));
  await expect(interrupt(kill, neverAborted().signal)).rejects.toMatchObject({ code: "internal" });
  expect(await fitWine()).toEqual(wineFit);
});

test("a worker that dies while idle is replaced", async () => {
  await fitWine();
  expect(alive.size).toBeGreaterThan(0);
  await Promise.all([...alive].map((worker) => worker.terminate()));
  expect(await fitWine()).toEqual(wineFit);
});

test("a signal that has already aborted rejects the call", async () => {
  await expect(fitWine({ signal: AbortSignal.abort() })).rejects.toHaveProperty(
    "name",
    "AbortError",
  );
});

test("concurrent calls share a few workers, and each gets its own answer", async () => {
  const specs = LINKS.flatMap((link) => [
    { ...WINE_SPEC, link },
    { ...WINE_SPEC, link, formula: "rating ~ temp" },
  ]);
  const fits = await Promise.all(specs.map((spec) => fit(wine, spec, neverAborted())));
  expect(fits).toEqual(await Promise.all(specs.map((spec) => fit(wine, spec))));
  expect(alive.size).toBeGreaterThanOrEqual(2);
  expect(alive.size).toBeLessThanOrEqual(4);
});

test("aborting running and waiting calls leaves the others unharmed", async () => {
  const controller = new AbortController();
  const calls = Array.from({ length: 10 }, (_, i) =>
    fitWine(i % 2 ? neverAborted() : { signal: controller.signal }).catch((reason) => reason),
  );
  controller.abort("stop");
  expect(await Promise.all(calls)).toEqual(calls.map((_, i) => (i % 2 ? wineFit : "stop")));
});

test("a finished call lets go of its signal", async () => {
  const options = neverAborted();
  await fitWine(options);
  expect(getEventListeners(options.signal, "abort")).toEqual([]);
});

test("a process waits for a busy worker but not for an idle one", () => {
  const { status, stdout } = runScript(`
    import { fit } from "ogive";
    const spec = { model: "ordinal", formula: "y ~ 1" };
    const call = () => fit({ y: [1, 2, 2, 3] }, spec, { signal: new AbortController().signal });
    call().then(call).then(({ nobs }) => console.log(String(nobs)));
  `);
  expect({ status, stdout }).toEqual({ status: 0, stdout: "4\n" });
});
