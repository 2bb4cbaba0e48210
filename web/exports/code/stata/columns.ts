// A model's factors, curves and rows, in Stata.
import { type Curve, type Design, type Product, type Variable, widthOf } from "../design.js";
import type { Model } from "../model.js";
import { lacks } from "../values.js";
import { isPlain, literal, quote } from "./values.js";

function factor({ name, input, levels = [] }: Variable): string[] {
  const texts = levels.map(String);
  const labelling = texts.every(isPlain)
    ? `label define ${name} ${texts.map((text, k) => `${k + 1} "${text}"`).join(" ")}`
    : `mata: st_vlmodify("${name}", (1::${texts.length}), (${texts.map(quote).join(", ")})')`;
  const matches = (level: (typeof levels)[number]) =>
    typeof level === "number" && !Number.isInteger(level)
      ? `abs(${input} / ${literal(level)} - 1) < 1e-10`
      : `${input} == ${literal(level)}`;
  return [
    `generate int ${name} = .`,
    ...levels.map((level, k) => `replace ${name} = ${k + 1} if ${matches(level)}`),
    labelling,
    `label values ${name} ${name}`,
  ];
}

/** Of a curve's columns. The mark at the end keeps them apart from every other name. */
const partName = (name: string, part: number) => `${name}_${part + 1}_`;

/** Stata has only Harrell's splines and plain powers, from which the same curves are made. */
export const isRebased = ({ curve }: Variable) =>
  curve !== undefined && !["rcs", "powers"].includes(curve.kind);

function basis(
  name: string,
  { kind, input, degree, knots, boundary }: Curve,
  used: string,
): string[] {
  if (kind === "rcs" || (kind === "ns" && knots.length > 0)) {
    const [low, high] = boundary ?? ["`r(min)'", "`r(max)'"];
    const at = kind === "rcs" ? knots : [low, ...knots, high];
    return [
      ...(kind === "ns" && !boundary ? [`quietly summarize ${input} if ${used}`] : []),
      `mkspline basis__ = ${input}, cubic knots(${at.join(" ")})`,
      ...at.slice(1).map((_, k) => `rename basis__${k + 1} ${partName(name, k)}`),
    ];
  }
  const most = kind === "ns" ? 1 : degree;
  const powers = Array.from({ length: most }, (_, k) => `${input}^${k + 1}`);
  const beyond = knots.map(
    (knot) => `(${input} > ${literal(knot)}) * (${input} - ${literal(knot)})^${degree}`,
  );
  return [...powers, ...beyond].map(
    (value, k) => `generate double ${partName(name, k)} = ${value}`,
  );
}

const productOf = (product: Product) =>
  product
    .map(({ variable, part }) => {
      const { name, levels, curve } = variable;
      if (isRebased(variable)) lacks("a spline or polynomial of which only some columns are used");
      return levels ? `(${name} == ${part + 1})` : curve ? partName(name, part) : name;
    })
    .join(" * ");

export function columns({
  variables,
  location,
  nonParallel,
  scale,
  used,
  survey,
  fit,
}: Model): string[] {
  return [
    ...variables.flatMap((one) =>
      one.curve ? basis(one.name, one.curve, used) : one.levels ? factor(one) : [],
    ),
    ...[location, nonParallel, scale]
      .flatMap(({ products }) => products)
      .map(({ name, product }) => `generate double ${name} = ${productOf(product)}`),
    `quietly count if ${used}`,
    `assert r(N) == ${fit.rows.used}`,
    // The other rows stay in a survey's design.
    ...(survey ? [] : [`keep if ${used}`]),
  ];
}

function operand(variable: Variable, isAlone: boolean): string {
  const { name, levels, curve } = variable;
  if (levels) return `ib1.${name}`;
  const parts = curve
    ? Array.from({ length: widthOf(variable) }, (_, k) => partName(name, k)).join(" ")
    : name;
  return isAlone ? parts : curve ? `c.(${parts})` : `c.${name}`;
}

export const termsOf = ({ terms }: Design) =>
  terms.map(({ variables }) =>
    variables.map((one) => operand(one, variables.length === 1)).join("#"),
  );

/** By their places in the design, Stata's names for the coefficients that mean what Ogive's do. */
export function namesOf({ terms }: Design): Map<number, string> {
  // Another basis shifts a curve, and so the main effects of what it interacts with.
  const shifted = terms
    .filter(({ variables }) => variables.some(isRebased))
    .flatMap(({ variables }) => variables);
  const kept = terms.filter(({ variables }) => !variables.some((one) => shifted.includes(one)));
  return new Map(
    kept.flatMap(({ variables, columns }) =>
      columns.map(({ place, product }): [number, string] => {
        const names = variables.map((variable) => {
          const part = product.find((one) => one.variable === variable)?.part ?? 0;
          const { name, levels, curve } = variable;
          return levels
            ? `${part + 1}.${name}`
            : `${variables.length > 1 ? "c." : ""}${curve ? partName(name, part) : name}`;
        });
        return [place, names.join("#")];
      }),
    ),
  );
}
