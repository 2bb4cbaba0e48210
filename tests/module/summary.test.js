import { fit, summary } from "ogive";
import { expect, test } from "vitest";
import { veteran, WINE_SPEC, wine } from "./support.js";

const wineFit = await fit(wine, WINE_SPEC);
const paragraphs = (model) => summary(model).split("\n\n");

test("lays out slopes, thresholds and ratios with the figures of R's clm", () => {
  const [heading, slopes, thresholds, ratios] = paragraphs(wineFit);
  expect(heading).toContain("Log-likelihood: -86.492 on 6 df, AIC 184.98, BIC 198.64");
  expect(slopes.split("\n")).toEqual([
    "Coefficients:",
    "             Estimate  Std. Error  z value  Pr(>|z|)",
    "temp=warm      2.5031      0.5287     4.73    2.2e-6",
    "contact=yes    1.5278      0.4766     3.21    0.0013",
  ]);
  expect(thresholds).toMatch(/^1\|2 +-1\.3444 +0\.5171 +-2\.60$/m);
  expect(ratios).toMatch(
    /^Odds ratios:\n +Estimate +Lower 95% +Upper 95%\ntemp=warm +12\.2203 +4\.3358/,
  );
});

test("counts events and names hazard ratios", async () => {
  const spec = { model: "survival", formula: "Surv(time, status) ~ karno", link: "cloglog" };
  const text = summary(await fit(veteran, { ...spec, level: 0.9 }));
  expect(text).toContain("Observations: 137, 128 events");
  expect(text).toMatch(/Hazard ratios:\n.*Lower 90%/);
  expect(text).toContain("Baseline (step)");
});

test("shows any part, tiny estimates and missing errors", () => {
  const coefficients = [
    { part: "scale", category: "a|b", term: "x", estimate: 3e-7, stdError: 1e-7, pValue: 1e-30 },
    { part: "scale", term: "z", estimate: 25, stdError: null, statistic: null, pValue: null },
  ].map((row) => ({ low: null, high: null, statistic: null, ...row }));
  const [, table] = paragraphs({ ...wineFit, coefficients });
  expect(table).toMatch(/^Scale coefficients:/);
  expect(table).toMatch(/^a\|b: x +3\.000e-7 +1\.000e-7 .*<2e-16$/m);
  expect(table).toMatch(/^z +25\.0000 +NA +NA +NA$/m);
});

test("shows random effects with their intervals and test", async () => {
  const text = summary(
    await fit(wine, { ...WINE_SPEC, formula: "rating ~ temp + contact + (1 | judge)" }),
  );
  expect(text).toMatch(
    /^Random effects of judge \(9 levels\):\n.*\n\(Intercept\) +1\.1348 +0\.5\d+ +2\.\d+$/m,
  );
  expect(text).toContain("Intraclass correlation: 0.281");
  expect(text).toContain("against no random effects: 9.92 on 1 df, p 0.0008");
});

test("counts clusters", async () => {
  const text = summary(await fit(wine, { ...WINE_SPEC, cluster: "judge" }));
  expect(text).toContain("Standard errors: sandwich, 9 clusters");
});

test("says when a fit did not converge", async () => {
  const text = summary(await fit(wine, { ...WINE_SPEC, maxIterations: 1 }));
  expect(text).toContain("NOT CONVERGED after 1 iteration\n");
  expect(text).toContain("Warning (not-converged): ");
});

test("refuses a fit that was not awaited", () => {
  expect(() => summary(Promise.resolve(wineFit))).toThrow(/await fit/);
});
