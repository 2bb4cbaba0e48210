import type { Fit, Spec, Table } from "ogive";
import { hasFrailty, hasRandom, isGrouped } from "../model/grouping.js";
import { choicesFrom, type Option } from "../model/options.js";
import { hasIntervals } from "../model/traits.js";
import { METHODS, VARIANCES } from "../reading/names.js";
import { missingMethods } from "./missing.js";
import { hasOneFactor } from "./random.js";

/** Names in order, of which the false ones do not apply. The first that does is the default. */
type Offer = (spec: Spec, table?: Table) => (string | false | undefined)[];

const choicesOf =
  (names: Record<string, { label: string }>, offer: Offer) => (spec: Spec, table?: Table) =>
    [...new Set(offer(spec, table))].flatMap((value) =>
      value ? [{ value, label: names[value]?.label ?? value }] : [],
    );

export const weights: Option = {
  key: "weights",
  kind: "column",
  numeric: true,
  prominent: true,
  label: "Counts",
  help: "Only if each row stands for several people.",
};

const SAMPLERS: Record<string, string> = { ordinal: "mcem", multinomial: "mcqem" };

const isSampled = ({ method }: Spec) => method === "mcem" || method === "mcqem";

function mixedMethods(spec: Spec): ReturnType<Offer> {
  if (!hasOneFactor(spec)) return ["newton"];
  return ["newton", "fisher-scoring", !spec.quadrature && SAMPLERS[spec.model]];
}

function frailtyAlgorithms({ random, link = "cloglog", baseline }: Spec): ReturnType<Offer> {
  if (random?.distribution === "binary") return ["newton", "em"];
  const hasHazards = link === "cloglog" && baseline !== "loglogistic" && baseline !== "lognormal";
  return ["newton", (hasHazards || random?.truncation !== "conditional") && "mcem"];
}

/** A latent structure brings its own algorithms, in place of the family's. */
function latentMethods(spec: Spec): Offer | undefined {
  if (spec.serial) return () => ["newton", "mcem"];
  if (hasFrailty(spec)) return frailtyAlgorithms;
  if (hasRandom(spec)) return mixedMethods;
  return spec.missing === "model" ? missingMethods : undefined;
}

export const method = (offer: Offer): Option[] => [
  {
    key: "method",
    kind: "choice",
    label: "Algorithm",
    choices: choicesOf(METHODS, (spec, table) => (latentMethods(spec) ?? offer)(spec, table)),
  },
  { key: "seed", kind: "number", label: "Seed", when: isSampled },
];

// A slope for each event time can make more parameters than rows, and then no outer product exists.
export const usualVariances: Offer = ({ cluster, model, nonParallel }) => [
  !cluster && "observed",
  "sandwich",
  (model === "ordinal" || !nonParallel) && "outer-product",
];

export const categoricalVariances: Offer = (spec) => {
  if (spec.method === "slr") return ["sandwich"];
  if (isPenalised(spec)) return ["expected", "observed"];
  if (spec.cluster) return usualVariances(spec);
  const own = { elr: "expected", em: "louis" }[String(spec.method)];
  return [own, ...usualVariances(spec), !hasIntervals(spec) && "expected"];
};

export function variance(offer: Offer = usualVariances): Option[] {
  const choices = choicesOf(VARIANCES, (spec) => {
    if (spec.serial) return ["observed"];
    if (hasFrailty(spec)) {
      const canImpute = isSampled(spec) && !spec.cluster && (spec.baseline ?? "step") !== "step";
      return [...usualVariances(spec), canImpute && "imputation"];
    }
    if (spec.missing === "model") {
      const isEm = spec.method === "em" || isSampled(spec);
      return [!spec.cluster && "observed", "sandwich", isEm && !spec.cluster && "louis"];
    }
    if (!hasRandom(spec)) return offer(spec);
    if (!hasOneFactor(spec)) return ["observed"];
    const own = spec.cluster
      ? []
      : [isSampled(spec) && "louis", spec.method === "mcqem" && "quadratic-fit"];
    return [...usualVariances(spec), ...own];
  });
  return [
    { key: "variance", kind: "choice", label: "Standard errors", choices },
    {
      key: "smallSample",
      kind: "choice",
      label: "Small-sample correction",
      when: (spec) => (spec.variance ?? choices(spec)[0]?.value) === "sandwich",
      choices: () => [
        { value: false, label: "None" },
        { value: true, label: "G / (G − 1), for G clusters" },
      ],
    },
  ];
}

export const firth = (when: (spec: Spec) => boolean): Option => ({
  key: "penalty",
  kind: "choice",
  label: "Penalty",
  help: "Firth’s keeps estimates finite when a predictor decides the outcome.",
  when: (spec) => !isGrouped(spec) && when(spec),
  choices: () => choicesFrom({ none: "None", firth: "Firth’s" }),
});

export const isPenalised = (spec: Spec) => spec.penalty === "firth";

/** The options with which every family ends. */
export const general: Option[] = [
  {
    key: "level",
    kind: "choice",
    label: "Confidence level",
    choices: () => [0.95, 0.9, 0.99, 0.995].map((value) => ({ value, label: `${100 * value}%` })),
  },
  { key: "maxIterations", kind: "number", label: "Most iterations" },
  {
    key: "tolerance",
    kind: "number",
    label: "Tolerance",
    help: "Stop once the log-likelihood could rise by less than this.",
  },
];

export const linkName = ({ spec: { link = "logit" } }: Fit): string =>
  typeof link === "object" ? `logarithmic(r = ${link.logarithmic})` : link;
