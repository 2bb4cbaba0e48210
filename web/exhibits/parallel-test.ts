import { type CallOptions, type Fit, type ParallelTest, type ScoreTest, testParallel } from "ogive";
import { categoriesOf } from "../reading/outcome.js";
import { slopesOf, termName } from "../reading/terms.js";
import { capitalised, listed } from "../text/format.js";
import type { Exhibit, Subject } from "./exhibit.js";
import { isImputed } from "./missing.js";
import { pText, testsContent, withWarnings } from "./tests.js";

const FLAGGED_BELOW = 0.05;

const known = new WeakMap<Fit, ParallelTest>();

async function testOf({ fit, table }: Subject, call?: CallOptions): Promise<ParallelTest> {
  const test = known.get(fit) ?? (await testParallel(table, fit.spec, call));
  known.set(fit, test);
  return test;
}

/** Whether the model of times has no test while it has these options. */
function isUntestable({ spec }: Fit): boolean {
  if (spec.model === "ordinal") return false;
  const changesAtBreaks = spec.model === "cox" || spec.baseline === "spline";
  return spec.penalty === "firth" || (changesAtBreaks && Boolean(spec.nonParallel));
}

const whereOf = ({ spec }: Fit) => (spec.model === "ordinal" ? "between cuts" : "over time");

const hasTestWithEffects = ({ spec, frailty, variance }: Fit) =>
  spec.model !== "cox" && frailty?.shared !== false && variance !== "sandwich" && !spec.cluster;

export const parallelTest: Exhibit = {
  id: "parallel",
  kind: "table",
  title: "Test that each effect is constant",
  asks: "Does one number do for each effect?",
  folded: true,
  applies({ fit }) {
    const categories = categoriesOf(fit).length;
    const hasCuts = fit.spec.model !== "ordinal" || (categories > 2 && categories <= 100);
    return (
      hasCuts &&
      (fit.random.length === 0 || hasTestWithEffects(fit)) &&
      !fit.cured &&
      !isUntestable(fit) &&
      fit.spec.hazard !== "subdistribution" &&
      !fit.serial &&
      !fit.missing &&
      !isImputed(fit) &&
      slopesOf(fit).some(({ category }) => category === undefined)
    );
  },
  async build(subject, _, call) {
    const { fit } = subject;
    const { terms, warnings, method, ...overall } = await testOf(subject, call);
    const remedy =
      fit.spec.model === "ordinal"
        ? "Advanced options can let it."
        : "Consider strata, or another kind of effect.";
    const caption = `${capitalised(method)} tests. A small p-value says that an effect differs ${whereOf(fit)}. ${remedy}`;
    return testsContent(
      [
        ...terms.map((one) => ({ ...one, term: termName(one.term, fit) })),
        { ...overall, term: "All together" },
      ],
      withWarnings(caption, warnings, fit.warnings),
    );
  },
};

/** What to say beside the effects, if the data reject the model's one slope for each of them. */
export async function parallelCaution(subject: Subject, call?: CallOptions) {
  if (!subject.fit.converged || !parallelTest.applies?.(subject)) return undefined;
  const test = await testOf(subject, call).catch((error) => {
    // A model without such a test has nothing to flag. The check itself says why.
    if (call?.signal?.aborted) throw error;
  });
  const fails = ({ pValue }: ScoreTest) => pValue !== null && pValue < FLAGGED_BELOW;
  const failed =
    test?.terms
      .filter(fails)
      .map((one) => `${termName(one.term, subject.fit)} (${pText(one.pValue)})`) ?? [];
  if (!test || (failed.length === 0 && !fails(test))) return undefined;
  const which =
    failed.length === 0
      ? `The effects, tested together (${pText(test.pValue)}), seem`
      : `The ${failed.length > 1 ? "effects" : "effect"} of ${listed(failed)} ${failed.length > 1 ? "seem" : "seems"}`;
  return `${which} to differ ${whereOf(subject.fit)}. One number is then only an average.`;
}
