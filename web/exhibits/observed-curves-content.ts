import type { CallOptions, PredictorSummary, SurvivalCurve } from "ogive";
import { joinFormula, splitCall } from "../model/formula.js";
import { termsOf } from "../model/predictors.js";
import { hasEntry, hasIntervals } from "../model/traits.js";
import { type Curve, curvesPlot } from "../plots/curves.js";
import { limitsIn } from "../plots/settings.js";
import { roundTicks, thinned } from "../plots/ticks.js";
import { responseOf, timeOf } from "../reading/outcome.js";
import type { Outline } from "../reading/outline.js";
import { columnTitle, groupName } from "../reading/titles.js";
import { percent } from "../text/format.js";
import { numbersIn } from "./controls.js";
import type { Mark } from "./descriptions.js";
import type { Content, Picks, Subject } from "./exhibit.js";
import { groupsOf } from "./groups.js";
import {
  censoringCaution,
  cornersIn,
  estimatorOf,
  medianText,
  observedCurves,
  rowsCaution,
  testName,
  testText,
} from "./observed-survival.js";
import { pText } from "./tests.js";

const MOST_MARKS = 250;

interface Wanted {
  arm?: PredictorSummary;
  marks: Mark[];
  quantity: string;
}

/** The model in which the competing events are the event, and the event competes with them. */
function swapped(fit: Outline): Outline {
  const args = splitCall(responseOf(fit))?.args ?? [];
  const response = `Surv(${[...args.slice(0, -1), fit.spec.competing].join(", ")})`;
  const formula = joinFormula({ response, terms: termsOf(fit.spec) });
  return { ...fit, spec: { ...fit.spec, formula, competing: args.at(-1) } };
}

/** The curve's corners. One minus survival has the ends of its interval the other way round. */
function pointsOf(curve: SurvivalCurve, isFlipped: boolean) {
  const flip = (value?: number | null) => (value == null ? null : isFlipped ? 1 - value : value);
  const [low, high] = isFlipped ? [curve.high, curve.low] : [curve.low, curve.high];
  const at = (i: number) => ({
    x: curve.time[i] ?? 0,
    y: flip(curve.estimate[i]) ?? 0,
    low: flip(low[i]),
    high: flip(high[i]),
  });
  const censored = [...curve.time.keys()].filter((i) => (curve.censored[i] ?? 0) > 0);
  return { corners: cornersIn(curve).map(at), censored: thinned(censored, MOST_MARKS).map(at) };
}

function timesAtRisk(curves: SurvivalCurve[], picks: Picks): number[] {
  const typed = numbersIn(picks.times, "Count those at risk at");
  if (typed.length > 0) return typed;
  const [from = 0, to = Math.max(...curves.map(({ time }) => time.at(-1) ?? 0))] = limitsIn(
    picks,
    "x",
  );
  const isWhole = curves.every(({ time }) => time.every(Number.isInteger));
  return roundTicks(Math.max(0, from), to, 8).filter((tick) => !isWhole || Number.isInteger(tick));
}

function freeCorner(curves: Curve[], isRising: boolean, picks: Picks) {
  if (isRising) return "top left" as const;
  const [, end = Math.max(...curves.map(({ x }) => x.at(-1) ?? 0))] = limitsIn(picks, "x");
  const isHighHalfway = ({ x, y, high = y }: Curve) =>
    (high[x.findLastIndex((at) => at <= end / 2)] ?? 1) > 0.8;
  return curves.some(isHighHalfway) ? ("bottom left" as const) : ("top right" as const);
}

export async function observedCurvesContent(
  given: Subject<Outline>,
  { arm, marks, quantity }: Wanted,
  picks: Picks,
  call?: CallOptions,
): Promise<Content> {
  const fit = quantity === "competing" ? swapped(given.fit) : given.fit;
  const subject = { ...given, fit };
  const isIncidence = Boolean(fit.spec.competing);
  const isRisk = quantity !== "survival";
  const all = groupsOf(subject, arm);
  const found = await observedCurves(subject, all, call);
  const times = marks.includes("risk") ? timesAtRisk(found.curves, picks) : [];
  const counted =
    times.length > 0 ? await observedCurves(subject, all, call, { times }) : undefined;
  const groups = found.byGroup.flatMap((curve, i) => {
    if (!curve) return [];
    const counts = counted?.byGroup[i]?.at?.atRisk ?? [];
    return [
      { name: all.labels[i] ?? "", curve, counts, ...pointsOf(curve, isRisk && !isIncidence) },
    ];
  });

  const start = Number(!isRisk);
  const curves = groups.map(({ name, corners, censored }, group): Curve => {
    // An interval has no ends where nobody is left, and the band closes there.
    const along = (key: "y" | "low" | "high") => [
      start,
      ...corners.map((one) => one[key] ?? one.y),
    ];
    return {
      name,
      group,
      step: true,
      x: [0, ...corners.map(({ x }) => x)],
      y: along("y"),
      ...(marks.includes("bands") && { low: along("low"), high: along("high") }),
      ...(marks.includes("censoring") && { marks: censored }),
    };
  });
  const medians = groups.flatMap(({ curve }) => curve.median.estimate ?? []);
  const hasMedians = marks.includes("medians") && medians.length > 0;
  const yTitle = isIncidence
    ? `Cumulative incidence${quantity === "competing" ? " of competing events" : ""}`
    : isRisk
      ? "Risk of the event"
      : "Survival probability";
  const test = marks.includes("test") ? found.test : undefined;
  const figure = {
    curves,
    xTitle: timeOf(fit),
    yTitle,
    legendTitle: arm && columnTitle(arm.name, fit),
    isProbability: !isRisk,
    isRising: isRisk,
    medians: hasMedians ? medians : undefined,
    note: test && {
      text: `${testName(test)}, ${pText(test.pValue)}`,
      corner: freeCorner(curves, isRisk, picks),
    },
    atRisk: counted ? { times, rows: groups } : undefined,
  };

  const level = percent(fit.level);
  const eachMedian = groups.map(
    ({ name, curve }) =>
      `${medianText(curve.median)}${arm ? ` for ${groupName(name, arm.name, fit)}` : ""}`,
  );
  const hasMarks =
    marks.includes("censoring") && groups.some(({ censored }) => censored.length > 0);
  const endsEarly =
    hasEntry(fit.spec) &&
    !isIncidence &&
    found.curves.some(({ estimate }) => estimate.slice(0, -1).includes(0));
  const caption = [
    `${estimatorOf(fit)} estimates${marks.includes("bands") ? ` with ${level} confidence bands` : ""}, adjusted for nothing.`,
    hasMarks &&
      `Ticks mark ${groups.some(({ censored }) => censored.length === MOST_MARKS) ? `up to ${MOST_MARKS} of a curve’s times of ` : ""}censoring.`,
    hasMedians && "Dotted lines mark the medians.",
    medians.length > 0 &&
      !hasIntervals(fit.spec) &&
      `Median time (${level} CI): ${eachMedian.join("; ")}.`,
    testText(found).trim(),
    endsEarly &&
      "A curve reaches its limit where everyone then at risk had the event before others entered, and means little after that.",
    fit.spec.survey?.weights &&
      "The curves and the numbers at risk are weighted, with weights that average 1.",
    all.limit,
  ];
  return {
    caption: caption.filter(Boolean).join(" ") + rowsCaution(subject) + censoringCaution(subject),
    numbers: [
      ["curve", timeOf(fit), yTitle, "low", "high"],
      ...groups.flatMap(({ name, corners }) =>
        corners.map(({ x, y, low, high }) => [name, x, y, low, high]),
      ),
    ],
    plot: (look) => curvesPlot(figure, look),
  };
}
