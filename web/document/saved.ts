import type { Spec } from "ogive";
import { findSample } from "../data/examples.js";
import { checkedSpec } from "../families/index.js";
import { isRecord } from "../model/spec.js";
import { base64Of, bytesOf } from "../text/base64.js";
import type { Analysis, Model } from "./analysis.js";
import { checkedDraft, checkedPicks, checkedRecipe } from "./checks.js";
import { draftOf } from "./draft.js";

const FORMAT = "ogive-analysis";
const VERSION = 2;

type Fields = Record<string, unknown>;

/** The document as JSON, all but the files' bytes. */
export const savedText = ({ file, joined: _, ...rest }: Analysis) =>
  JSON.stringify({ format: FORMAT, version: VERSION, fileName: file?.name, ...rest }, null, 2);

/** The joined files that some step still names. */
const joinedIn = ({ joined = {}, recipe, models }: Analysis) =>
  Object.entries(joined).filter(([name]) =>
    [recipe, ...models.map((model) => model.recipe)].some(({ steps }) =>
      steps.some((step) => "join" in step && step.join === name),
    ),
  );

/** An analysis that has files is saved with them, unchanged. */
export async function writeSaved(analysis: Analysis): Promise<Blob> {
  const parts: BlobPart[] = [savedText(analysis).slice(0, -2)];
  const joined = joinedIn(analysis);
  for (const [i, [name, file]] of joined.entries()) {
    const opening = i === 0 ? ',\n  "joined": {' : ", ";
    parts.push(`${opening}${JSON.stringify(name)}: "`, ...(await base64Of(file)), '"');
  }
  if (joined.length > 0) parts.push("}");
  if (analysis.file) parts.push(',\n  "data": "', ...(await base64Of(analysis.file)), '"');
  return new Blob([...parts, "\n}\n"], { type: "application/json" });
}

export async function isSavedAnalysis(file: Blob): Promise<boolean> {
  // A file that cannot be opened gets its message from the reader.
  const start = await file
    .slice(0, 200)
    .text()
    .catch(() => "");
  return new RegExp(`^\\s*\\{\\s*"format"\\s*:\\s*"${FORMAT}"`).test(start);
}

/** Version 1 had reading options in place of a recipe, and a spec in place of a draft. */
function fromVersion1({ options, draft, models, ...rest }: Fields): Fields {
  if (!isRecord(options) || !Array.isArray(models) || rest.data === undefined)
    throw new Error("A part of it is missing.");
  return {
    ...rest,
    recipe: { reading: options },
    draft: draft === undefined ? undefined : draftOf(checkedSpec(draft)),
    models: models.map((model) => ({ ...model, recipe: { reading: model?.options ?? options } })),
  };
}

const recipeIn = (value: unknown) => {
  if (!isRecord(value)) throw new Error("A part of it is missing.");
  return checkedRecipe(value.reading, value.steps);
};

/** A spec is not judged here. One that is wrong fails in its own tab, and the others open. */
function modelIn(given: unknown, id: number): Model {
  const { spec, recipe, picks, fingerprint } = isRecord(given) ? given : ({} as Fields);
  const fields = isRecord(spec) ? spec : {};
  return {
    id,
    recipe: recipeIn(recipe),
    spec: { ...fields, formula: String(fields.formula ?? "") } as Spec,
    picks: checkedPicks(picks),
    ...(typeof fingerprint === "string" && { fingerprint }),
  };
}

function analysisIn({
  data,
  joined,
  fileName,
  example,
  recipe,
  draft,
  picks,
  models,
  leftOut,
  lastId,
}: Fields): Analysis {
  if (!Array.isArray(models)) throw new Error("A part of it is missing.");
  const given = models.map((model) => model?.id);
  const areSound = given.every(Number.isInteger) && new Set(given).size === given.length;
  const ids: number[] = areSound ? given : given.map((_, i) => i + 1);
  return {
    ...(data !== undefined && {
      file: new File([bytesOf(data as string)], String(fileName ?? "data")),
    }),
    ...(isRecord(joined) && {
      joined: Object.fromEntries(
        Object.entries(joined).map(([name, text]) => [
          name,
          new File([bytesOf(text as string)], name),
        ]),
      ),
    }),
    ...(findSample(example) && { example: example as string }),
    recipe: recipeIn(recipe),
    ...(draft !== undefined && { draft: checkedDraft(draft) }),
    ...(picks !== undefined && { picks: checkedPicks(picks) }),
    models: ids.map((id, i) => modelIn(models[i], id)),
    leftOut: ids.filter((id) => Array.isArray(leftOut) && leftOut.includes(id)),
    lastId: Math.max(Number(lastId) || 0, ...ids),
  };
}

export async function readSaved(file: Blob): Promise<Analysis> {
  let version: unknown;
  try {
    const saved = JSON.parse(await file.text());
    version = saved.version;
    if (version === 1) return analysisIn(fromVersion1(saved));
    if (version === VERSION) return analysisIn(saved);
  } catch (cause) {
    throw new Error(
      "This saved analysis is damaged or incomplete. Open another copy, or the data themselves.",
      { cause },
    );
  }
  throw new Error(
    `This analysis was saved in format ${version}, and this Ogive reads formats up to ${VERSION}. Open it in a newer Ogive.`,
  );
}
