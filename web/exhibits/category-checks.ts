import { empiricalLogits, type Fit, type FittedCounts, fittedCounts, type Spec } from "ogive";
import { columnsIn, quoteName } from "../model/formula.js";
import { withLevelsOf } from "../model/spec.js";
import { hasIntervals } from "../model/traits.js";
import { categoriesOf, responseOf } from "../reading/outcome.js";
import { columnName, columnTitle } from "../reading/titles.js";
import { count, decimal, pValue } from "../text/format.js";
import type { Exhibit, Subject } from "./exhibit.js";
import { curvesContent } from "./figures.js";
import { isImputed } from "./missing.js";
import { byControl, variedIn } from "./scenario.js";
import { withWarnings } from "./tests.js";

const canBeCounted = ({ fit }: Subject) =>
  fit.predictors.length > 0 &&
  !fit.survey &&
  !hasIntervals(fit.spec) &&
  categoriesOf(fit).length <= 10;

type Group = FittedCounts["groups"][number];

/** A group of one would give away a row: its predictors in the label, and its outcome in the counts. */
function withoutLoneRows(groups: Group[]): Omit<Group, "at" | "count">[] {
  const lone = groups.filter((group) => group.count <= 1);
  if (lone.length === 0) return groups;
  const total = (key: "observed" | "fitted") =>
    lone.map((group) => group[key]).reduce((a, b) => a.map((sum, i) => sum + (b[i] ?? 0)));
  const pool = { observed: total("observed"), fitted: total("fitted"), residual: [] };
  return [...groups.filter((group) => group.count > 1), { ...pool, label: "All groups of one" }];
}

/** A group's label, such as `temp=cold, contact=no`, with its columns' labels. */
const inLabels = (label: string, fit: Fit) =>
  label.replace(/(^|, )([^,=]+)=/g, (_, before, name) => `${before}${columnName(name, fit)} = `);

export const observedCounts: Exhibit = {
  id: "counts",
  kind: "table",
  title: "Observed and fitted counts",
  asks: "Does the model reproduce the data?",
  folded: true,
  applies: (subject) =>
    canBeCounted(subject) && !subject.fit.missing && !isImputed(subject.fit) && !subject.fit.serial,
  async build({ fit, table }, _, call) {
    const {
      categories,
      groups: all,
      tests,
      warnings,
    } = await fittedCounts(table, fit.spec, {}, call);
    const groups = withoutLoneRows(all);
    const test = tests?.pearson;
    const verdict = test
      ? ` Pearson’s χ² is ${decimal(test.statistic, 2)} on ${test.df} df (p-value ${pValue(test.pValue)}).`
      : "";
    return {
      caption: withWarnings(
        `The count of each category, with the model’s in brackets.${verdict}`,
        warnings,
        fit.warnings,
      ),
      numbers: [
        ["group", "category", "observed", "fitted", "residual"],
        ...groups.flatMap((group) =>
          categories.map((name, i) => [
            group.label,
            name,
            group.observed[i],
            group.fitted[i],
            group.residual[i],
          ]),
        ),
      ],
      grid: {
        head: ["Group", ...categories],
        rows: groups.map(({ label, observed, fitted }) => ({
          cells: [
            inLabels(label, fit),
            ...observed.map((seen, i) => `${count(seen)} (${fitted[i]?.toFixed(1)})`),
          ],
        })),
      },
    };
  },
};

export const observedLogits: Exhibit = {
  id: "logits",
  kind: "figure",
  title: "Are the cuts parallel?",
  asks: "The log odds at each cut, from the data alone",
  folded: true,
  applies: (subject) => canBeCounted(subject) && categoriesOf(subject.fit).length > 2,
  controls: ({ fit }, picks) => byControl(fit, variedIn(fit, picks, "factor")),
  async build({ fit, table }, picks, call) {
    const name = variedIn(fit, picks, "factor")?.name ?? "";
    const { weights, subset, type, link, levels } = fit.spec;
    const formula = `${responseOf(fit)} ~ ${quoteName(name)}`;
    const given: Spec = { model: "ordinal", formula, weights, subset, type, link, levels };
    const spec = withLevelsOf(given, columnsIn(formula));
    const { model: _, ...request } = spec;
    const { cuts, groups: all } = await empiricalLogits(table, request, call);
    const groups = all.filter((group) => group.count > 1);
    const places = groups.map(({ at }) => at[name] ?? "");
    const isNumeric = places.every((place) => typeof place === "number");
    const x = isNumeric ? places : [...places.keys()];
    return curvesContent(
      {
        curves: cuts.map((cut, group) => ({
          name: cut,
          group,
          x,
          y: groups.map(({ estimate }) => estimate[group] ?? null),
          points: true,
        })),
        xTitle: columnTitle(name, fit),
        yTitle: "Observed value on the link’s scale",
        legendTitle: "Cut",
        ordered: true,
        ...(!isNumeric && { xTicks: x, xLabels: places.map(String) }),
      },
      "One line for each cut, from the data alone. If one slope suits every cut, the lines are roughly parallel. They adjust for no other predictor.",
    );
  },
};
