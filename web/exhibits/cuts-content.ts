import type { CallOptions, Column, Fit } from "ogive";
import { columnOf } from "../data/columns.js";
import { nameIn, quoteName } from "../model/formula.js";
import { termsOf, withTerms } from "../model/predictors.js";
import { intervalsPlot } from "../plots/intervals.js";
import { categoriesOf, outcomeOf, responseOf } from "../reading/outcome.js";
import { piecesOf, sharedRatio, slopesOf, termLabel } from "../reading/terms.js";
import { capitalised, listed, percent } from "../text/format.js";
import { effectIn } from "./crude-content.js";
import type { Content, Picks, Subject } from "./exhibit.js";
import { asPicked } from "./per.js";
import { refit } from "./refits.js";
import { sameRows } from "./rows.js";

/** Each row's place among the categories, counting from 0, or NaN. */
function ranksIn(column: Column, categories: string[]): Float64Array {
  const known = (rank: number) => (rank < 0 ? Number.NaN : rank);
  if (column.type === "number") {
    const values = categories.map(Number);
    return column.values.map((value) => known(values.indexOf(value)));
  }
  const ranks = column.labels.map((label) => categories.indexOf(label));
  return Float64Array.from(column.codes, (code) => known(ranks[code] ?? -1));
}

const known = new WeakMap<Fit, (Fit | undefined)[]>();

/** For each cut, the same model of whether the outcome lies above it. */
async function binaryFits(subject: Subject, call?: CallOptions) {
  const { fit } = subject;
  const categories = categoriesOf(fit).map(String);
  const { table, subset, added } = await sameRows(subject, call);
  const outcome = columnOf(table, nameIn(responseOf(fit)));
  if (!outcome) return [];
  const ranks = ranksIn(outcome, categories);
  const terms = termsOf(fit.spec);
  const { nonParallel: _, ...spec } = {
    ...withTerms(fit.spec, terms.includes(".") ? [...terms, `- ${quoteName(added)}`] : terms),
    levels: Object.fromEntries(
      Object.entries(fit.spec.levels ?? {}).filter(([name]) => name !== outcome.name),
    ),
    subset,
  };
  const fits = [];
  for (const cut of categories.slice(1).keys()) {
    const values = ranks.map((rank) => (Number.isNaN(rank) ? rank : Number(rank > cut)));
    const above: Column = { name: outcome.name, type: "number", values };
    const columns = table.columns.map((one) => (one === outcome ? above : one));
    fits.push(await refit({ ...table, columns }, spec, call));
  }
  return fits;
}

export async function cutsContent(
  subject: Subject,
  term: string,
  picks: Picks,
  call?: CallOptions,
): Promise<Content> {
  const fits = known.get(subject.fit) ?? (await binaryFits(subject, call));
  known.set(subject.fit, fits);
  const fit = asPicked(subject.fit, picks);
  const categories = categoriesOf(fit);
  const ratio = sharedRatio(slopesOf(fit));
  const isCommon = slopesOf(fit).some((one) => one.term === term && one.category === undefined);
  const rows = [
    ...fits.map((binary, cut) => ({
      label: `Above ${categories[cut]}`,
      ...effectIn(binary && asPicked(binary, picks), { term }, Boolean(ratio)),
    })),
    ...(isCommon
      ? [{ label: "Common to all cuts", ...effectIn(fit, { term }, Boolean(ratio)) }]
      : []),
  ];
  const name = ratio ?? "coefficient";
  const references = piecesOf(term, fit).flatMap(({ reference }) => reference ?? []);
  const against = references.length > 0 ? `, against ${listed(references)}` : "";
  const xTitle = `${capitalised(name)} (${percent(fit.level)} CI)`;
  return {
    caption: `The ${name} for ${termLabel(term, fit)}${against}, when ${outcomeOf(fit)} is split in two at each cut. Each is from a binary model with the same rows and predictors.${isCommon ? " The last is the ordinal model’s, which takes them to be equal." : ""}`,
    numbers: [
      ["cut", name, "low", "high"],
      ...rows.map((row) => [row.label, row.estimate, row.low, row.high]),
    ],
    plot: (look) => intervalsPlot({ rows, xTitle, isRatio: Boolean(ratio) }, look),
  };
}
