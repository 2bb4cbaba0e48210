import type { Coefficient } from "ogive";
import { type Fitting, type Language, otherMaximum, otherVariance, rounded } from "../language.js";
import type { Model } from "../model.js";
import { rivalOf } from "../outcome.js";
import { lacks } from "../values.js";
import { columns, isRebased, namesOf, termsOf } from "./columns.js";
import { act, comment, read } from "./data.js";
import { COMMANDS, type Command } from "./models.js";
import { literal, quote } from "./values.js";

/** Stata cannot tell strata or clusters apart by their text. */
function svyset({ survey = {} }: Model): string[] {
  const { cluster, strata, weights, fpc } = survey;
  const options = [strata && "strata(layer_)", fpc && `fpc(${fpc})`].filter(Boolean).join(" ");
  return [
    ...(strata ? [`egen long layer_ = group(${strata})`] : []),
    ...(cluster ? [`egen long psu_ = group(${[strata, cluster].filter(Boolean).join(" ")})`] : []),
    `svyset ${cluster ? "psu_" : "_n"}${weights ? ` [pweight = ${weights}]` : ""}${options && `, ${options}`}`,
  ];
}

function estimation(model: Model, command: Command): string[] {
  const { survey, weights, cluster, offset, fit, used } = model;
  const { head, more = [], levels = [], options = [] } = command;
  if (survey && command.refusesSurvey) lacks("this model in a survey");
  const isSandwich = fit.variance === "sandwich" && !survey && !command.ownErrors;
  // The commands for times take their weights from stset.
  const weight = weights && !/^(stcox|stcrreg|streg)/.test(head) && `[fweight = ${weights}]`;
  const fixed = [head, ...termsOf(model.location), ...more, weight].filter(Boolean).join(" ");
  const own = [offset && `offset(${offset})`, ...options.filter((one) => one === "noconstant")]
    .filter(Boolean)
    .join(" ");
  const rest = [
    ...options.filter((one) => one !== "noconstant"),
    isSandwich && "vce(cluster cluster_)",
  ]
    .filter(Boolean)
    .join(" ");
  const parts =
    levels.length > 0
      ? [`${fixed}${own && `, ${own}`}`, ...levels]
      : [`${fixed}${own && `, ${own}`}`];
  const last = parts.at(-1) as string;
  const whole = `${parts.join(" || ")}${rest && `${last.includes(", ") ? " " : ", "}${rest}`}`;
  const units = cluster ?? (levels.length > 0 ? model.random[0]?.group.join(" ") : undefined);
  return [
    ...(isSandwich
      ? [units ? `egen long cluster_ = group(${units})` : "generate long cluster_ = _n"]
      : []),
    ...(command.before ?? []),
    survey ? `svy, subpop(${used}): ${whole}` : whole,
  ];
}

function check(
  model: Model,
  command: Command,
  coefficients: Coefficient[],
  logLik: number | null,
): string[] {
  const all = coefficients.filter(({ part }) => part === "location");
  const categories =
    model.spec.model === "multinomial"
      ? [...new Set(all.map(({ category }) => category))]
      : [undefined];
  const lines = categories.flatMap((category, k) => {
    const own = all.filter((one) => one.category === category);
    return [...namesOf(model.location)].map(([place, name]) => {
      const { estimate, stdError } = own[place] as Coefficient;
      const found = `_b[${category === undefined ? "" : `#${k + 2}:`}${name}]`;
      const slope = command.slope?.(found) ?? found;
      return command.otherEstimates
        ? `display "${name}: " ${slope} " in Stata, and ${rounded(estimate)} in Ogive"`
        : `assert abs(${slope} - ${literal(rounded(estimate))}) < ${Number(((stdError ?? 1) / 100).toPrecision(2))}`;
    });
  });
  if (command.hasLogLik && logLik !== null && !command.otherEstimates)
    lines.push(`assert abs(e(ll) - ${literal(Number(logLik.toFixed(4)))}) < 0.01`);
  return lines.length > 0 ? ["", ...comment("Compare with Ogive’s estimates"), ...lines] : [];
}

function fitOnce(model: Model, coefficients: Coefficient[], logLik: number | null): Fitting {
  const given = COMMANDS[model.spec.model](model);
  const command = { ...given, otherEstimates: otherMaximum(model) ?? given.otherEstimates };
  const isScaled = model.fit.variance === "sandwich" && !model.survey && !model.spec.smallSample;
  const otherErrors =
    command.otherErrors ??
    otherVariance(model) ??
    (isScaled
      ? "Stata multiplies a sandwich variance by G / (G − 1), for G clusters or rows"
      : undefined);
  const notes = [...(command.notes ?? [])];
  if (model.variables.some(isRebased))
    notes.push(
      "A spline or polynomial has other columns than Ogive’s. The curve is the same, but its coefficients differ, and so do the constants and what it interacts with.",
    );
  const lines = [...estimation(model, command), ...check(model, command, coefficients, logLik)];
  return { lines, notes, otherErrors, otherEstimates: command.otherEstimates };
}

function fit(given: Model): Fitting {
  const { weights, survey, spec, fit } = given;
  if (weights && !given.hasWholeWeights) lacks("frequencies that are not whole numbers");
  // Where a command refuses frequencies, or counts them otherwise, the rows are repeated.
  const repeats =
    weights &&
    (fit.variance === "sandwich" || fit.random.length > 0 || ["cox", "gee"].includes(spec.model));
  const model = repeats ? { ...given, weights: undefined } : given;
  const before = [...(repeats ? [`expand ${weights}`] : []), ...(survey ? svyset(model) : [])];
  const first = fitOnce(model, fit.coefficients, fit.logLik);
  if (!fit.competing || spec.hazard === "subdistribution")
    return { ...first, lines: [...before, ...first.lines] };
  const second = fitOnce(
    { ...model, outcome: rivalOf(model.outcome) },
    fit.competing.coefficients,
    null,
  );
  const between = ["restore", "", ...comment("The same model for the competing events")];
  return { ...first, lines: [...before, "preserve", ...first.lines, ...between, ...second.lines] };
}

export const STATA: Language = {
  name: "Stata",
  needsLearnt: true,
  comment,
  quote,
  opening: () => [
    ...comment("This code was written from Stata’s manuals, and has not been run in Stata."),
    "version 17",
    "set varabbrev off",
  ],
  read,
  act,
  columns,
  fit,
  stop: (message) => [`display as error "${message}"`, "exit 198"],
};
