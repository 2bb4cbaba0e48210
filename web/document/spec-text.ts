import type { Spec } from "ogive";
import { isKnownSpec, optionsOf } from "../families/index.js";
import { labelOfValue } from "../families/options.js";
import { entryOf } from "../model/spec.js";
import { draftOf, termsIn } from "./draft.js";

const LABELS = { cluster: "Rows belong together by", competing: "Competing events" };

/** One choice, as the form words it. */
export function settingText(spec: Pick<Spec, "model">, key: string, value: unknown): string {
  const label = entryOf(LABELS, key) ?? key;
  const option = optionsOf(spec).find((one) => one.key === key) ?? { key, kind: "choice", label };
  if (option.switched && termsIn(value).length === 0) return option.switched.label;
  return `${option.label}: ${labelOfValue(option, value)}`;
}

/** The formula and every setting on one line, which tells similar models apart. */
export function specText(spec: Spec): string {
  if (!isKnownSpec(spec)) return spec.formula;
  const draft = draftOf(spec);
  const settings = Object.entries(draft.settings).map(([key, value]) =>
    settingText(draft, key, value),
  );
  return [spec.formula, ...settings].join("; ");
}
