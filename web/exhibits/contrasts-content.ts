import type { AverageOptions, Averages, CallOptions, Contrast, PredictorSummary } from "ogive";
import { columnOf, tally } from "../data/columns.js";
import { quoteName } from "../model/formula.js";
import { outcomeOf } from "../reading/outcome.js";
import { columnTitle } from "../reading/titles.js";
import { decimal, listed, pValue } from "../text/format.js";
import { isPairwise, levelsIn } from "./answers.js";
import { ask, entryAt, typedValues, withInterval } from "./asking.js";
import type { Content, GridRow, Numbers, Picks, Subject } from "./exhibit.js";
import { groupsOf } from "./groups.js";
import { measureIn, measuresOf, optionsFor, unitText } from "./measures.js";
import { heldText, latentText, variedIn, whom } from "./scenario.js";
import { sizeText } from "./standardised.js";
import { pText, withWarnings } from "./tests.js";

const shown = (value: string | number | undefined) =>
  typeof value === "number" ? String(Number(value.toPrecision(6))) : (value ?? "");

function neededText({ numberNeeded }: Contrast, column: number): string {
  if (!numberNeeded) return "–";
  const { estimate, low, high } = entryAt(numberNeeded, column);
  if (estimate === null) return "–";
  const text = (value: number) =>
    Math.abs(value) >= 1e5
      ? "over 100,000"
      : decimal(Math.abs(value), Math.abs(value) < 10 ? 1 : 0);
  if (low === null || high === null) return text(estimate);
  const [near, far] = estimate > 0 ? [low, high] : [high, low];
  return `${text(estimate)} (${text(near)} to ${low > high ? "∞" : text(far)})`;
}

/** A column for `by`, or an expression that cuts it into thirds, with the labels of those. */
function splitBy(subject: Subject, predictor: PredictorSummary) {
  const column = columnOf(subject.table, predictor.name);
  if (predictor.type === "factor" || !column || (tally(column)?.length ?? Infinity) <= 5)
    return { by: predictor.name, labelOf: (level: string) => level };
  const { labels, cuts = [] } = groupsOf(subject, predictor);
  const by =
    cuts.map((cut) => `(${quoteName(predictor.name)} > ${cut})`).join(" + ") || predictor.name;
  return {
    by: cuts.length > 0 ? `0 + ${by}` : by,
    labelOf: (level: string) => labels[Number(level)] ?? level,
  };
}

function numbersOf(found: Averages, groupOf: (by: Record<string, string>) => string): Numbers {
  const ends = (band: Averages["averages"][number], k: number) => [
    band.estimate[k],
    band.stdError[k],
    band.low[k],
    band.high[k],
  ];
  const byColumn = <T>(items: T[], row: (item: T, k: number) => Numbers[number]) =>
    items.flatMap((item) => found.columns.map((_, k) => row(item, k)));
  return [
    [
      "kind",
      "group",
      "value",
      "reference",
      found.type,
      "estimate",
      "std_error",
      "low",
      "high",
      "p_value",
      "p_holm",
      "number_needed",
    ],
    ...(found.type === "linear"
      ? []
      : byColumn(found.averages, (one, k) => [
          "average",
          groupOf(one.by),
          one.value,
          null,
          found.columns[k],
          ...ends(one, k),
        ])),
    ...byColumn(found.contrasts, (one, k) => [
      ...[
        found.scale,
        groupOf(one.by),
        one.value,
        one.reference,
        found.columns[k],
        ...ends(one, k),
      ],
      ...[one.pValue[k], one.adjustedPValue[k], one.numberNeeded?.estimate[k]],
    ]),
    ...found.contrasts.flatMap(({ by, value, reference, superiority: s }) =>
      s
        ? [
            [
              "superiority",
              groupOf(by),
              value,
              reference,
              null,
              s.estimate,
              s.stdError,
              s.low,
              s.high,
              s.pValue,
            ],
          ]
        : [],
    ),
  ];
}

export async function contrastsContent(
  subject: Subject,
  picks: Picks,
  call?: CallOptions,
): Promise<Content> {
  const { fit } = subject;
  const varied = (variedIn(fit, picks, "factor") ?? fit.predictors[0]) as PredictorSummary;
  const measure = measureIn(measuresOf(fit, true), picks);
  const isOwnRatio = measure.type === "linear";
  const isRatio = isOwnRatio || picks.scale === "ratio";
  const pairwise = isPairwise(picks, varied);
  const outer = fit.predictors.find((one) => one !== varied && one.name === picks.within);
  const split = outer && splitBy(subject, outer);
  const options: AverageOptions = {
    ...whom(fit, picks),
    ...optionsFor(fit, measure, picks),
    variable: varied.name,
    scale: isRatio ? "ratio" : "difference",
    by: split?.by,
    ...(pairwise && { compare: "pairwise" }),
    ...(varied.type === "number"
      ? { values: typedValues(picks, varied) }
      : !pairwise && { reference: levelsIn(picks, varied.levels, varied).reference }),
  };
  const found = await ask(subject, picks, options, call);

  const groupOf = (by: Record<string, string>) => split?.labelOf(by[split.by] ?? "") ?? "";
  const hasNeeded = Boolean(measure.isRisk) && !isRatio;
  const cellsOf = (one: Contrast | undefined, k: number) =>
    one
      ? [
          withInterval(entryAt(one, k), isRatio),
          pValue(one.pValue[k]),
          ...(pairwise ? [pValue(one.adjustedPValue[k])] : []),
          ...(hasNeeded ? [neededText(one, k)] : []),
        ]
      : [pairwise ? "" : "reference"];
  const title = columnTitle(varied.name, fit);
  const head = [
    title,
    ...(isOwnRatio ? [measure.label] : ["Estimate", isRatio ? "Ratio" : "Difference"]),
    ...(pairwise ? ["p", "Holm’s p"] : ["p"]),
    ...(hasNeeded ? ["Number needed"] : []),
  ];
  const nested = (...cells: string[]): GridRow => ({
    kind: "nested",
    cells: head.map((_, i) => cells[i] ?? ""),
  });
  const pairName = ({ value, reference }: Contrast) =>
    `${shown(value)} against ${shown(reference)}`;

  const rows = found.groups.flatMap(({ by }): GridRow[] => {
    const isOwn = (one: { by: Record<string, string> }) => groupOf(one.by) === groupOf(by);
    const [averages, contrasts] = [found.averages.filter(isOwn), found.contrasts.filter(isOwn)];
    const heading = (text: string): GridRow => ({
      kind: "heading",
      cells: [
        outer
          ? `${columnTitle(outer.name, fit)} ${groupOf(by)}: ${text.charAt(0).toLowerCase()}${text.slice(1)}`
          : text,
      ],
    });
    const blocks = found.columns.flatMap((column, k) => [
      heading(measure.nameAt(column)),
      ...(pairwise && isOwnRatio ? [] : averages).map((one) =>
        nested(
          shown(one.value),
          ...(isOwnRatio ? [] : [withInterval(entryAt(one, k))]),
          ...cellsOf(pairwise ? undefined : contrasts.find(({ value }) => value === one.value), k),
        ),
      ),
      ...(pairwise ? contrasts : []).map((one) =>
        nested(pairName(one), ...(isOwnRatio ? [] : [""]), ...cellsOf(one, k)),
      ),
    ]);
    const better = contrasts.flatMap((one) =>
      one.superiority && !isOwnRatio && (fit.response.levels?.length ?? 0) > 2
        ? nested(pairName(one), withInterval(one.superiority), "", pValue(one.superiority.pValue))
        : [],
    );
    return [
      ...blocks,
      ...(better.length > 0
        ? [heading(`Chance of the higher ${outcomeOf(fit)}, ties halved`), ...better]
        : []),
    ];
  });

  const size = sizeText(fit, found);
  const others = fit.predictors
    .filter((one) => one !== varied && one !== outer)
    .map(({ name }) => columnTitle(name, fit));
  const how =
    others.length > 0
      ? `Each value of ${title} is given to all ${size}${outer ? ", group by group," : ""} with their own ${listed(others)}, and the ${isOwnRatio ? "log ratios" : "predictions"} are averaged.`
      : `The model’s predictions at each value of ${title}.`;
  const needed = hasNeeded
    ? ` The number needed is one over the difference: among that many people, the change alters one outcome.${rows.some(({ cells }) => cells.at(-1)?.endsWith("∞)")) ? " An interval that runs to ∞ includes a change the other way." : ""}`
    : "";
  const tests = (found.interaction ?? []).flatMap(({ statistic, df, pValue: p }, k) =>
    df > 0
      ? `χ² = ${decimal(statistic, 2)} on ${df} df, ${pText(p)}${found.columns.length > 1 ? ` (${found.columns[k]})` : ""}`
      : [],
  );
  const interaction = tests.length > 0 ? ` Test of interaction: ${tests.join("; ")}.` : "";
  const caption = `${how}${isOwnRatio ? "" : others.length > 0 ? latentText(fit, picks) : heldText(fit, picks, varied, [])}${found.method}${unitText(fit, measure)}${needed}${interaction}`;
  const warnings = found.warnings
    .filter(({ code }) => code !== "rows-dropped")
    .map((one) =>
      split && outer ? { ...one, message: one.message.replace(split.by, outer.name) } : one,
    );
  return {
    caption: withWarnings(caption, warnings, fit.warnings),
    numbers: numbersOf(found, groupOf),
    grid: { head, rows },
  };
}
