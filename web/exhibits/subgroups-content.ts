// Each column's subgroups come from a model of its own: the reader's, with one interaction added.
import {
  type AverageOptions,
  averages,
  type CallOptions,
  type Column,
  type Estimate,
  fit as fitModel,
  OgiveError,
  type PredictorSummary,
} from "ogive";
import { quoteName } from "../model/formula.js";
import { strataIn } from "../model/predictors.js";
import { intervalsPlot } from "../plots/intervals.js";
import { columnTitle, titleOf } from "../reading/titles.js";
import { count, percent } from "../text/format.js";
import { categoryIn, levelsIn, subgroupColumns, subgroupMeasures } from "./answers.js";
import { entryAt, inBands, typedValues, withInterval } from "./asking.js";
import type { Content, Picks, Subject } from "./exhibit.js";
import { measureIn, optionsFor, unitText } from "./measures.js";
import { variedIn } from "./scenario.js";
import { pText } from "./tests.js";

interface Line extends Estimate {
  level: string;
  rows: number;
}

interface Block {
  title: string;
  lines: Line[];
  pValue?: number | null;
  /** Why it is lacking or in doubt. */
  fault?: string;
}

const UNKNOWN = { estimate: null, low: null, high: null };

async function blockFor(
  subject: Subject,
  varied: PredictorSummary,
  source: Column,
  options: AverageOptions,
  call?: CallOptions,
): Promise<Block> {
  const { fit } = subject;
  const title = titleOf(source.name, source);
  const column = inBands(subject, source);
  const table =
    column === source
      ? subject.table
      : { ...subject.table, columns: [...subject.table.columns, column] };
  const spelt = (name: string) => {
    if (strataIn(fit.spec).includes(name)) return `strata(${quoteName(name)})`;
    const factor = `factor(${quoteName(name)})`;
    return fit.spec.formula.includes(factor) ? factor : quoteName(name);
  };
  const formula = `${fit.spec.formula} + ${spelt(varied.name)} * ${spelt(column.name)}`;
  try {
    const refit = await fitModel(table, { ...fit.spec, formula }, call);
    const found = await averages(refit, table, { ...options, by: column.name }, call);
    const isLevel = varied.type === "factor" || varied.max - varied.min === 1;
    const hasBoth = (level: string) =>
      !isLevel ||
      !found.averages.some(({ by, observed }) => by[column.name] === level && observed === 0);
    const lines = found.groups.map(({ by, rows, weight }, g): Line => {
      const level = by[column.name] ?? "";
      const contrast = found.contrasts[g];
      return {
        level,
        rows: fit.spec.weights ? weight : rows,
        ...(contrast && hasBoth(level) ? entryAt(contrast, 0) : UNKNOWN),
      };
    });
    const isWhole = refit.converged && lines.every(({ estimate }) => estimate !== null);
    const fault = isWhole
      ? undefined
      : "some subgroup has too few rows or events for an estimate, so there is no test";
    return { title, lines, pValue: isWhole ? found.interaction?.[0]?.pValue : undefined, fault };
  } catch (error) {
    if (!(error instanceof OgiveError) || call?.signal?.aborted) throw error;
    return { title, lines: [], fault: `the model could not be fitted (${error.message})` };
  }
}

export async function subgroupsContent(
  subject: Subject,
  picks: Picks,
  call?: CallOptions,
): Promise<Content> {
  const { fit, table } = subject;
  const varied = (variedIn(fit, picks, "factor") ?? fit.predictors[0]) as PredictorSummary;
  const measure = measureIn(subgroupMeasures(fit), picks);
  const isRatio = measure.type === "linear" || picks.scale === "ratio";
  const { category } = categoryIn(fit, picks);
  const asked = optionsFor(fit, measure, picks);
  const levels = varied.type === "factor" ? levelsIn(picks, varied.levels, varied) : undefined;
  const typed = levels ? [levels.reference, levels.value] : typedValues(picks, varied);
  if ((typed?.length ?? 0) > 2 || (asked.times?.length ?? 0) > 1)
    throw new Error("A subgroup plot shows one contrast. Give at most two “Values” and one time.");
  const base: AverageOptions = {
    ...asked,
    ...(category !== undefined && { categories: [category] }),
    variable: varied.name,
    scale: isRatio ? "ratio" : "difference",
  };
  const overall = await averages(fit, table, { ...base, values: typed }, call);
  const contrast = overall.contrasts.at(-1);
  if (!contrast) throw new Error("The two “Values” must differ.");
  const options = { ...base, values: [contrast.reference, contrast.value] };

  const blocks: Block[] = [];
  for (const column of subgroupColumns(subject, picks).chosen)
    blocks.push(await blockFor(subject, varied, column, options, call));
  const size = overall.groups[0]?.[fit.spec.weights ? "weight" : "rows"] ?? 0;
  const everyone: Line = { level: "Everyone", rows: size, ...entryAt(contrast, 0) };
  const rowOf = (line: Line) => ({
    ...line,
    label: `${line.level} (${count(line.rows)})`,
    text: withInterval(line, isRatio),
    ...(line.estimate === null && { kind: "lacking" as const }),
  });
  const rows = [
    rowOf(everyone),
    ...blocks.flatMap(({ title, lines, pValue }) => [
      {
        ...UNKNOWN,
        kind: "heading" as const,
        label: title,
        text: pValue == null ? "" : `interaction ${pText(pValue)}`,
      },
      ...lines.map(rowOf),
    ]),
  ];

  const quantity = measure.nameAt(overall.columns[0] ?? "");
  const name =
    measure.type === "linear"
      ? quantity
      : `${isRatio ? "Ratio" : "Difference"} in ${quantity.charAt(0).toLowerCase()}${quantity.slice(1)}`;
  const tests = blocks
    .filter(({ pValue }) => pValue != null)
    .map(({ title, pValue }) => `${pText(pValue ?? null)} for ${title}`);
  const faults = blocks.flatMap(({ title, fault }) => (fault ? ` For ${title}, ${fault}.` : []));
  const pair = `${columnTitle(varied.name, fit)} = ${contrast.value} against ${contrast.reference}`;
  return {
    caption: `${name} for ${pair}, with ${percent(fit.level)} confidence intervals and the size of each subgroup. Each column’s estimates are from the model with its interaction added.${unitText(fit, measure)}${tests.length > 0 ? ` Tests of interaction, not adjusted for their number: ${tests.join("; ")}.` : ""}${faults.join("")}`,
    numbers: [
      ["column", "subgroup", "n", name, "low", "high", "p_interaction"],
      ...[{ title: "", lines: [everyone], pValue: null }, ...blocks].flatMap(
        ({ title, lines, pValue }) =>
          lines.map(({ level, rows: n, estimate, low, high }) => [
            title,
            level,
            n,
            estimate,
            low,
            high,
            pValue,
          ]),
      ),
    ],
    plot: (look) =>
      intervalsPlot({ rows, xTitle: `${name} (${percent(fit.level)} CI)`, isRatio }, look),
  };
}
