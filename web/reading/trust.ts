import type { Fit } from "ogive";

/** Whether a frailty is so weakly identified that profiles are calibrated and replace Wald's. */
export const needsCalibration = ({ frailty, imputation, variance, warnings }: Fit): boolean =>
  frailty !== undefined &&
  imputation === undefined &&
  variance !== "sandwich" &&
  warnings.some(({ code }) => code === "weakly-identified" || code === "multiple-maxima");
