// A risk calculator as one HTML file: a coarse copy of the fit, the engine, and a form.
import {
  type CallOptions,
  type CoarseFit,
  coarsen,
  type Fit,
  type PredictorSummary,
  type Table,
} from "ogive";
import { type Contents, dateText, type Field } from "../calculator/contents.js";
import { columnOf, tally } from "../data/columns.js";
import type { Picks, Subject } from "../exhibits/exhibit.js";
import { titleOf } from "../families/index.js";
import { outcomeOf, timeOf } from "../reading/outcome.js";
import { columnTitle } from "../reading/titles.js";
import styles from "../styles/calculator.css?inline";
import tokens from "../styles/tokens.css?inline";
import { base64Of } from "../text/base64.js";
import { count } from "../text/format.js";

/** The built script of `web/calculator`, and the engine. */
export interface Machinery {
  script: string;
  engine: Blob;
}

const MOST_CHOICES = 6;
/** A value that fewer rows share is not offered, since it may be somebody's own. */
const FEWEST_ROWS = 5;

function fieldOf(predictor: PredictorSummary, fit: Fit, table: Table): Field {
  const { name } = predictor;
  const label = columnTitle(name, fit);
  if (predictor.type === "factor") {
    const { levels, counts } = predictor;
    return {
      name,
      label,
      kind: "text",
      choices: levels,
      value: levels[counts.indexOf(1)] as string,
    };
  }
  const { min, max, mean } = predictor;
  const column = columnOf(table, name);
  if (column?.type === "number" && column.date)
    return { name, label, kind: "date", value: dateText(mean), range: [min, max] };
  const seen = (column?.type === "number" && tally(column)) || [];
  const isCode = ({ label: text, count: rows }: (typeof seen)[number]) =>
    rows >= FEWEST_ROWS && Number.isInteger(Number(text));
  const isCoded =
    seen.length > 0 &&
    seen.length <= MOST_CHOICES &&
    seen.every(isCode) &&
    Number(seen.at(-1)?.label) - Number(seen[0]?.label) < seen.length;
  const choices = seen
    .map((one) => one.label)
    .filter((text) => Number(text) >= min && Number(text) <= max);
  if (!isCoded || choices.length === 0)
    return { name, label, kind: "number", value: String(mean), range: [min, max] };
  return {
    name,
    label,
    kind: "number",
    choices,
    value: choices.find((text) => Number(text) === Math.round(mean)) ?? (choices[0] as string),
  };
}

function questionOf(
  { type, at }: CoarseFit,
  fit: Fit,
): Pick<Contents, "options" | "quantity" | "isShare" | "curve" | "names"> {
  const outcome = columnTitle(outcomeOf(fit), fit);
  if (type === "probability")
    return { options: { type }, quantity: `Probability of each ${outcome}`, isShare: true };
  if (type === "mean")
    return { options: { type }, quantity: `Expected ${outcome}`, isShare: false };
  if (type === "exceedance")
    return {
      options: { type, values: at },
      quantity: `Chance of ${outcome}`,
      isShare: true,
      curve: { axis: outcome, word: "above" },
    };
  if (type !== "quantile")
    return {
      options: { type, times: at },
      quantity: "Risk of the event",
      isShare: true,
      curve: { axis: timeOf(fit), word: "by" },
    };
  const names = ["Lower quartile", "Median", "Upper quartile"];
  return {
    options: { type, probabilities: [0.25, 0.5, 0.75] },
    quantity: `Predicted ${outcome}`,
    isShare: false,
    names,
  };
}

function numbersIn(text = ""): number[] | undefined {
  const numbers = text
    .split(/[\s,;]+/)
    .filter(Boolean)
    .map(Number);
  if (!numbers.every(Number.isFinite)) throw new Error("List plain numbers, such as 90, 365, 730.");
  return numbers.length > 0 ? numbers : undefined;
}

export async function contentsOf(
  { fit, table }: Subject,
  picks: Picks = {},
  call?: CallOptions,
): Promise<Contents> {
  const asked = numbersIn(picks.at);
  const coarse = await coarsen(fit, asked ? { at: asked } : {}, call);
  const lost = asked?.filter((one) => !coarse.at?.includes(one)) ?? [];
  if (lost.length > 0)
    throw new Error(
      `${lost.join(", ")} cannot be kept: the data end before it, or fewer than five rows lie between it and the one before. Leave it out.`,
    );
  const question = questionOf(coarse, fit);
  const isUnsound = !fit.converged || fit.warnings.some(({ code }) => code === "separation");
  const size = `${count(fit.nobs)} observations${fit.events === undefined ? "" : ` with ${count(fit.events)} events`}`;
  const notes = [
    fit.random.length > 0 &&
      `Results are averaged over the ${fit.frailty ? "frailty" : "random effects"}.`,
    fit.competing && "The risk allows for the events that prevent this one.",
    coarse.error > 0 &&
      `Event times are merged in this file, which moved a result by at most ${Number((100 * coarse.error + 0.005).toFixed(2))} percentage points in the cases tried.`,
    fit.spec.subset &&
      "The model was fitted to a subset of the data, and speaks only of people like those.",
    "An interval shows how precisely the model was estimated. It does not show whether the model holds for other people.",
    "Nothing that you enter leaves this page. Made with Ogive.",
  ];
  return {
    ...question,
    options: { ...question.options, ...(fit.random.length > 0 && { effects: "population" }) },
    title: picks.title?.trim() || "Risk calculator",
    about: `${titleOf(fit)}, fitted to ${size}.`,
    fit: coarse.fit,
    fields: coarse.fit.predictors.map((predictor) => fieldOf(predictor, fit, table)),
    cautions: isUnsound
      ? ["The fit did not reach finite estimates. Do not rely on these results."]
      : [],
    notes: notes.filter((note) => typeof note === "string" && note !== ""),
  } as Contents;
}

const escaped = (text: string) => text.replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`);

const LICENCES = `Ogive and Preact are under the MIT licence. The engine includes parts of Eigen (Mozilla Public License 2.0, source at
gitlab.com/libeigen/eigen), Boost.Math (Boost Software License 1.0), Emscripten and musl (MIT), and libc++ (Apache 2.0 with LLVM exceptions).`;

/** The policy allows the file's own script and style, and no request of any kind. */
export async function calculatorOf(
  contents: Contents,
  { script, engine }: Machinery,
): Promise<Blob> {
  const packed = await new Response(
    engine.stream().pipeThrough(new CompressionStream("gzip")),
  ).blob();
  const nonce = btoa(String.fromCharCode(...crypto.getRandomValues(new Uint8Array(18))));
  const policy = `default-src 'none'; script-src 'nonce-${nonce}' 'wasm-unsafe-eval'; style-src 'nonce-${nonce}'; base-uri 'none'; form-action 'none'`;
  const opening = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escaped(contents.title)}</title>
<!-- ${LICENCES} -->
<style nonce="${nonce}">${tokens}${styles}</style>
<main>This calculator needs scripts. If this text stays, open the file in a browser, and not in a preview.</main>
<script type="application/json" id="contents">${JSON.stringify(contents).replaceAll("<", "\\u003c")}</script>
<script type="text/plain" id="engine">`;
  const closing = `</script>\n<script type="module" nonce="${nonce}">${script}</script>\n</html>\n`;
  return new Blob([opening, ...(await base64Of(packed)), closing], { type: "text/html" });
}
