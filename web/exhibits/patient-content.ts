import { type CallOptions, type Fit, predict } from "ogive";
import { columnTitle } from "../reading/titles.js";
import { brief, decimal, intervalText, percent } from "../text/format.js";
import { ask, entryAt } from "./asking.js";
import type { Content, Picks, Subject } from "./exhibit.js";
import { measureIn, measuresOf, optionsFor, unitText } from "./measures.js";
import { heldAt, heldText, scenario, whom } from "./scenario.js";

function outsideRange(fit: Fit, picks: Picks): string[] {
  return fit.predictors.flatMap((predictor) => {
    const value = Number(heldAt(predictor, picks));
    if (predictor.type !== "number" || (value >= predictor.min && value <= predictor.max))
      return [];
    return `${columnTitle(predictor.name, fit)} is ${value}, and the model has seen only ${brief(predictor.min)} to ${brief(predictor.max)}. This prediction may be far off.`;
  });
}

export async function patientContent(
  subject: Subject,
  picks: Picks,
  call?: CallOptions,
): Promise<Content> {
  const { fit } = subject;
  const measure = measureIn(measuresOf(fit, false), picks);
  const options = { ...whom(fit, {}), ...optionsFor(fit, measure, picks) };
  const own = await predict(fit, scenario(fit, picks), options, call);
  const at = Object.fromEntries(fit.predictors.map((one) => [one.name, heldAt(one, picks)]));
  const resampled =
    picks.intervals === "bootstrap"
      ? await ask(subject, picks, { ...options, at }, call)
      : undefined;
  const [estimate = [], low = [], high = []] = [own.estimate[0], own.low[0], own.high[0]];
  const band = resampled?.averages[0] ?? { estimate, low, high };
  const rows = own.columns.map((column, k) => ({
    name: measure.nameAt(column),
    ...entryAt(band, k),
  }));

  const outside = outsideRange(fit, picks);
  const warned = [
    ...own.warnings,
    ...(resampled?.warnings ?? []).filter(({ code }) => code.endsWith("-replicates")),
  ]
    .filter(({ message }) => outside.length === 0 || !message.includes("lies outside"))
    .map(({ message }) => message);
  const digits = rows.some((row) => Math.abs(row.estimate ?? 0) >= 10) ? 1 : 3;
  return {
    caption: `The interval is for people with these values on average, and takes the model to be right.${heldText(fit, {}, undefined, [])}${resampled?.method ?? ""}${unitText(fit, measure)} What you type here goes in no link, shared analysis or report.`,
    caution: [...outside, ...warned].join(" ") || undefined,
    numbers: [
      ["quantity", "estimate", "low", "high"],
      ...rows.map((row) => [row.name, row.estimate, row.low, row.high]),
    ],
    grid: {
      head: ["Prediction", "Estimate", `${percent(fit.level)} CI`],
      rows: rows.map((row) => ({
        cells: [row.name, decimal(row.estimate, digits), intervalText(row, digits)],
      })),
    },
  };
}
