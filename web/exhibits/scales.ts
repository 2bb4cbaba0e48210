import type { Fit } from "ogive";

/** The axis on which a model's survival curves are multiples of one another. */
export function proportionalScale({ spec }: Fit) {
  return spec.link === "cloglog" || spec.model === "cox"
    ? {
        type: "cumulative-hazard" as const,
        name: "cumulative hazard",
        of: (survival: number) => -Math.log(survival),
      }
    : {
        type: "odds" as const,
        name: "odds of the event",
        of: (survival: number) => (1 - survival) / survival,
      };
}

export const finiteOrGap = (value: number) => (Number.isFinite(value) ? value : null);
