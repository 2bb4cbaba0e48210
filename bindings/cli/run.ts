// ogive run: fits the models of an analysis that the app saved, and writes its report.
import { writeFile } from "node:fs/promises";
import { basename, dirname, extname, join, resolve } from "node:path";
import { parseArgs } from "node:util";
import type { Outcome } from "ogive-saved-analysis";
import { OgiveError, summary } from "../index.js";
import { printable } from "../summary/text.js";
import { UsageError } from "./arguments.js";

const OPTIONS = {
  out: { type: "string", multiple: true },
  number: { type: "string" },
  json: { type: "boolean" },
} as const;

const OTHER_DATA =
  "These data differ from those that it was made with, so the numbers may not be its author's.";

function parse(args: string[]) {
  try {
    return parseArgs({ args, options: OPTIONS, allowPositionals: true });
  } catch (error) {
    throw new UsageError(
      `${(error as Error).message.replace(/\.? To specify a positional.*/s, "")}. run takes --out, --number and --json.`,
    );
  }
}

function chosen(outcomes: Outcome[], number: string | undefined): Outcome[] {
  if (number === undefined) return outcomes;
  const found = outcomes.filter(({ id }) => String(id) === number);
  if (found.length > 0) return found;
  throw new UsageError(
    `The analysis has no Model ${number}. --number takes ${outcomes.map(({ id }) => id).join(", ")}.`,
  );
}

async function save(path: string, content: string | Blob): Promise<void> {
  try {
    await writeFile(
      path,
      typeof content === "string" ? content : new Uint8Array(await content.arrayBuffer()),
    );
  } catch (cause) {
    throw new OgiveError("unreadable", `Cannot write ${path}: ${(cause as Error).message}.`, {
      cause,
    });
  }
}

export async function runAnalysis(
  args: string[],
  read: (file: string) => Promise<Uint8Array>,
  report: (line: string) => void,
): Promise<string> {
  const { values, positionals } = parse(args);
  const [saved, data, extra] = positionals;
  if (saved === undefined) throw new UsageError("Name the analysis that the app saved.");
  if (extra !== undefined)
    throw new UsageError(`"${extra}" was not expected. Put --out before a file to write.`);
  const { ENDINGS, runSaved } = await import("ogive-saved-analysis");
  const endingOf = (path: string) =>
    /calculator\.html$/i.test(path) ? "calculator.html" : extname(path).slice(1).toLowerCase();
  const { out = [] } = values;
  for (const path of out) {
    if (!ENDINGS.includes(endingOf(path)))
      throw new UsageError(
        `--out takes a file that ends in .${ENDINGS.join(", .")}, not "${path}".`,
      );
    if (positionals.some((given) => resolve(given) === resolve(path)))
      throw new UsageError(`--out would overwrite ${path}.`);
  }
  const fileAt = async (path: string) =>
    new File([(await read(path)) as Uint8Array<ArrayBuffer>], basename(path));
  // An analysis may be somebody else's, so it reaches only files beside the data.
  const beside = (name: string) => fileAt(join(dirname(data ?? saved), basename(name)));
  const ran = await runSaved(
    await fileAt(saved),
    data === undefined ? undefined : await fileAt(data),
    beside,
  ).catch((cause) => {
    throw cause instanceof OgiveError
      ? cause
      : new OgiveError("unreadable", `${saved}: ${cause.message}`, { cause });
  });

  const outcomes = chosen(ran.outcomes, values.number);
  for (const { id, error, hasOtherData } of outcomes) {
    if (hasOtherData) report(`warning (other-data): Model ${id}: ${OTHER_DATA}`);
    if (!error) continue;
    report(`error (${error.code ?? "internal"}): Model ${id}: ${error.message}`);
    process.exitCode = 1;
  }
  const last = outcomes.at(-1) as Outcome;
  for (const path of last.fit ? out : []) {
    await save(path, await ran.write(last.id, endingOf(path)));
    report(`wrote ${path}, for Model ${last.id}`);
  }
  if (values.json) return printable(JSON.stringify(outcomes));
  return outcomes
    .flatMap(({ id, fit }) => (fit ? [`Model ${id}\n\n${summary(fit)}`] : []))
    .join("\n\n");
}
