// Runs a saved analysis without a page, for the command.
import { createHash } from "node:crypto";
import { readFile } from "node:fs/promises";
import type { Outcome, Ran } from "ogive-saved-analysis";
import { subjectOf } from "../article/contents.js";
import { CALCULATOR, manuscriptOf } from "../article/manuscript.js";
import { findSample } from "../data/examples.js";
import type { Dataset } from "../data/recipe.js";
import type { Analysis } from "../document/analysis.js";
import { isSavedAnalysis, readSaved } from "../document/saved.js";
import { calculatorOf, contentsOf } from "../exports/calculator.js";
import { codeInR, codeInStata } from "../exports/code/index.js";
import { reportOf } from "../exports/report.js";
import type { Plot } from "../plots/look.js";
import { Computed } from "../session/computed.js";
import { hasOtherData } from "../session/handing-on.js";
import type { Result } from "../session/state.js";

function manuscriptIn({ example, leftOut }: Analysis, result: Result, results: Result[]) {
  const credit = findSample(example)?.credit;
  return manuscriptOf(result, {
    credit,
    compared: results.filter(({ id }) => !leftOut.includes(id)),
  });
}

/** Plotly draws only in a page, so the report carries it. */
async function drawing() {
  const code = await readFile(new URL("figures.js", import.meta.url), "utf8");
  const asLists = (_: string, value: unknown) =>
    ArrayBuffer.isView(value) ? [...(value as Float64Array)] : value;
  return {
    figure: (plot: Plot, title: string) => (
      <div role="img" aria-label={title} data-plot={JSON.stringify(plot, asLists)} />
    ),
    script: { code, hash: `sha256-${createHash("sha256").update(code).digest("base64")}` },
  };
}

const WRITERS: Record<
  string,
  (analysis: Analysis, result: Result, results: Result[]) => Promise<string | Blob>
> = {
  html: async (...given) => reportOf(await manuscriptIn(...given), await drawing()),
  docx: async (...given) =>
    (await import("../exports/word/index.js")).wordOf(await manuscriptIn(...given)),
  async "calculator.html"(_, result) {
    const script = await readFile(new URL("calculator.js", import.meta.url), "utf8");
    const engine = new Blob([await readFile(new URL("ogive.wasm", import.meta.url))]);
    return calculatorOf(await contentsOf(subjectOf(result), result.picks[CALCULATOR]), {
      script,
      engine,
    });
  },
  r: ({ joined }, result) => codeInR(result, joined),
  do: ({ joined }, result) => codeInStata(result, joined),
};

export const ENDINGS = Object.keys(WRITERS);

export async function runSaved(
  saved: Blob,
  data: File | undefined,
  fileNamed: (name: string) => Promise<File>,
): Promise<Ran> {
  if (!(await isSavedAnalysis(saved)))
    throw new Error(
      "This is not an analysis that the app saved. Name that first, and then any data.",
    );
  const opened = await readSaved(saved);
  const file = data ?? opened.file;
  if (!file)
    throw new Error("This analysis was saved without its data. Name the data file after it.");
  if (opened.models.length === 0) throw new Error("This analysis holds no fitted model.");
  const joined = new Map(Object.entries(opened.joined ?? {}));
  for (const step of opened.models.flatMap(({ recipe }) => recipe.steps))
    if ("join" in step && !joined.has(step.join)) joined.set(step.join, await fileNamed(step.join));
  const analysis = {
    ...opened,
    file,
    joined: Object.fromEntries(joined),
    ...(data && { example: undefined }),
  };
  const computed = Computed.of(file, analysis.joined);
  const outcomes: Outcome[] = [];
  const results: Result[] = [];
  for (const model of analysis.models) {
    const error = await computed.fit(model, {});
    const { fit } = computed.outcome(model);
    const result = fit && { ...model, fit, dataset: computed.dataset(model.recipe) as Dataset };
    if (result) results.push(result);
    outcomes.push({
      id: model.id,
      ...(result ? { fit, hasOtherData: hasOtherData(result) } : { error }),
    });
  }
  const write = (id: number, ending: string) =>
    (WRITERS[ending] as (typeof WRITERS)[string])(
      analysis,
      results.find((one) => one.id === id) as Result,
      results,
    );
  return { outcomes, write };
}
