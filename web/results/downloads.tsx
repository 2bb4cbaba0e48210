// The files that are made of a whole model. Each loads its writer only when it is asked for.
import engineAddress from "ogive-built/ogive.wasm?url";
import { subjectOf } from "../article/contents.js";
import { CALCULATOR, manuscriptOf } from "../article/manuscript.js";
import { findSample } from "../data/examples.js";
import { download } from "../exports/download.js";
import { withResolution } from "../exports/png.js";
import { inFormWords } from "../families/form-words.js";
import type { Plot } from "../plots/look.js";
import { imageOf } from "../plots/plotly.js";
import { comparedIn } from "../session/same-rows.js";
import type { Session } from "../session/session.js";
import type { Result } from "../session/state.js";
import { messageOf } from "../text/format.js";
import { latestOf, stemFor } from "./exhibit-view.js";

function manuscriptIn(session: Session, result: Result, signal: AbortSignal) {
  const credit = findSample(session.state.analysis.example)?.credit;
  return manuscriptOf(
    latestOf(session, result),
    { compared: comparedIn(session.state), credit },
    { signal },
  );
}

export async function downloadReport(session: Session, result: Result, signal: AbortSignal) {
  const { reportOf } = await import("../exports/report.js");
  // No script can run in an image.
  const figure = async (plot: Plot, title: string) => (
    <img src={await imageOf(plot, "svg")} alt={title} />
  );
  const html = await reportOf(await manuscriptIn(session, result, signal), { figure });
  download(`${stemFor(result)}-report.html`, new Blob([html], { type: "text/html" }));
}

export async function downloadWord(session: Session, result: Result, signal: AbortSignal) {
  const { wordOf } = await import("../exports/word/index.js");
  const paint = async (plot: Plot) =>
    new Uint8Array(await withResolution(await imageOf(plot, "png")).arrayBuffer());
  const file = await wordOf(await manuscriptIn(session, result, signal), paint);
  signal.throwIfAborted();
  download(`${stemFor(result)}.docx`, file);
}

export async function downloadCalculator(session: Session, result: Result, signal: AbortSignal) {
  const { calculatorOf, contentsOf } = await import("../exports/calculator.js");
  const picks = latestOf(session, result).picks[CALCULATOR];
  const contents = await contentsOf(subjectOf(result), picks, { signal }).catch((error) => {
    throw new Error(inFormWords(messageOf(error), result.spec, result.dataset.table));
  });
  const { default: script } = await import("ogive-built/calculator.js?raw");
  const response = await fetch(engineAddress, { signal });
  if (!response.ok) throw new Error(`The engine could not be loaded (status ${response.status}).`);
  const file = await calculatorOf(contents, { script, engine: await response.blob() });
  download(`${stemFor(result)}-calculator.html`, file);
}
