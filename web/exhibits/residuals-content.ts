import {
  allowed,
  type CallOptions,
  type Fit,
  type ResidualOptions,
  type Residuals,
  residuals,
} from "ogive";
import { type Dot, type Scatter, scatterPlot, type Trend } from "../plots/scatter.js";
import { timeOf } from "../reading/outcome.js";
import { columnTitle } from "../reading/titles.js";
import { count, decimal, listed, percent } from "../text/format.js";
import type { Content, Subject } from "./exhibit.js";
import { remembered } from "./remembered.js";
import { keyOfSlope, nameOfSlope, type PlottedType, RESIDUAL_NAMES } from "./residuals.js";
import { withWarnings } from "./tests.js";

/** More dots than this would slow the page, and show no more. */
const MOST_DOTS = 3000;
const NAMED = 5;

const residualsOf = ({ fit, table }: Subject, options: ResidualOptions, call?: CallOptions) =>
  remembered(fit, ["residuals", options], () =>
    residuals(table, fit.spec, { ...options, sample: MOST_DOTS }, call),
  );

function slopeIn({ coefficients = [] }: Residuals, key: string) {
  const column = Math.max(0, coefficients.map(keyOfSlope).indexOf(key));
  const slope = coefficients[column];
  if (!slope) throw new Error("This model has no slope.");
  return { column, slope };
}

function dotsOf({ values, rows, clusters, against }: Residuals, column: number): Dot[] {
  return values.flatMap((row, i) => {
    const x = against ? against.values[i] : rows[i];
    const y = row?.[column];
    return x == null || y === undefined ? [] : [{ x, y, name: clusters?.[i] ?? `row ${rows[i]}` }];
  });
}

function trendOf({ against }: Residuals, column: number): Trend[] {
  const smooth = against?.smooths[column];
  if (!against || !smooth) return [];
  const { estimate: y, low, high } = smooth;
  return [{ name: "Mean", x: against.at, y, low, high, isDiscrete: against.byValue }];
}

function trendWords({ against, level }: Residuals): string {
  return against?.byValue
    ? `Each large point is their mean, with a ${percent(level)} interval.`
    : `The curve is their smoothed mean, with a ${percent(level)} band.`;
}

function contentOf(
  fit: Fit,
  found: Residuals,
  figure: Scatter,
  words: string,
  drawn = figure,
): Content {
  const { values, count: all, unit } = found;
  const some =
    values.length < all
      ? ` Of ${count(all)} ${unit ? "clusters" : "rows"}, the most extreme and a sample of the rest are drawn.`
      : "";
  const shown = (x: number) => figure.xLabels?.[x] ?? x;
  return {
    caption: `${withWarnings(words + some, found.warnings, fit.warnings)} This shows rows of your data, so it goes in no report, and its downloads are for you alone.`,
    numbers: [
      ["point", figure.xTitle, figure.yTitle, "low", "high"],
      ...figure.dots.map(({ name, x, y }) => [name, shown(x), y]),
      ...figure.trends.flatMap(({ x, y, low, high }) =>
        x.map((at, i) => ["mean", shown(at), y[i], low[i], high[i]]),
      ),
    ],
    plot: (look) => scatterPlot(drawn, look),
  };
}

export async function schoenfeldContent(subject: Subject, key: string, call?: CallOptions) {
  const { fit } = subject;
  const isScaled = (await allowed(fit.spec, call)).residuals["scaled-schoenfeld"].allowed;
  const found = await residualsOf(
    subject,
    { type: isScaled ? "scaled-schoenfeld" : "schoenfeld" },
    call,
  );
  const { column, slope } = slopeIn(found, key);
  const name = nameOfSlope(slope, fit);
  const dots = dotsOf(found, column);
  const times = dots.map(({ x }) => x).sort((a, b) => a - b);
  const [first = 0, middle = 0, last = 0] = [times[0], times[times.length >> 1], times.at(-1)];
  // Otherwise most events would be crowded at the left.
  const logX = first > 0 && last > 6 * middle && !found.against?.byValue;
  const figure = {
    dots,
    logX,
    trends: trendOf(found, column),
    reference: isScaled ? slope.estimate : 0,
    xTitle: `${timeOf(fit)}${logX ? ", on a log scale" : ""}`,
    yTitle: isScaled ? `Log hazard ratio for ${name}` : `Schoenfeld residual for ${name}`,
  };
  const reading = isScaled
    ? `That mean estimates the effect at each time. With proportional hazards it stays near the dashed line, which is the fitted effect, ${decimal(slope.estimate)}.`
    : "That mean stays near zero if the model is right about how the effect changes. Above zero, the effect is higher at that time than the model says.";
  const words = `One ${isScaled ? "scaled " : ""}Schoenfeld residual for each event. ${trendWords(found)} ${reading}`;
  return contentOf(fit, found, figure, words);
}

/** Spreads dots that share an x, by the same amounts every time. */
function jittered(dots: Dot[], at: number[]): Dot[] {
  const gaps = at.slice(1).map((x, i) => x - (at[i] as number));
  const width = 0.4 * (gaps.length > 0 ? Math.min(...gaps) : 1);
  return dots.map((dot, i) => ({ ...dot, x: dot.x + width * (((i * 0.618034) % 1) - 0.5) }));
}

const ABOVE_ZERO: Record<PlottedType, string> = {
  martingale: "there were more events than the model expects",
  "probability-scale": "outcomes were higher or later than the model expects",
  response: "more was observed than the model expects",
  deviance: "",
};

export async function residualsContent(
  subject: Subject,
  wanted: { against: string; type: PlottedType },
  column: number,
  call?: CallOptions,
) {
  const { fit } = subject;
  const found = await residualsOf(subject, wanted, call);
  const { against, columns } = found;
  const kind = RESIDUAL_NAMES[wanted.type];
  const xTitle = columnTitle(wanted.against, fit);
  const figure = {
    dots: dotsOf(found, column),
    trends: trendOf(found, column),
    reference: 0,
    xTitle,
    yTitle: `${kind} residual${columns.length > 1 ? ` for ${columns[column]}` : ""}`,
    xLabels: against?.levels,
  };
  const isIn = fit.predictors.some(({ name }) => name === wanted.against);
  const remedy = isIn
    ? against?.byValue
      ? ""
      : ` A bend suggests making ${xTitle} a smooth term.`
    : ` A clear pattern suggests adding ${xTitle} to the model.`;
  const reading =
    wanted.type === "deviance"
      ? "Those far from zero are the rows that the model fits worst. Their mean need not be zero."
      : `Above zero, ${ABOVE_ZERO[wanted.type]}.${remedy}`;
  const drawn = against?.byValue ? { ...figure, dots: jittered(figure.dots, against.at) } : figure;
  return contentOf(fit, found, figure, `${kind} residuals. ${trendWords(found)} ${reading}`, drawn);
}

export async function influenceContent(subject: Subject, key: string, call?: CallOptions) {
  const { fit } = subject;
  const found = await residualsOf(subject, { type: "dfbeta", collapse: true }, call);
  const { column, slope } = slopeIn(found, key);
  const dots = dotsOf(found, column).map(
    (dot): Dot => ({ ...dot, y: dot.y / (slope.stdError ?? Number.NaN) }),
  );
  const most = [...dots].sort((a, b) => Math.abs(b.y) - Math.abs(a.y)).slice(0, NAMED);
  for (const dot of most) dot.label = dot.name.replace(/^row /, "");
  const isCounted = fit.spec.weights !== undefined && !found.unit;
  const unit = found.unit ? `cluster of ${found.unit}` : isCounted ? "observation" : "row";
  const figure = {
    dots,
    trends: [],
    reference: 0,
    xTitle: found.unit ? "The cluster’s first row in the file" : "Row in the file",
    yTitle: "Change in the estimate, in standard errors",
  };
  const named = listed(most.map(({ name, y }) => `${name} (${decimal(y, 2)})`));
  const words = `About how far each ${unit} moves the estimate for ${nameOfSlope(slope, fit)}; leaving it out would move it back. The largest are ${named}. Check those for errors, but keep any that are right.`;
  return contentOf(fit, found, figure, words);
}
