// From a draft to the spec that would be fitted. What a model can take comes from `allowed`.

import {
  type Allowed,
  type AllowedOption,
  allowed,
  OgiveError,
  type Spec,
  type Table,
} from "ogive";
import { optionsOf, questionOf } from "../families/index.js";
import { SURVEY_KEYS } from "../model/columns-used.js";
import { withoutBlanks } from "../model/formula.js";
import { hasRandom } from "../model/grouping.js";
import { isSame, keyOf, withEntry } from "../model/spec.js";
import { type Abilities, allAbilities } from "./abilities.js";
import { type Aside, liveSettings, lostReferences, settingAside, shelvedTerms } from "./aside.js";
import { assemble, type Draft, draftOf } from "./draft.js";
import { modelsNoGap, objectionFromGaps } from "./gaps.js";
import { withLevels } from "./levels.js";
import { nextStep } from "./readiness.js";

type Settings = Draft["settings"];

/** What the module says of a draft. */
export interface Ruling {
  /** The settings that the model cannot take. */
  refused: { key: string; value: unknown; reason: string }[];
  /** What is wrong even without them. */
  conflicts: Allowed["conflicts"];
  /** By key, what each option may be set to. */
  offers: Record<string, AllowedOption>;
  abilities: Record<string, Abilities>;
}

export interface Form {
  spec: Spec;
  /** The draft's settings that are in the spec. */
  settings: Settings;
  aside: Aside[];
  /** Why the spec cannot be fitted yet. */
  obstacle?: string;
}

/** These say which rows are independent and how many there are, so other settings give way to them. */
export const STRUCTURE = [
  "weights",
  "cluster",
  "serial",
  "time",
  "competing",
  "subset",
  ...SURVEY_KEYS,
];

/** Most edits leave most questions as they were, and each takes the module some milliseconds. */
const MOST_REMEMBERED = 200;
const answers = new Map<string, Allowed>();

async function ask(draft: Draft, settings: Settings): Promise<Allowed> {
  const spec = assemble(
    { model: draft.model, formula: withoutBlanks(draft.formula, "blank") },
    // What is allowed does not depend on the test, which may be half typed.
    typeof settings.subset === "string" ? { ...settings, subset: "x > 0" } : settings,
  );
  const answer = answers.get(keyOf(spec)) ?? (await allowed(spec));
  if (answers.size >= MOST_REMEMBERED) answers.clear();
  answers.set(keyOf(spec), answer);
  return answer;
}

/** In a spec, any of these would ask for a frailty by itself. */
function orphaned(draft: Draft, settings: Settings): string | undefined {
  const keys = Object.keys(settings).filter((key) => key.startsWith("random."));
  if (settings.frailty !== undefined)
    return keys.includes("random.distribution") ? "A frailty has a law of its own." : undefined;
  if (keys.includes("random.formula") || keys.includes("random.classes"))
    return "It is for a model with a frailty.";
  return keys.length > 0 && !hasRandom(draft)
    ? "It is for a model with random effects."
    : undefined;
}

/** What speaks against these settings, beyond the conflicts that are `known`. */
async function objection(
  draft: Draft,
  table: Table,
  settings: Settings,
  known: Allowed["conflicts"],
) {
  const isNew = ({ option, needed }: Allowed["conflicts"][number]) =>
    !needed && !known.some((one) => one.option === option);
  try {
    const spec = assemble(draft, settings);
    const reason =
      orphaned(draft, settings) ??
      objectionFromGaps(spec, table) ??
      (await ask(draft, settings)).conflicts.find(isNew)?.reason;
    if (reason || !modelsNoGap(spec, table)) return reason;
    const { missing: _, ...plain } = settings;
    const { conflicts } = await ask(draft, plain);
    return conflicts.some(isNew)
      ? "No predictor has a missing value for that algorithm to fill in."
      : undefined;
  } catch (error) {
    // A value of the wrong kind, as from a link.
    if (error instanceof OgiveError && error.code === "bad-option") return error.message;
    throw error;
  }
}

/** Takes as many settings as can go together. Of two that clash, the later choice stays. */
async function admit(draft: Draft, table: Table, wanted: Settings): Promise<Ruling["refused"]> {
  if (!(await objection(draft, table, wanted, []))) return [];
  const known = (await ask(draft, {})).conflicts;
  const latestFirst = Object.keys(wanted).reverse();
  const keys = [...new Set([...STRUCTURE.filter((key) => key in wanted), ...latestFirst])];
  const taken: Settings = {};
  // One setting can make room for another, so those that are refused get another turn.
  for (;;) {
    const refused: Ruling["refused"] = [];
    const waiting = keys.filter((key) => !(key in taken));
    for (const key of waiting) {
      const value = wanted[key];
      const reason = await objection(draft, table, { ...taken, [key]: value }, known);
      if (reason) refused.push({ key, value, reason });
      else taken[key] = value;
    }
    if (refused.length === waiting.length) return refused;
  }
}

const without = (settings: Settings, refused: Ruling["refused"]) =>
  Object.fromEntries(
    Object.entries(settings).filter(
      ([key, value]) => !refused.some((one) => one.key === key && isSame(one.value, value)),
    ),
  );

const FRAILTY_LAWS = ["gamma", "normal", "binary", "discrete"];

export async function rule(draft: Draft, table: Table): Promise<Ruling> {
  const wanted = liveSettings(draft, table).settings;
  const refused = await admit(draft, table, wanted);
  const settings = without(wanted, refused);
  const { options, features, conflicts } = await ask(draft, settings);
  const offers: Ruling["offers"] = {
    ...options,
    frailty: { ...features.frailty, values: FRAILTY_LAWS },
  };
  for (const { key, kind } of optionsOf(draft)) {
    // The first value is the default only where the setting is absent.
    if (kind === "choice" && key in settings && key in options)
      offers[key] = (await ask(draft, withEntry(settings, key, undefined))).options[
        key
      ] as AllowedOption;
    const reason = key.startsWith("random.") && orphaned(draft, { ...settings, [key]: true });
    if (reason) offers[key] = { allowed: false, reason };
  }
  const laws = offers["random.distribution"];
  if (laws?.values) {
    const values = laws.values.filter((law) => law === "normal" || !FRAILTY_LAWS.includes(law));
    offers["random.distribution"] = { ...laws, values, refused: [] };
  }
  return { refused, conflicts, offers, abilities: await allAbilities() };
}

/** The ruling may be a moment behind the draft, or absent. The form is exact once it has caught up. */
export function formOf(draft: Draft, table: Table, ruling?: Ruling): Form {
  const live = liveSettings(draft, table);
  const settings = without(live.settings, ruling?.refused ?? []);
  const spec = withLevels(draft, assemble(draft, settings), table);
  const refused = (ruling?.refused ?? []).filter(
    ({ key }) => key in live.settings && !(key in settings),
  );
  const [conflict] = ruling?.conflicts ?? [];
  const needed = conflict?.needed && optionsOf(draft).find(({ key }) => key === conflict.option);
  // A model of times that left out its competing events would overstate every risk.
  const lostRivals =
    questionOf(spec).id === "time" ? refused.find(({ key }) => key === "competing") : undefined;
  return {
    spec,
    settings,
    aside: [
      ...shelvedTerms(draft, ruling?.abilities[draft.model]),
      ...live.aside,
      ...refused.map(({ key, value, reason }) => settingAside(draft, key, reason, value)),
      ...lostReferences(draft, spec, table),
    ],
    obstacle:
      nextStep(draft, spec, table) ??
      lostRivals?.reason ??
      (needed && needed.kind === "column"
        ? `Choose a column for “${needed.label}”.`
        : conflict?.reason),
  };
}

/** A model's spec as the form would write it for this table. */
export const restated = (spec: Spec, table: Table) => formOf(draftOf(spec), table).spec;

export const isInForm = (spec: Spec, form: Form | undefined, table: Table) =>
  form !== undefined && [spec, restated(spec, table)].some((one) => isSame(one, form.spec));
