// A fit as columns with plain names: all that the two languages' models are written from.
import type { Fit, Spec, SurveySpec, Table } from "ogive";
import { columnOf } from "../../data/columns.js";
import { type Action, assign, scopeOf } from "./actions.js";
import { curveIn, type Design, designOf, encodingOf, type Variable } from "./design.js";
import { evaluate } from "./expressions.js";
import type { Names } from "./names.js";
import { type Outcome, outcomeOf } from "./outcome.js";
import { callsIn, isCall, parse, type Syntax } from "./syntax.js";
import {
  allOf,
  apply,
  asNumber,
  asTest,
  choice,
  column,
  isKnown,
  lacks,
  meaning,
  stored,
  type Value,
} from "./values.js";

export interface RandomTerm {
  /** The columns whose combinations are its groups. */
  group: string[];
  hasIntercept: boolean;
  slopes: string[];
}

export interface Model {
  fit: Fit;
  spec: Spec;
  names: Names;
  /** They make the columns below, and `used`, which is 1 in the rows to fit. */
  actions: Action[];
  used: string;
  variables: Variable[];
  outcome: Outcome<string>;
  /** Of an outcome with categories. More than a hundred numbers are not listed. */
  categories?: Variable;
  location: Design;
  nonParallel: Design;
  scale: Design;
  offset?: string;
  strata: string[];
  random: RandomTerm[];
  weights?: string;
  hasWholeWeights: boolean;
  cluster?: string;
  order?: string;
  survey?: SurveySpec;
}

/** The options that are written, or that do not change the model. Any other has no equivalent. */
const WRITTEN =
  `model formula weights subset levels level link type nonParallel scale baseline breaks ties survey competing
  hazard random quadrature distribution family correlation time method variance cluster smallSample accelerate tolerance
  maxIterations seed spline missing imputations penalty`.split(/\s+/);

function checkOptions({ spec, missing, imputation, method }: Fit): void {
  if (spec.cure) lacks("a promotion time cure model with short-term and long-term effects");
  if (spec.serial) lacks("a latent autoregression");
  if (spec.baseline === "spline") lacks("a baseline of I-splines");
  if (spec.penalty === "firth") lacks("Firth’s penalty for this model");
  if (missing) lacks("a joint likelihood for the outcome and the missing covariates");
  if (imputation)
    lacks("imputation that is compatible with the model (the add-on smcfcs does much the same)");
  if (["slr", "gee2"].includes(method)) lacks(`the estimator “${method}”`);
  const other = Object.entries(spec).find(
    ([key, value]) => value !== undefined && !WRITTEN.includes(key),
  );
  if (other) lacks(`the option “${other[0]}”`);
}

const summands = (node: Syntax): Syntax[] =>
  isCall(node, "+") ? node.args.flatMap(summands) : [node];

function randomTerms(
  right: Syntax,
  hold: (node: Syntax, isSlope: boolean) => string,
): RandomTerm[] {
  const bars = summands(right)
    .flatMap((term) => (isCall(term, "(") ? term.args : []))
    .filter((term) => isCall(term, "|", "||"));
  return bars.flatMap((bar) => {
    const [left, by] = bar.args as [Syntax, Syntax];
    const parts = summands(left);
    if (isCall(bar, "||") || parts.some((part) => isCall(part, "-", "*", ":")))
      lacks("this structure of random effects");
    const slopes = parts.filter(({ kind }) => kind !== "number").map((part) => hold(part, true));
    const hasIntercept = !parts.some(({ kind, text }) => kind === "number" && text === "0");
    const groups = (node: Syntax): string[][] => {
      if (!isCall(node, "/", ":")) return [[hold(node, false)]];
      const [outer, inner] = node.args.map(groups) as [string[][], string[][]];
      const within = inner.map((group) => [...(outer.at(-1) ?? []), ...group]);
      return isCall(node, "/") ? [...outer, ...within] : within;
    };
    return groups(by).map((group) => ({ group, hasIntercept, slopes }));
  });
}

/** With `learnt`, a mean or a quantile in a term is written as the number that the fit found. */
export function modelOf(fit: Fit, table: Table, names: Names, learnt: boolean): Model {
  checkOptions(fit);
  const { spec } = fit;
  const scope = scopeOf(table, names);
  const actions: Action[] = [];
  const held = new Map<string, Value>();
  const required: Value[] = [];

  /** The name of a column that holds this value. */
  function hold(value: Value, hint: string, isRequired = true): string {
    const key = JSON.stringify(stored(value), (name, part) =>
      name === "coding" ? undefined : part,
    );
    if (!held.has(key)) {
      const name = value.op === "column" ? String(value.value) : names.fresh(hint);
      if (value.op !== "column") actions.push(assign(name, value));
      held.set(key, column(name, stored(value).type));
    }
    const found = held.get(key) as Value;
    if (isRequired && !required.includes(found)) required.push(found);
    return String(found.value);
  }
  const wordsIn = (node: Syntax): string =>
    [
      /^[a-z]/i.test(node.text) && node.text !== "I" ? node.text : "",
      ...node.args.map(wordsIn),
    ].join(" ");
  const holdNode = (node: Syntax) => hold(evaluate(node, scope), wordsIn(node));
  const named = (name: string | undefined, isRequired = true) =>
    name && hold(scope(name) as Value, name, isRequired);

  const variables = new Map<string, Variable>();
  function factor(value: Value, hint: string, labels: (string | number)[]): Variable {
    const input = hold(value, hint);
    return {
      name: names.fresh(`${input} f`),
      input,
      levels: labels.map((label) => meaning(stored(value), label)),
    };
  }
  function design(part: "location" | "nonParallel" | "scale", needsIntercept: boolean): Design {
    const encoding = encodingOf(fit, part);
    const own = encoding.variables.map((saved) => {
      const known = variables.get(saved.expression);
      if (known) return known;
      const whole = parse(saved.expression);
      const curve = curveIn(saved);
      const node = learnt && saved.learnt ? parse(saved.learnt) : (curve?.input ?? whole);
      const value = evaluate(node, scope);
      const hint = wordsIn(curve?.input ?? whole);
      const variable: Variable = saved.levels
        ? factor(value, hint, saved.levels)
        : { name: hold(asNumber(value), hint) };
      if (curve)
        Object.assign(variable, {
          name: names.fresh(`${whole.text} ${variable.name}`),
          curve: { ...curve.shape, input: variable.name },
        });
      variables.set(saved.expression, variable);
      return variable;
    });
    const lacksIntercept =
      needsIntercept && !encoding.columns.some(({ product }) => product.length === 0);
    return designOf(
      encoding,
      own,
      (hint) => names.fresh(hint),
      lacksIntercept || part === "nonParallel",
    );
  }

  const values = outcomeOf(fit, scope, table);
  const { levels } = fit.response;
  const categories =
    values.value && levels && (levels.length <= 100 || values.value.type === "text")
      ? factor(values.value, "outcome", levels)
      : undefined;
  const outcome: Outcome<string> = {};
  const isLogged =
    spec.model !== "censored" || !["gaussian", "logistic"].includes(spec.distribution ?? "");
  for (const [role, given] of Object.entries(values)) {
    const isEnd = role === "low" || role === "high";
    const isOpen = isLogged && role === "low" ? apply("<=", given, 0) : apply("is.infinite", given);
    outcome[role as keyof typeof outcome] = hold(
      isEnd ? choice(isOpen, null, given) : given,
      role === "value" ? "outcome" : role,
      !isEnd,
    );
  }

  const right = parse(spec.formula).args[1] as Syntax;
  const offsets = encodingOf(fit, "location").offsets.map((text) =>
    asNumber(evaluate(parse(text), scope)),
  );
  if (encodingOf(fit, "scale").offsets.length > 0) lacks("an offset in the scale");
  const strata = callsIn(right, "strata").flatMap(({ args }) => {
    if (args.some(({ keyword }) => keyword)) lacks("a stratum for missing values");
    return args.map(holdNode);
  });
  const parts = {
    location: design(
      "location",
      spec.model === "censored" ||
        (spec.model === "gee" && spec.family !== "ordinal") ||
        spec.model === "multinomial",
    ),
    nonParallel: design("nonParallel", false),
    scale: design("scale", false),
    offset:
      offsets.length > 0
        ? hold(
            offsets.reduce((a, b) => apply("+", a, b)),
            "offsets",
          )
        : undefined,
    strata: [...new Set(strata)],
    random: randomTerms(right, (node, isSlope) => {
      const isFactor =
        evaluate(node, scope).type === "text" ||
        isCall(node, "factor", "as.factor") ||
        Object.hasOwn(spec.levels ?? {}, node.text);
      return isSlope && isFactor
        ? lacks("random effects for the levels of a factor")
        : holdNode(node);
    }),
    weights: named(spec.weights),
    cluster: named(spec.cluster),
    order: named(spec.time),
    survey:
      spec.survey &&
      Object.fromEntries(
        Object.entries(spec.survey).map(([key, name]) => [key, named(name, false)]),
      ),
  };

  const tests = [
    ...(spec.subset ? [asTest(asNumber(evaluate(parse(spec.subset), scope)))] : []),
    ...[parts.weights, parts.survey?.weights].flatMap((name) =>
      name ? [apply(">", column(name), 0)] : [],
    ),
    ...(outcome.low && outcome.high
      ? [apply("|", isKnown(column(outcome.low)), isKnown(column(outcome.high)))]
      : []),
  ];
  const used = names.fresh("used");
  actions.push(
    assign(
      used,
      apply(
        "holds",
        allOf([...(required.length > 0 ? [apply("complete", ...required)] : []), ...tests]),
      ),
    ),
  );
  const weights = columnOf(table, spec.weights);
  const hasWholeWeights = weights?.type === "number" && weights.values.every((w) => !(w % 1));
  return {
    fit,
    spec,
    names,
    actions,
    used,
    outcome,
    categories,
    hasWholeWeights,
    ...parts,
    variables: [...(categories ? [categories] : []), ...variables.values()],
  };
}
