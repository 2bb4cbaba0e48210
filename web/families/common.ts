import type { Fit } from "ogive";
import { choicesFrom, type Option } from "../model/options.js";

export const weights: Option = {
  key: "weights",
  kind: "column",
  numeric: true,
  prominent: true,
  label: "Counts",
  help: "Only if each row stands for several people.",
};

export const variance: Option[] = [
  {
    key: "variance",
    kind: "choice",
    label: "Standard errors",
    choices: ({ cluster }) =>
      choicesFrom({
        ...(!cluster && { observed: "From the observed information" }),
        sandwich: "Robust (sandwich)",
        "outer-product": "From the outer product of scores",
      }),
  },
  {
    key: "smallSample",
    kind: "choice",
    label: "Small-sample correction",
    when: ({ cluster, variance }) => (variance ? variance === "sandwich" : Boolean(cluster)),
    choices: () => [
      { value: false, label: "None" },
      { value: true, label: "G / (G − 1), for G clusters" },
    ],
  },
];

export const level: Option = {
  key: "level",
  kind: "choice",
  label: "Confidence level",
  choices: () => [0.95, 0.9, 0.99].map((value) => ({ value, label: `${100 * value}%` })),
};

export const stopping: Option[] = [
  { key: "maxIterations", kind: "number", label: "Most iterations" },
  {
    key: "tolerance",
    kind: "number",
    label: "Tolerance",
    help: "Stop once the log-likelihood could rise by less than this.",
  },
];

export const linkName = ({ spec }: Fit): string => spec.link ?? "logit";
