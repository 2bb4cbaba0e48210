// What comes from a link, a file or storage is checked as far as the app needs to show it.
import type { ReadOptions } from "ogive";
import type { Recipe } from "../data/recipe.js";
import { familyOf } from "../families/index.js";
import { isRecord } from "../model/spec.js";
import type { Model } from "./analysis.js";
import type { Draft } from "./draft.js";

const isTexts = (value: unknown) =>
  Array.isArray(value) && value.every((one) => typeof one === "string");

const isRecordOf = (value: unknown, test: (one: unknown) => boolean) =>
  isRecord(value) && Object.values(value).every(test);

export function checkedRecipe(reading: unknown = {}, steps: unknown = []): Recipe {
  if (!isRecord(reading) || !Array.isArray(steps) || !steps.every(isRecord))
    throw new SyntaxError("The way to read the file is damaged.");
  // The Data tab keeps the marks for all columns apart from those for one.
  const { missing, ...rest } = reading;
  const given =
    isRecord(missing) && !rest.missingByColumn ? { ...rest, missingByColumn: missing } : reading;
  return { reading: given as ReadOptions, steps: steps as unknown as Recipe["steps"] };
}

export const checkedPicks = (picks: unknown): Model["picks"] =>
  Object.fromEntries(
    Object.entries(isRecord(picks) ? picks : {}).filter(([, own]) =>
      isRecordOf(own, (one) => typeof one === "string"),
    ),
  ) as Model["picks"];

export function checkedDraft(draft: unknown): Draft {
  const isWhole =
    isRecord(draft) &&
    isTexts([draft.question, draft.formula]) &&
    isRecord(draft.settings) &&
    isRecordOf(draft.censoring ?? {}, (one) => one === "rest" || isTexts(one)) &&
    [draft.orders, draft.references].every((one) => isRecordOf(one, isTexts)) &&
    [draft.categorical, draft.standalone, draft.outcomes, draft.shelved].every(isTexts);
  if (!isWhole) throw new Error("The form is damaged.");
  familyOf({ model: draft.model });
  return draft as unknown as Draft;
}
