import type { Fit } from "ogive";
import type { Option } from "../model/options.js";

export const weights: Option = {
  key: "weights",
  kind: "column",
  numeric: true,
  prominent: true,
  label: "Counts",
  help: "Only if each row stands for several people.",
};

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
