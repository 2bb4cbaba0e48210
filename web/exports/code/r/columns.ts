// A model's factors, curves and rows, in R.
import type { Curve, Design, Product, Variable } from "../design.js";
import type { Model } from "../model.js";
import { call, vector } from "./values.js";

function basis({ kind, input, degree, knots, boundary }: Curve, used: string): string {
  const at = knots.length > 0 && `knots = ${vector(knots)}`;
  if (kind === "powers") return `outer(${input}, 1:${degree}, "^")`;
  if (kind === "poly") return `predict(poly(${input}[is.finite(${input})], ${degree}), ${input})`;
  if (kind === "rcs") return call("Hmisc::rcspline.eval", input, at, "inclx = TRUE");
  const ends = `Boundary.knots = ${boundary ? vector(boundary) : `range(${input}[${used} == 1])`}`;
  return call(
    `splines::${kind}`,
    `ifelse(${used} == 1, ${input}, NA)`,
    at,
    kind === "bs" && `degree = ${degree}`,
    ends,
  );
}

function made({ name, input, levels, curve }: Variable, used: string): string[] {
  if (curve) return [`data$${name} <- with(data, unname(${basis(curve, used)}[, , drop = FALSE]))`];
  if (!levels) return [];
  const isRounded = levels.some((level) => typeof level === "number" && !Number.isInteger(level));
  const [values, listed] = [`data$${input}`, vector(levels)].map((text) =>
    isRounded ? `signif(${text}, 10)` : text,
  );
  return [`data$${name} <- factor(${values}, levels = ${listed})`];
}

const productOf = (product: Product) =>
  product
    .map(({ variable: { name, levels, curve }, part }) =>
      levels ? `(as.integer(${name}) == ${part + 1})` : curve ? `${name}[, ${part + 1}]` : name,
    )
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
  const side = (key: string, name?: string) => name && `${key} = ~${name}`;
  const design =
    survey &&
    call(
      "survey::svydesign",
      `ids = ~${survey.cluster ?? 1}`,
      side("strata", survey.strata),
      side("weights", survey.weights),
      side("fpc", survey.fpc),
      survey.cluster && survey.strata && "nest = TRUE",
      "data = data",
    );
  return [
    ...variables.flatMap((variable) => made(variable, used)),
    ...[location, nonParallel, scale]
      .flatMap(({ products }) => products)
      .map(({ name, product }) => `data$${name} <- with(data, as.numeric(${productOf(product)}))`),
    ...(design ? [`design <- subset(${design}, ${used} == 1)`] : []),
    `data <- subset(data, ${used} == 1)`,
    `stopifnot(nrow(data) == ${fit.rows.used})`,
  ];
}

export const termsOf = ({ terms }: Design) =>
  terms.map(({ variables }) => variables.map(({ name }) => name).join(":"));

/** The places of the design's columns, in the order that R gives them. */
export function placesOf({ terms }: Design): number[] {
  const order = [...new Set(terms.flatMap(({ variables }) => variables))];
  // The variable that the formula names first varies fastest.
  const rankOf = (product: Product) =>
    product
      .toSorted((a, b) => order.indexOf(b.variable) - order.indexOf(a.variable))
      .reduce((rank, { part }) => rank * 1e4 + part, 0);
  return terms.flatMap(({ variables, columns }) =>
    (variables.length > 1
      ? columns.toSorted((a, b) => rankOf(a.product) - rankOf(b.product))
      : columns
    ).map(({ place }) => place),
  );
}
