// The predictors of a fit, as it encoded them: its levels, its knots, and no column that it left out.
import type { Fit } from "ogive";
import { argumentsOf, flagOf, isCall, parse, type Syntax } from "./syntax.js";
import type { Constant } from "./values.js";

/** What is read here of a fit's state. */
export interface Encoding {
  variables: {
    expression: string;
    learnt?: string;
    levels?: string[];
    basis?: number[];
    knots?: number[];
  }[];
  columns: { product: { variable: number; part: number }[] }[];
  offsets: string[];
}

export interface Curve {
  kind: "ns" | "bs" | "rcs" | "poly" | "powers";
  /** The column that it is a curve in. */
  input: string;
  degree: number;
  knots: number[];
  /** If the formula states them. Otherwise they are the ends of the rows used. */
  boundary?: number[];
}

/** A column of numbers, a factor with these levels, or the several columns of a curve. */
export interface Variable {
  name: string;
  levels?: Constant[];
  /** The column of a factor's labels. */
  input?: string;
  curve?: Curve;
}

export type Product = { variable: Variable; part: number }[];

export interface Term {
  variables: Variable[];
  /** Each with its place among the encoding's columns. */
  columns: { product: Product; place: number }[];
}

export interface Design {
  terms: Term[];
  /** Columns that must be made first, and then stand in `terms` as numbers. */
  products: { name: string; product: Product }[];
  hasIntercept: boolean;
}

export function encodingOf({ state }: Fit, part: "location" | "nonParallel" | "scale"): Encoding {
  const [outcome = state] = (state.outcomes ?? []) as Fit["state"][];
  return (
    ((outcome[part] ?? state[part]) as Encoding | undefined) ?? {
      variables: [],
      columns: [],
      offsets: [],
    }
  );
}

/** For a curve, its argument and its shape. */
export function curveIn({ expression, basis = [], knots = [] }: Encoding["variables"][number]) {
  const node = parse(expression);
  if (!isCall(node, "ns", "bs", "s", "rcs", "poly")) return undefined;
  const [input, power, raw] = argumentsOf(node, "x degree raw");
  let shape: Omit<Curve, "input"> = { kind: "rcs", degree: 3, knots: basis };
  if (isCall(node, "poly"))
    shape = {
      kind: flagOf(raw, false) ? "powers" : "poly",
      degree: Number(power?.text ?? 1),
      knots: [],
    };
  if (isCall(node, "ns", "bs", "s")) {
    const isStated = node.args.some(({ keyword }) => keyword === "Boundary.knots");
    shape = {
      kind: node.text === "ns" ? "ns" : "bs",
      degree: Number(argumentsOf(node, "x df knots degree")[3]?.text ?? 3),
      knots: knots.slice(1, -1),
      ...(isStated && { boundary: [knots[0], knots.at(-1)] as number[] }),
    };
  }
  return { input: input as Syntax, shape };
}

export function widthOf({ levels, curve }: Variable): number {
  if (!curve) return levels ? levels.length - 1 : 1;
  const { kind, knots, degree } = curve;
  return kind === "rcs" ? knots.length - 1 : knots.length + (kind === "ns" ? 1 : degree);
}

function termsOf({ columns }: Encoding, variables: Variable[]): Map<string, Term> {
  const terms = new Map<string, Term>();
  for (const [place, column] of columns.entries()) {
    const product = column.product.map(({ variable, part }) => ({
      variable: variables[variable] as Variable,
      part,
    }));
    const own = product.map(({ variable }) => variable);
    const term = terms.get(keyOf(own)) ?? { variables: own, columns: [] };
    term.columns.push({ product, place });
    if (own.length > 0) terms.set(keyOf(own), term);
  }
  return terms;
}

const keyOf = (variables: Variable[]) =>
  variables
    .map(({ name }) => name)
    .sort()
    .join(" ");

/**
 * A term is named in the usual way only where R and Stata would make just its columns of that name.
 * With `spelledOut`, every column becomes one of numbers.
 */
export function designOf(
  encoding: Encoding,
  variables: Variable[],
  fresh: (hint: string) => string,
  spelledOut: boolean,
): Design {
  const found = termsOf(encoding, variables);
  const isUsual = (term: Term | undefined): boolean => {
    if (!term) return false;
    const { variables: own, columns } = term;
    if (own.length === 1 && !own[0]?.levels && !own[0]?.curve) return true;
    const margins =
      own.length > 1
        ? own.map((one) => found.get(keyOf(own.filter((other) => other !== one))))
        : [];
    return (
      !spelledOut &&
      columns.length === own.reduce((size, one) => size * widthOf(one), 1) &&
      columns.every(({ product }) =>
        product.every(({ variable, part }) => !variable.levels || part > 0),
      ) &&
      margins.every(isUsual)
    );
  };
  const products: Design["products"] = [];
  const terms = [...found.values()].flatMap((term) => {
    if (isUsual(term)) return [term];
    return term.columns.map(({ product, place }) => {
      const words = product.map(
        ({ variable: { name, levels, curve }, part }) =>
          `${name} ${levels ? levels[part] : curve ? part + 1 : ""}`,
      );
      const variable = { name: fresh(words.join(" ")) };
      products.push({ name: variable.name, product });
      return { variables: [variable], columns: [{ product, place }] };
    });
  });
  // R puts interactions last.
  terms.sort((a, b) => a.variables.length - b.variables.length);
  return {
    terms,
    products,
    hasIntercept: encoding.columns.some(({ product }) => product.length === 0),
  };
}
