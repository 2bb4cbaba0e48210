import type { Coefficient, Fit, Spec } from "ogive";
import type { Shape } from "../model/response.js";
import type { Direction } from "../reading/sentences.js";
import type { Option } from "./options.js";

export interface Equation {
  lines: string[];
  /** What the symbols mean, and which way a positive coefficient points. */
  note: string;
}

/** All that the app knows about one value of `model`, but for its exhibits. */
export interface Family {
  model: Spec["model"];
  /** Its name in the list of models for a question. */
  label: string;
  shapes: readonly [Shape, ...Shape[]];
  /** By key, or by `key/baseline`, the options that this family words or places in its own way. */
  wording?: Record<string, Partial<Option>>;
  /** The fitted model's name, as a heading. */
  title(fit: Fit): string;
  equation(fit: Fit): Equation;
  direction(fit: Fit, slope: Coefficient): Direction;
  /** The opening sentences of the methods paragraph. Anything but text is left out. */
  methods(fit: Fit): unknown[];
}
