import { marginalEffects, testTerms } from "ogive";
import { categoriesOf } from "../reading/outcome.js";
import { allSlopes, inPart, slopesOf, termName } from "../reading/terms.js";
import { needsCalibration } from "../reading/trust.js";
import { capitalised, decimal, intervalText, listed, percent, pValue } from "../text/format.js";
import type { Exhibit, GridRow } from "./exhibit.js";
import { isImputed } from "./missing.js";
import { testsContent, withWarnings } from "./tests.js";

export const termTests: Exhibit = {
  id: "terms",
  kind: "table",
  title: "Test of each term",
  asks: "Does each predictor matter, with all its levels together?",
  folded: true,
  applies: ({ fit }) => allSlopes(fit).length > 0,
  async build({ fit, table }, _, call) {
    const { terms, warnings } = await testTerms(table, fit.spec, call);
    const methods = capitalised(listed([...new Set(terms.map(({ method }) => method))]));
    const caption = `${methods} tests of dropping each term that no interaction holds.`;
    const tests = terms.map((test) => ({
      ...test,
      term: inPart(termName(test.term, fit), test.part, fit),
    }));
    return testsContent(tests, withWarnings(caption, warnings, fit.warnings));
  },
};

export const profiles: Exhibit = {
  id: "profiles",
  kind: "table",
  title: "Profile-likelihood intervals",
  asks: "Do the intervals hold in a small sample?",
  folded: true,
  applies: ({ fit }) =>
    allSlopes(fit).length > 0 &&
    fit.variance !== "sandwich" &&
    !isImputed(fit) &&
    !needsCalibration(fit),
  controls: (_, { cutoff = "" }) => [
    {
      key: "cutoff",
      label: "Cut-off",
      value: cutoff,
      choices: [
        { value: "", label: "From χ²" },
        { value: "calibrated", label: "Calibrated by simulation" },
      ],
    },
  ],
  async build(subject, { cutoff }, call) {
    const { profileContent } = await import("./intervals.js");
    return profileContent(subject, cutoff ? { calibrate: true } : {}, call);
  },
};

export const calibratedProfiles: Exhibit = {
  id: "calibrated",
  kind: "table",
  title: "Calibrated intervals",
  applies: ({ fit }) => needsCalibration(fit),
  async build(subject, _, call) {
    const { profileContent } = await import("./intervals.js");
    const terms = [...new Set(allSlopes(subject.fit).map(({ part }) => part))];
    return profileContent(subject, terms.length > 0 ? { terms } : {}, call);
  },
};

export const bootstrapIntervals: Exhibit = {
  id: "bootstrap",
  kind: "table",
  title: "Bootstrap intervals",
  asks: "Do the intervals hold under resampling?",
  folded: true,
  applies: ({ fit }) => allSlopes(fit).length > 0 && fit.converged && !isImputed(fit),
  controls: (_, { type = "cases", replicates = "1000" }) => [
    {
      key: "type",
      label: "Draw",
      value: type,
      choices: [
        { value: "cases", label: "Cases from the data" },
        { value: "parametric", label: "Outcomes from the fit" },
      ],
    },
    { key: "replicates", label: "Replicates", value: replicates },
  ],
  async build(subject, picks, call) {
    const { bootstrapContent } = await import("./intervals.js");
    return bootstrapContent(subject, picks, call);
  },
};

export const averageEffects: Exhibit = {
  id: "marginal",
  kind: "table",
  title: "Average effects on the probabilities",
  step: "model",
  folded: true,
  applies: ({ fit }) => slopesOf(fit).length > 0 && !fit.missing && categoriesOf(fit).length <= 20,
  async build({ fit, table }, _, call) {
    const { columns, effects, warnings } = await marginalEffects(table, fit.spec, {}, call);
    const blocks = effects.map(({ variable, level, reference, ...band }) => ({
      name:
        level === undefined
          ? `${termName(variable, fit)}, per unit`
          : `${termName(variable, fit)} = ${level} (against ${reference})`,
      rows: columns.map((column, i) => ({
        column: String(column),
        estimate: band.estimate[i],
        low: band.low[i] ?? null,
        high: band.high[i] ?? null,
        p: band.pValue[i],
      })),
    }));
    const rows = blocks.flatMap(({ name, rows }): GridRow[] => [
      { kind: "heading", cells: [name] },
      ...rows.map(
        (row): GridRow => ({
          kind: "nested",
          cells: [row.column, decimal(row.estimate), intervalText(row), pValue(row.p)],
        }),
      ),
    ]);
    return {
      caption: withWarnings(
        "The change in each category’s probability, averaged over the rows.",
        warnings,
        fit.warnings,
      ),
      numbers: [
        ["effect", "category", "change", "low", "high", "p_value"],
        ...blocks.flatMap(({ name, rows }) =>
          rows.map((row) => [name, row.column, row.estimate, row.low, row.high, row.p]),
        ),
      ],
      grid: { head: ["Category", "Change", `${percent(fit.level)} CI`, "p"], rows },
    };
  },
};
