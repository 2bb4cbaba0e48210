// The ways in which an analysis comes into a session.
import { columnOf } from "../data/columns.js";
import { exampleNamed, fetchExample } from "../data/examples.js";
import type { Worked } from "../data/studies.js";
import {
  type Analysis,
  adopt,
  EMPTY,
  findModel,
  type NewModel,
  setFile,
} from "../document/analysis.js";
import type { Link } from "../document/link.js";
import { isSavedAnalysis, readSaved } from "../document/saved.js";
import { columnsIn } from "../model/formula.js";
import { Computed } from "./computed.js";
import { openedOf, type Session } from "./session.js";

/** A larger file is read from the disk each time. */
const MOST_BYTES_COPIED = 2 ** 29;

/** A browser refuses a file once it has changed on disk, and the analysis could then not be saved. */
export async function snapshot(file: File): Promise<File> {
  if (file.size > MOST_BYTES_COPIED) return file;
  // A file that cannot be opened gets its message from the reader.
  return file.arrayBuffer().then(
    (bytes) => new File([bytes], file.name),
    () => file,
  );
}

async function withExample(analysis: Analysis, id: string, signal: AbortSignal): Promise<Analysis> {
  return { ...analysis, example: id, file: await fetchExample(exampleNamed(id), signal) };
}

/** Opens an analysis that can be had again, so that leaving it unchanged loses nothing. */
const asFound = (analysis: Analysis) => openedOf(analysis, analysis);

export const openAnalysis = (session: Session, analysis: Analysis) =>
  session.open(`Reading ${analysis.file?.name ?? "the analysis"}`, () => asFound(analysis));

/** Opens data or a saved analysis. Models that are waiting for their data get this file. */
export function openFile(session: Session, given: File): Promise<void> {
  return session.open(`Reading ${given.name}`, async (signal) => {
    if (await isSavedAnalysis(given)) {
      const saved = await readSaved(given);
      return asFound(
        saved.example && !saved.file ? await withExample(saved, saved.example, signal) : saved,
      );
    }
    const file = await snapshot(given);
    const { analysis } = session.state;
    if (!analysis.file) return asFound(setFile(file)(analysis));
    // The form stays as it is for a file that has its columns, such as a corrected one.
    const { draft } = analysis;
    const fresh = { ...EMPTY, file };
    const dataset = await Computed.of(file)
      .read(fresh.recipe, { signal })
      .catch(() => {});
    const names = columnsIn(draft?.formula ?? "");
    const suits =
      dataset && names.length > 0 && names.every((name) => columnOf(dataset.table, name));
    return asFound(suits ? { ...fresh, draft } : fresh);
  });
}

/** Keeps the models and fits them to another file. */
export async function replaceFile(session: Session, file: File): Promise<void> {
  session.edit("the change of file", setFile(await snapshot(file)));
}

async function modelOfExample(id: string): Promise<NewModel> {
  const example = exampleNamed(id);
  if ("spec" in example) return { spec: example.spec };
  const { steps, ...model } = (await import("../data/studies.js")).WORKED[id] as Worked;
  return { ...model, recipe: { ...EMPTY.recipe, steps } };
}

export function openExample(session: Session, id: string, model?: NewModel): Promise<void> {
  return session.open("Opening the example", async (signal) =>
    asFound(adopt(model ?? (await modelOfExample(id)))(await withExample(EMPTY, id, signal))),
  );
}

/** A model without an example is fitted to the data that are open, or else to the next. */
export async function openLink(session: Session, { example, spec, ...rest }: Link): Promise<void> {
  const model = spec && { spec, ...rest };
  if (example) return openExample(session, example, model);
  if (!model) return;
  if (!session.state.analysis.file) return openAnalysis(session, adopt(model)(EMPTY));
  session.edit("the model from the link", adopt(model));
  const { analysis, view } = session.state;
  session.show(findModel(analysis, { recipe: analysis.recipe, ...model })?.id ?? view);
}
