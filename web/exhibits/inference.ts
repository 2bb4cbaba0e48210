import { marginalEffects, profile, testTerms } from "ogive";
import { categoriesOf } from "../reading/outcome.js";
import { allSlopes, inPart, sharedRatio, slopesOf, termLabel } from "../reading/terms.js";
import {
  capitalised,
  decimal,
  intervalText,
  listed,
  percent,
  pValue,
  ratioText,
} from "../text/format.js";
import type { Exhibit, GridRow } from "./exhibit.js";
import { isImputed } from "./missing.js";
import { testsContent, withWarnings } from "./tests.js";

export const termTests: Exhibit = {
  id: "terms",
  kind: "table",
  title: "Test of each term",
  folded: true,
  applies: ({ fit }) => allSlopes(fit).length > 0,
  async build({ fit, table }, _, call) {
    const { terms, warnings } = await testTerms(table, fit.spec, call);
    const methods = capitalised(listed([...new Set(terms.map(({ method }) => method))]));
    const caption = `${methods} tests of dropping each term that no interaction holds.`;
    const tests = terms.map((test) => ({ ...test, term: inPart(test.term, test.part, fit) }));
    return testsContent(tests, withWarnings(caption, warnings, fit.warnings));
  },
};

export const profiles: Exhibit = {
  id: "profiles",
  kind: "table",
  title: "Profile-likelihood intervals",
  folded: true,
  applies: ({ fit }) => allSlopes(fit).length > 0 && fit.variance !== "sandwich" && !isImputed(fit),
  async build({ fit, table }, _, call) {
    const { coefficients, warnings } = await profile(table, fit.spec, {}, call);
    const withRatio = coefficients.filter((one) => one.ratio);
    const ratio = withRatio.length > 0 ? (sharedRatio(withRatio) ?? "ratio") : undefined;
    // Null is a limit that was not found, which is not the same as an infinite one.
    const limits = (low: number | null, high: number | null, text: string) =>
      low === null || high === null ? "not found" : text;
    const rows = coefficients.map((one) => ({
      cells: [
        inPart([termLabel(one.term, fit), one.category].filter(Boolean).join(", "), one.part, fit),
        decimal(one.estimate),
        limits(one.low, one.high, intervalText(one)),
        ...(ratio ? [one.ratio ? limits(one.low, one.high, ratioText(one.ratio)[1]) : ""] : []),
      ],
    }));
    return {
      caption: withWarnings(
        "These are more accurate than Wald’s in small samples.",
        warnings,
        fit.warnings,
      ),
      numbers: [
        ["part", "category", "term", "estimate", "low", "high"],
        ...coefficients.map((one) => [
          one.part,
          one.category,
          one.term,
          one.estimate,
          one.low,
          one.high,
        ]),
      ],
      grid: {
        head: [
          "Term",
          "Estimate",
          `${percent(fit.level)} CI`,
          ...(ratio ? [`For the ${ratio}`] : []),
        ],
        rows,
      },
    };
  },
};

export const averageEffects: Exhibit = {
  id: "marginal",
  kind: "table",
  title: "Average effects on the probabilities",
  folded: true,
  applies: ({ fit }) => slopesOf(fit).length > 0 && !fit.missing && categoriesOf(fit).length <= 20,
  async build({ fit, table }, _, call) {
    const { columns, effects, warnings } = await marginalEffects(table, fit.spec, {}, call);
    const blocks = effects.map(({ variable, level, reference, ...band }) => ({
      name:
        level === undefined
          ? `${variable}, per unit`
          : `${variable} = ${level} (against ${reference})`,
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
