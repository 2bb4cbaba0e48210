import { averages, type CallOptions } from "ogive";
import { evenlySpaced } from "../plots/ticks.js";
import { columnTitle } from "../reading/titles.js";
import { capitalised, percent } from "../text/format.js";
import { curvedPicked, keyFor } from "./answers.js";
import type { Content, Picks, Subject } from "./exhibit.js";
import { curvesContent } from "./figures.js";
import { ratioOf } from "./measures.js";
import { heldAt } from "./scenario.js";
import { sampleOf } from "./standardised.js";
import { withWarnings } from "./tests.js";

export async function ratioCurveContent(
  subject: Subject,
  picks: Picks,
  call?: CallOptions,
): Promise<Content> {
  const { fit } = subject;
  const varied = curvedPicked(fit, picks);
  if (varied?.type !== "number") throw new Error("No predictor of this model is a curve.");
  const reference = Number(picks[keyFor("reference", varied)] || heldAt(varied, {}));
  const x = [...new Set([...evenlySpaced(varied.min, varied.max, 61), reference])].sort(
    (a, b) => a - b,
  );
  const options = {
    variable: varied.name,
    values: x,
    reference,
    type: "linear",
    scale: "ratio",
  } as const;
  const { columns, contrasts, warnings } = await averages(fit, sampleOf(subject), options, call);
  const ratio = capitalised(ratioOf(fit) ?? "ratio");
  const along = (key: "estimate" | "low" | "high", k: number) =>
    x.map((at) =>
      at === reference ? 1 : (contrasts.find(({ value }) => value === at)?.[key][k] ?? null),
    );
  const curves = columns.map((column, k) => ({
    name: columns.length > 1 ? String(column) : ratio,
    group: k,
    x,
    y: along("estimate", k),
    low: along("low", k),
    high: along("high", k),
  }));
  const title = columnTitle(varied.name, fit);
  const search = fit.knotSearch ? " Bands take the knots as given." : "";
  const caption = `The ${ratio.toLowerCase()} at each value of ${title} against ${reference}, on a log scale, with ${percent(fit.level)} confidence bands. The other predictors are the same on both sides.${search}`;
  return curvesContent(
    { curves, xTitle: title, yTitle: ratio, logY: true, neutral: 1 },
    withWarnings(
      caption,
      warnings.filter(({ code }) => code !== "rows-dropped"),
      fit.warnings,
    ),
  );
}
