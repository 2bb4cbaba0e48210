import { type AllowedOption, allowed, type Spec } from "ogive";
import { FAMILIES } from "../families/index.js";

/** What a kind of model can take, with no setting in the way. */
export interface Abilities {
  strata: boolean;
  randomEffects: boolean;
  serial: boolean;
  /** The keys of the options that leave a choice. */
  options: string[];
}

async function abilitiesOf(model: Spec["model"]): Promise<[string, Abilities]> {
  const { features, options } = await allowed({ model });
  const { strata, randomEffects } = features;
  const serial = Boolean(options.serial?.allowed);
  const open = Object.entries({ ...options, frailty: features.frailty as AllowedOption })
    .filter(([, { allowed, values }]) => allowed && values?.length !== 1)
    .map(([key]) => key);
  return [
    model,
    { strata: strata.allowed, randomEffects: randomEffects.allowed, serial, options: open },
  ];
}

let known: Record<string, Abilities> | undefined;

/** By model. The module is asked once. */
export async function allAbilities(): Promise<Record<string, Abilities>> {
  if (known) return known;
  const entries = [];
  for (const { model } of FAMILIES) entries.push(await abilitiesOf(model));
  known = Object.fromEntries(entries);
  return known;
}
