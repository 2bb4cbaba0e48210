import type { Fit, Spec } from "ogive";
import { isGrouped } from "../model/grouping.js";
import { isRecord } from "../model/spec.js";
import { censored } from "./censored.js";
import { withCompeting } from "./competing.js";
import { cox } from "./cox.js";
import { discreteHazard } from "./discrete-hazard.js";
import type { Family } from "./family.js";
import { gee } from "./gee.js";
import { multinomial } from "./multinomial.js";
import { OPTIONS, type Option } from "./options.js";
import { ordinal } from "./ordinal.js";
import { survival } from "./survival.js";

export interface Question {
  id: string;
  title: string;
  hint: string;
  /** The first is the one to start with. */
  families: [Family, ...Family[]];
  /** Asks which rows belong together. */
  grouped?: boolean;
}

export const QUESTIONS: Question[] = [
  {
    id: "rating",
    title: "An ordered rating",
    hint: "Mild, moderate, severe; a score; yes or no",
    families: [ordinal],
  },
  {
    id: "choice",
    title: "An unordered choice",
    hint: "A party, a diagnosis, a way to travel",
    families: [multinomial],
  },
  {
    id: "time",
    title: "Time to an event",
    hint: "Death, relapse or failure, not seen for everyone",
    families: [withCompeting(cox), withCompeting(survival), withCompeting(discreteHazard)],
  },
  {
    id: "censored",
    title: "A censored measurement",
    hint: "Below a detection limit, capped, or known within a range",
    families: [censored],
  },
  {
    id: "repeated",
    title: "Repeated measures",
    hint: "Several rows for each patient, school or judge",
    families: [ordinal, gee],
    grouped: true,
  },
];

export const FAMILIES = [...new Set(QUESTIONS.flatMap((question) => question.families))];

export function familyOf({ model }: { model: unknown }): Family {
  const family = FAMILIES.find((one) => one.model === model);
  if (family) return family;
  const known = FAMILIES.map((one) => one.model).join(", ");
  throw new Error(`There is no model named “${model}”. The models are ${known}.`);
}

export function questionOf(spec: Spec): Question {
  const asking = QUESTIONS.filter(({ families }) => families.includes(familyOf(spec)));
  return (
    asking.find(({ grouped = false }) => grouped === isGrouped(spec)) ?? (asking[0] as Question)
  );
}

/** Every option, in the words of one family. */
export const optionsOf = (spec: Pick<Spec, "model" | "baseline">): Option[] =>
  OPTIONS.map((option) => {
    const { wording } = familyOf(spec);
    const own = wording?.[`${option.key}/${spec.baseline}`] ?? wording?.[option.key];
    return own ? { ...option, ...own, names: { ...option.names, ...own.names } } : option;
  });

/** Checks as much of a spec from a link, a file or a page as the form needs to show it. */
export function checkedSpec(value: unknown): Spec {
  if (!isRecord(value) || typeof value.formula !== "string") {
    throw new Error("The model needs a formula, such as rating ~ temp + contact.");
  }
  familyOf({ model: value.model });
  const { levels = {} } = value;
  if (!isRecord(levels) || !Object.values(levels).every(Array.isArray)) {
    throw new Error(
      'The model’s “levels” must list categories, as in { "temp": ["cold", "warm"] }.',
    );
  }
  return value as unknown as Spec;
}

/** A damaged file can hold a spec that the form cannot show. */
export function isKnownSpec(value: unknown): boolean {
  try {
    return Boolean(checkedSpec(value));
  } catch {
    return false;
  }
}

export const titleOf = (fit: Fit) =>
  familyOf(fit.spec).title(fit) +
  (fit.random.length > 0 && !fit.frailty ? " with random effects" : "");
