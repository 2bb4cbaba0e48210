// Simpler models beside a fit, on its very rows.
import {
  allowed,
  type CallOptions,
  type Fit,
  fit as fitTo,
  OgiveError,
  type Spec,
  type Table,
} from "ogive";
import { TERM_KEYS } from "../model/columns-used.js";
import { columnsIn, joinTerms, quoteName, splitFormula, splitOn } from "../model/formula.js";
import {
  factorsOf,
  isCluster,
  isRandom,
  isStrata,
  slopeTerms,
  termsOf,
  withTerms,
} from "../model/predictors.js";
import { settingOf, withLevelsOf, withSetting } from "../model/spec.js";

/** Options that have nothing to act on once their terms are gone. Without any other, it would be another model. */
const IDLE = /^(breaks|spline\b.*|method|variance|seed|imputations|accelerate|quadrature\b.*)$/;

/** Undefined where these rows cannot support the model, as when nobody is on one side of a cut. */
export async function refit(
  table: Table,
  given: Spec,
  call?: CallOptions,
): Promise<Fit | undefined> {
  let spec = given;
  for (;;) {
    const idle = (await allowed(spec, call)).conflicts.find(
      ({ option }) => IDLE.test(option) && settingOf(spec, option) !== undefined,
    );
    if (!idle) break;
    spec = withSetting(spec, idle.option, undefined);
  }
  try {
    return await fitTo(table, spec, call);
  } catch (error) {
    if (error instanceof OgiveError && error.code === "no-variation") return undefined;
    throw error;
  }
}

/** The model with one predictor alone. Strata, offsets and groupings stay, since they are its design. */
export function crudeSpec({ spec, predictors }: Fit, column: string): Spec {
  const others = predictors.map(({ name }) => name).filter((name) => name !== column);
  const isOwn = (term: string) =>
    columnsIn(term).includes(column) && !columnsIn(term).some((name) => others.includes(name));
  const terms = termsOf(spec);
  const own = slopeTerms(spec).filter(isOwn);
  const design = [
    ...terms.flatMap(factorsOf).filter(isStrata),
    ...terms.filter((term) => isCluster(term) || /^offset\s*\(/.test(term)),
    ...terms.filter(isRandom).map((term) => {
      const [effects = "", group] = splitOn(term.slice(1, -1), "|");
      return columnsIn(effects).some((name) => others.includes(name)) ? `(1 | ${group})` : term;
    }),
  ];
  let crude = withTerms(spec, [
    ...new Set([...(own.length > 0 ? own : [quoteName(column)]), ...design]),
  ]);
  for (const key of TERM_KEYS) {
    const stated = settingOf(spec, key);
    if (typeof stated !== "string") continue;
    const kept = splitFormula(stated).terms.filter(isOwn);
    const stays = kept.length > 0 || key === "cure" || key === "random.formula";
    crude = withSetting(crude, key, stays ? `~ ${joinTerms(kept)}` : undefined);
  }
  return withLevelsOf(crude, columnsIn(crude.formula));
}
