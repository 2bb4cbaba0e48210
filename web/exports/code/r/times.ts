// Models for times and censored numbers, in R.
import { checkNormalEffects, isSharedGamma, isSingleEffect } from "../language.js";
import type { Outcome } from "../outcome.js";
import { byPeriods } from "../stacking.js";
import { lacks } from "../values.js";
import { byPiece, cumulativeLink, MIRRORS, manyLevels } from "./categories.js";
import { termsOf } from "./columns.js";
import { act, comment } from "./data.js";
import { type Fitter, formulaOf, type Setting } from "./fitter.js";
import { call, quote } from "./values.js";

const LIBRARY = "library(survival)";
const DFBETA = 'as.matrix(residuals(model, "dfbeta", weighted = TRUE))';

function survOf({ entry, time, event, low, high }: Outcome<string>): string {
  if (low && entry) lacks("late entry with an outcome that is an interval");
  return low ? call("Surv", low, high, 'type = "interval2"') : call("Surv", entry, time, event);
}

const strataOf = ({ strata }: Setting) => strata.length > 0 && call("strata", ...strata);

function fineGray(model: Setting, ties: string): Fitter {
  const { entry, time, event, rival } = model.outcome;
  if (model.survey || model.nonParallel.terms.length > 0)
    lacks("Fine and Gray’s model with a survey or effects that change");
  const response = call("Surv", entry, time, `factor(${event} + 2 * ${rival}, 0:2)`);
  const formula = formulaOf(model, "Surv(fgstart, fgstop, fgstatus)", strataOf(model));
  return {
    lines: [
      "data$row_ <- seq_len(nrow(data))",
      `weighted <- finegray(${response} ~ row_${model.strata.length > 0 ? ` + ${strataOf(model)}` : ""}, id = row_, etype = "1", data = data)`,
      'data <- cbind(data[weighted$row_, ], weighted[c("fgstart", "fgstop", "fgstatus", "fgwt")])',
      `model <- ${call("coxph", formula, ties, "weights = fgwt", `cluster = ${model.cluster ?? "row_"}`, "data = data")}`,
    ],
    isRobust: true,
    otherErrors: "coxph takes the censoring weights as known",
  };
}

function coxWithEffects(model: Setting, formula: (...more: string[]) => string): Fitter {
  const isGamma = isSharedGamma(model);
  if (!isGamma) checkNormalEffects(model);
  if (!isSingleEffect(model))
    lacks("Cox’s model with these random effects (the add-on coxme has them)");
  const group = `interaction(${model.random[0]?.group.join(", ")}, drop = TRUE)`;
  const frailty = call(
    "frailty",
    group,
    isGamma ? "eps = 1e-10" : 'distribution = "gaussian"',
    "sparse = TRUE",
  );
  return {
    lines: [`model <- coxph(${formula(frailty)}, ties = "breslow", outer.max = 100, data = data)`],
    covariance: "structure(model$var, dimnames = rep(list(names(coef(model))), 2))",
    otherErrors: "coxph takes the frailty’s variance as known",
    otherEstimates: isGamma
      ? undefined
      : "coxph maximises a penalised partial likelihood, and Ogive the full likelihood",
  };
}

function coxOf(model: Setting): Fitter {
  const ties = `ties = ${quote(model.spec.ties ?? "efron")}`;
  if (model.spec.hazard === "subdistribution") return fineGray(model, ties);
  const periods = model.nonParallel.terms.length > 0 ? byPeriods(model) : undefined;
  const changing = periods ? byPiece(model, periods.piece).slice(1) : [];
  const formula = (...more: string[]) =>
    formulaOf(
      model,
      survOf(periods?.outcome ?? model.outcome),
      ...changing,
      strataOf(model),
      ...more,
    );
  if (model.survey && !periods && model.fit.random.length === 0)
    return {
      lines: [
        `model <- survey::svycoxph(${formula()}, design, method = ${quote(model.spec.ties ?? "efron")})`,
      ],
      isRobust: true,
    };
  const fitter: Fitter =
    model.fit.random.length > 0
      ? coxWithEffects(model, formula)
      : {
          lines: [
            `model <- ${call("coxph", formula(), ties, model.weighting, model.weighting && "robust = FALSE", "data = data")}`,
          ],
          influence: DFBETA,
          hasLogLik: true,
        };
  return { ...fitter, lines: [...(periods?.actions.flatMap(act) ?? []), ...fitter.lines] };
}

export const cox = (model: Setting) => withSurvival(coxOf(model));

const withSurvival = (fitter: Fitter): Fitter => ({ ...fitter, lines: [LIBRARY, ...fitter.lines] });

function accelerated(model: Setting, distribution: string, ...more: (string | false)[]): Fitter {
  if (model.fit.random.length > 0) lacks("a parametric model with random effects or a frailty");
  if (model.outcome.entry) lacks("this model with late entry");
  const formula = formulaOf(model, survOf(model.outcome), ...more);
  return withSurvival({
    lines: [
      `model <- ${call("survreg", formula, `dist = ${quote(distribution)}`, model.weighting, "data = data")}`,
    ],
    influence: DFBETA,
    hasLogLik: true,
  });
}

export function censored(model: Setting): Fitter {
  if (model.spec.scale && model.scale.terms.length > 0) lacks("a formula for the scale");
  return accelerated(
    model,
    model.spec.distribution ?? "gaussian",
    strataOf(model),
    !model.location.hasIntercept && "0",
  );
}

const FLEXSURV = new Map([
  ["weibull", "weibullPH"],
  ["exponential", "exp"],
]);

function parametric(model: Setting, baseline: string): Fitter {
  if (model.strata.length > 0 || model.offset)
    lacks("a parametric baseline with strata or an offset");
  const direct = model.outcome.entry && model.fit.random.length === 0 && FLEXSURV.get(baseline);
  if (direct) {
    const args = [
      `dist = ${quote(direct)}`,
      model.weighting,
      "data = data",
      "control = list(reltol = 1e-14, maxit = 5000)",
    ];
    return withSurvival({
      lines: [
        `model <- ${call("flexsurv::flexsurvreg", formulaOf(model, survOf(model.outcome)), ...args)}`,
      ],
      summary: "model",
      hasLogLik: true,
    });
  }
  const fitter = accelerated(model, baseline);
  const notes = [
    "survreg gives effects on the log of time. Ogive’s slopes are minus those, divided by the scale.",
  ];
  if (baseline === "exponential") return { ...fitter, notes, estimates: "-coef(model)" };
  return {
    ...fitter,
    notes,
    estimates: "-coef(model) / model$scale",
    jacobian: "cbind(diag(-1 / model$scale, length(estimates)), -estimates)",
  };
}

export function discreteHazard(model: Setting): Fitter {
  const { entry, time, event = lacks("steps between intervals") } = model.outcome;
  const { link } = model.spec;
  // clm states the chance of the lower category, which is that of no event.
  const mirrored = {
    ...model,
    spec: { ...model.spec, link: (MIRRORS.get(String(link)) as typeof link) ?? link },
  };
  const fitter = cumulativeLink(mirrored, "factor(fails_)", byPiece(model, "period_"));
  const lines = [
    ...comment(
      "One row for each event time at which a row is at risk. A time at which all or none have the event says nothing of the slopes.",
    ),
    `times <- with(data, sort(unique(${time}[${event} == 1])))`,
    `pairs <- which(outer(data$${time}, times, ">=")${entry ? ` & outer(data$${entry}, times, "<")` : ""}, arr.ind = TRUE)`,
    "data <- data[pairs[, 1], , drop = FALSE]",
    `data$fails_ <- with(data, as.numeric(${event} == 1 & ${time} == times[pairs[, 2]]))`,
    `data$period_ <- with(data, ${model.strata.length > 0 ? call("interaction", "times[pairs[, 2]]", ...model.strata) : "times[pairs[, 2]]"})`,
    "data <- subset(data, ave(fails_, period_) %% 1 > 0)",
  ];
  const notes = [
    "Each later period’s coefficient is its baseline less the first’s.",
    ...(MIRRORS.has(String(link)) && model.fit.random.length === 0
      ? ["clm names the link by the chance of no event."]
      : []),
  ];
  return { ...fitter, notes, lines: [...lines, ...fitter.lines] };
}

/** The times are ordered categories, of which a censored row is known only to be above one. */
function steps(model: Setting): Fitter {
  const { entry, time, event } = model.outcome;
  if (entry || !event) lacks("a step baseline with late entry or intervals");
  const fitter = manyLevels(model, `rms::Ocens(${time}, ifelse(${event} == 1, ${time}, Inf))`, "-");
  return {
    ...fitter,
    notes: ["A positive slope of orm means later events, so Ogive’s have the opposite sign."],
  };
}

export function survival(model: Setting): Fitter {
  const { baseline = "step", link } = model.spec;
  if (baseline !== "step") return parametric(model, baseline);
  if (termsOf(model.nonParallel).length > 0) lacks("a step baseline with non-parallel slopes");
  // With proportional hazards this is also a discrete hazard model, which is slower and can do more.
  const { outcome, strata, fit, isSandwich } = model;
  const needsMore = outcome.entry || strata.length > 0 || fit.random.length > 0 || isSandwich;
  return link === "cloglog" && outcome.event && needsMore && !fit.frailty
    ? discreteHazard(model)
    : steps(model);
}
