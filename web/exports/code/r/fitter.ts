// What the models of R have in common.
import type { Fitting } from "../language.js";
import type { Model } from "../model.js";
import { termsOf } from "./columns.js";

/** Code that leaves the fit in `model`. */
export interface Fitter extends Partial<Fitting> {
  lines: string[];
  /** Code for what to print, if not its summary. */
  summary?: string;
  /** Code for the coefficients and their covariance, named, if not `coef` and `vcov`. */
  estimates?: string;
  covariance?: string;
  /** Code for the derivatives of `estimates` in the parameters of `covariance`, if those differ. */
  jacobian?: string;
  /** Code for the names of the slopes, from `slopes`, which are those of `model.matrix`. */
  slopes?: string;
  /** Code for what each row adds to the estimates, from which a sandwich follows. */
  influence?: string;
  /** Its own errors allow for `cluster`, `survey` and a sandwich. */
  isRobust?: boolean;
  /** Its log-likelihood is Ogive's. */
  hasLogLik?: boolean;
}

export interface Setting extends Model {
  /** The argument that gives frequencies or sampling weights, unless the rows were repeated. */
  weighting?: string;
  isSandwich: boolean;
}

export function formulaOf(
  model: Model,
  left: string,
  ...more: (string | false | undefined)[]
): string {
  const terms = [
    ...termsOf(model.location),
    ...more,
    model.offset && `offset(${model.offset})`,
  ].filter(Boolean);
  return `${left} ~ ${terms.join(" + ") || 1}`;
}

export const randomOf = ({ random }: Model) =>
  random.map(
    ({ group, hasIntercept, slopes }) =>
      `(${[Number(hasIntercept), ...slopes].join(" + ")} | ${group.join(":")})`,
  );
