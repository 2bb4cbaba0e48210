import type { ReadOptions, Spec } from "ogive";
import { EXAMPLES } from "../data/examples.js";
import { checkedSpec } from "../families/index.js";
import { isRecord } from "../model/spec.js";
import type { Analysis, Dataset, Result, Source } from "./state.js";

const FORMAT = "ogive-analysis";
const VERSION = 1;

export interface Saved {
  source: Source;
  draft?: Spec;
  models: (Pick<Result, "id" | "spec" | "picks"> & { options: ReadOptions })[];
}

/** A multiple of three bytes, so that the pieces' base64 can be joined. */
const PIECE_BYTES = 3 * 8192;
const PIECES_PER_READ = 64;

/** Reads a little at a time, which lets the page respond between reads. */
async function base64Of(file: Blob): Promise<Blob[]> {
  const parts: Blob[] = [];
  for (let start = 0; start < file.size; start += PIECE_BYTES * PIECES_PER_READ) {
    const bytes = new Uint8Array(
      await file.slice(start, start + PIECE_BYTES * PIECES_PER_READ).arrayBuffer(),
    );
    const pieces: string[] = [];
    for (let at = 0; at < bytes.length; at += PIECE_BYTES) {
      pieces.push(
        btoa(Reflect.apply(String.fromCharCode, null, bytes.subarray(at, at + PIECE_BYTES))),
      );
    }
    parts.push(new Blob(pieces));
  }
  return parts;
}

function bytesOf(base64: string): Uint8Array<ArrayBuffer> {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

/** JSON that holds the user's file unchanged, how it was read, and each model. */
export async function writeSaved({
  dataset,
  draft,
  results,
}: Analysis & { dataset: Dataset }): Promise<Blob> {
  const { file, options, example } = dataset;
  const head = {
    format: FORMAT,
    version: VERSION,
    fileName: file.name,
    example: example?.id,
    options,
    draft,
    models: results.map(({ id, spec, picks, dataset }) => ({
      id,
      spec,
      options: dataset.options,
      picks,
    })),
  };
  const opening = `${JSON.stringify(head, null, 2).slice(0, -2)},\n  "data": "`;
  return new Blob([opening, ...(await base64Of(file)), '"\n}\n'], { type: "application/json" });
}

export async function isSavedAnalysis(file: Blob): Promise<boolean> {
  // A file that cannot be opened gets its message from the reader.
  const start = await file
    .slice(0, 200)
    .text()
    .catch(() => "");
  return new RegExp(`^\\s*\\{\\s*"format"\\s*:\\s*"${FORMAT}"`).test(start);
}

function parse(saved: Record<string, unknown>): Saved {
  const { data, fileName, options, draft, models } = saved;
  if (
    typeof data !== "string" ||
    typeof fileName !== "string" ||
    !isRecord(options) ||
    !Array.isArray(models)
  ) {
    throw new Error("A part of it is missing.");
  }
  const example = EXAMPLES.find(({ id }) => id === saved.example);
  return {
    source: { file: new File([bytesOf(data)], fileName), options, example },
    draft: draft === undefined ? undefined : checkedSpec(draft),
    models: models.map((model, i) => ({
      id: Number.isInteger(model.id) ? model.id : i + 1,
      spec: checkedSpec(model.spec),
      options: model.options ?? options,
      picks: isRecord(model.picks) ? model.picks : {},
    })),
  };
}

export async function readSaved(file: Blob): Promise<Saved> {
  let version: unknown;
  try {
    const saved = JSON.parse(await file.text());
    version = saved.version;
    if (version === VERSION) return parse(saved);
  } catch (cause) {
    throw new Error(
      "This saved analysis is damaged or incomplete. Open another copy, or the data themselves.",
      { cause },
    );
  }
  throw new Error(
    `This analysis was saved in format ${version}, and this Ogive reads format ${VERSION}. Open it in a newer Ogive.`,
  );
}
