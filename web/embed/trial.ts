// An invented trial of two arms, whose truth is known.
import type { Spec } from "ogive";

export interface Truth {
  /** The odds ratio or the hazard ratio of treatment. */
  effect: number;
  size: number;
  /** The share of times that are censored, on average. */
  censoring: number;
  seed: number;
}

/** Mulberry32. The same seed gives the same people, so a slider changes only what it names. */
function uniforms(seed: number): () => number {
  let state = seed;
  return () => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return (((mixed ^ (mixed >>> 14)) >>> 0) + 0.5) / 2 ** 32;
  };
}

const THRESHOLDS = [-1.2, 0, 1.2];
const MEDIAN_MONTHS = 12;

type Person = (ratio: number, draws: [number, number], truth: Truth) => Record<string, number>;

export interface Trial {
  ratio: string;
  spec: Spec;
  parts: string[];
  person: Person;
}

const TRIALS: Record<string, Trial> = {
  ordinal: {
    ratio: "odds ratio",
    spec: { model: "ordinal", formula: "rating ~ arm" },
    parts: ["latent"],
    person(ratio, [draw]) {
      const latent = Math.log((ratio * draw) / (1 - draw));
      return { rating: 1 + THRESHOLDS.filter((threshold) => latent > threshold).length };
    },
  },
  survival: {
    ratio: "hazard ratio",
    spec: { model: "cox", formula: "Surv(months, died) ~ arm" },
    parts: ["survival"],
    person(ratio, draws, { censoring }) {
      const [death, loss] = draws.map((draw) => (-Math.log2(draw) * MEDIAN_MONTHS) / ratio) as [
        number,
        number,
      ];
      const end = (loss * (1 - censoring)) / censoring;
      return { months: Math.min(death, end), died: Number(death <= end) };
    },
  },
};

export function sampleOf({ person }: Trial, truth: Truth) {
  const next = uniforms(truth.seed);
  return Array.from({ length: truth.size }, (_, row) => ({
    arm: row % 2 ? "treated" : "control",
    ...person(row % 2 ? truth.effect : 1, [next(), next()], truth),
  }));
}

export const LIMITS = { effect: [0.25, 4], size: [20, 1000], censoring: [0, 0.9] } as const;

/** The trial and the truth that an element's attributes state. */
export function trialFrom({
  simulate = "",
  ...attributes
}: Record<string, string | undefined>): [Trial, Truth] {
  if (!Object.hasOwn(TRIALS, simulate))
    throw new Error(`The simulate attribute takes ${Object.keys(TRIALS).join(" or ")}.`);
  const truth = { effect: 2, size: 200, censoring: 0.3, seed: 2 };
  for (const key of ["effect", "size", "censoring"] as const) {
    const [least, most] = LIMITS[key];
    truth[key] = Number(attributes[key] ?? truth[key]);
    if (!(truth[key] >= least && truth[key] <= most))
      throw new Error(`The ${key} attribute must be a number from ${least} to ${most}.`);
  }
  return [TRIALS[simulate] as Trial, { ...truth, size: Math.round(truth.size) }];
}
