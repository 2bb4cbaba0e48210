// A draft is all that the user has chosen in the form. Some of it may not apply to the model that is
// chosen now: `form.ts` sets that aside and says so, and it comes back when it applies again.
import type { Spec } from "ogive";
import { familyOf, questionOf } from "../families/index.js";
import { TERM_KEYS } from "../model/columns-used.js";
import { statusIn } from "../model/competing.js";
import { columnsIn, splitFormula } from "../model/formula.js";
import { hasFrailty, hasRandom } from "../model/grouping.js";
import { formIn, hasTerm } from "../model/predictors.js";
import { isOrdered, readResponse } from "../model/response.js";
import { entryOf, isRecord, isSame, keyOf, withSetting } from "../model/spec.js";

export interface Draft {
  /** The answer to "What is your outcome?". */
  question: string;
  model: Spec["model"];
  /** As typed, so it may be unfinished. */
  formula: string;
  /** By the keys of `OPTIONS` and `cluster`, with the latest choice last. */
  settings: Record<string, unknown>;
  /** By column, its categories from lowest to highest, as the user confirmed them. */
  orders: Record<string, string[]>;
  /** By column, the level that the others are set against, and any that are to follow it. */
  references: Record<string, string[]>;
  /** Columns that a spec's `levels` made into categories, with no `factor()` in the formula. */
  categorical: string[];
  /** Terms of a setting such as `scale` that stay although the formula lacks them. */
  standalone: string[];
  /** Earlier outcomes, with the latest first. A change of model takes the first that suits it. */
  outcomes: string[];
  /** Terms that left the formula with a change of model or outcome. */
  shelved: string[];
  /** By question, the model that it had when it was left. */
  lastModels?: Record<string, string>;
  /** Whether `cluster` only stands in for random terms that are shelved. */
  clusterStandsIn?: boolean;
  /** By status and event, the values that the user called censoring. `status.ts` reads it. */
  censoring?: Record<string, string[] | "rest">;
}

/** Parts of a spec whose entries are chosen one by one. */
const GROUPS = ["random", "spline", "quadrature", "survey"];

export const termsIn = (formula: unknown) => splitFormula(String(formula ?? "")).terms;

/** The outcome's columns, if the model takes their categories in order. The ends of a range share one. */
export function orderedColumns(spec: Spec): string[] {
  const { shapes } = familyOf(spec);
  const response = readResponse(spec.formula, shapes);
  const inOrder = response?.shape.roles.some((role) => isOrdered(role, spec));
  return inOrder ? columnsIn(splitFormula(spec.formula).response) : [];
}

function settingsOf(spec: Spec): Draft["settings"] {
  const { model: _, formula: __, levels: ___, ...rest } = spec;
  const { "random.distribution": law, ...others } = Object.fromEntries(
    Object.entries(rest).flatMap(([key, value]): [string, unknown][] =>
      GROUPS.includes(key) && isRecord(value)
        ? Object.entries(value).map(([inner, one]) => [`${key}.${inner}`, one])
        : [[key, value]],
    ),
  );
  const settings = hasFrailty(spec)
    ? { frailty: law ?? (spec.random?.classes ? "discrete" : "normal"), ...others }
    : { ...others, "random.distribution": law };
  const isIdle = (key: string, value: unknown) =>
    value == null || (key === "random.formula" && termsIn(value).length === 0);
  return Object.fromEntries(Object.entries(settings).filter(([key, value]) => !isIdle(key, value)));
}

/** The spec of a model and formula with these settings, and no levels. */
export function assemble(
  { model, formula }: Pick<Spec, "model" | "formula">,
  settings: Draft["settings"],
): Spec {
  const { frailty, ...others } = settings;
  const spec = Object.entries(others).reduce<Spec>(
    (next, [key, value]) => withSetting(next, key, value),
    { model, formula },
  );
  if (frailty === undefined) return spec;
  const frail = withSetting(spec, "random.distribution", frailty);
  // Only its formula tells a shared normal frailty from a random intercept.
  const isAmbiguous = frailty === "normal" && hasRandom(spec) && !spec.random?.formula;
  return isAmbiguous ? withSetting(frail, "random.formula", "~ 1") : frail;
}

/** A status column with its event. An answer about its other values holds for that event alone. */
export function statusKey(formula: string): string {
  const { column, value } = statusIn(formula);
  return keyOf([column, value]);
}

/** Whoever wrote a whole spec has said what competes. */
const answeredIn = ({ formula }: Spec): Pick<Draft, "censoring"> =>
  statusIn(formula).value === undefined ? {} : { censoring: { [statusKey(formula)]: "rest" } };

export function draftOf(spec: Spec): Draft {
  const settings = settingsOf(spec);
  const levels = Object.entries(spec.levels ?? {}).map(([name, labels]): [string, string[]] => [
    name,
    labels.map(String),
  ]);
  const ordered = orderedColumns(spec);
  const order = levels.find(([name]) => ordered.includes(name))?.[1];
  const references = levels.filter(([name]) => !ordered.includes(name));
  return {
    question: questionOf(spec).id,
    model: spec.model,
    formula: spec.formula,
    settings,
    orders: order && ordered[0] !== undefined ? { [ordered[0]]: order } : {},
    references: Object.fromEntries(references),
    categorical: references
      .map(([name]) => name)
      .filter(
        (name) =>
          formIn(spec, name) !== "factor" &&
          !columnsIn(splitFormula(spec.formula).response).includes(name),
      ),
    standalone: TERM_KEYS.flatMap((key) => termsIn(settings[key])).filter(
      (term) => !hasTerm(spec, term),
    ),
    outcomes: [],
    shelved: [],
    ...answeredIn(spec),
  };
}

/** The draft of a spec, with what an earlier draft knew of orders and references that the spec leaves open. */
export function redrafted(spec: Spec, earlier?: Draft): Draft {
  const draft = draftOf(spec);
  if (!earlier) return draft;
  const ordered = orderedColumns(spec);
  const named = columnsIn(
    [spec.formula, ...TERM_KEYS.map((key) => draft.settings[key] ?? "")].join(" "),
  );
  const hasDot = termsIn(spec.formula).includes(".");
  const isOpen = (name: string) => !hasDot && !named.includes(name);
  const kept = (by: Draft["orders"], stays: (name: string) => boolean) =>
    Object.fromEntries(Object.entries(by).filter(([name]) => stays(name)));
  // A factor's later levels follow its order, so the spec must have had it too.
  const agrees = (name: string) =>
    isSame(entryOf(draft.references, name)?.toSorted(), entryOf(earlier.orders, name)?.toSorted());
  return {
    ...draft,
    orders: { ...kept(earlier.orders, (name) => isOpen(name) || agrees(name)), ...draft.orders },
    references: {
      ...kept(earlier.references, (name) => isOpen(name) || ordered.includes(name)),
      ...draft.references,
    },
    outcomes: earlier.outcomes,
  };
}
