// Models for categories, in R.
import { checkNormalEffects, isSingleEffect, linkOf } from "../language.js";
import { byCuts } from "../stacking.js";
import { lacks } from "../values.js";
import { termsOf } from "./columns.js";
import { act } from "./data.js";
import { type Fitter, formulaOf, randomOf, type Setting } from "./fitter.js";
import { call, quote } from "./values.js";

const LINKS = ["logit", "probit", "cloglog", "loglog", "cauchit"];

const oneSided = (key: string, terms: string[]) =>
  terms.length > 0 && `${key} = ~ ${terms.join(" + ")}`;

/** Each of the log-log links is the other, for the opposite tail. */
export const MIRRORS = new Map([
  ["cloglog", "loglog"],
  ["loglog", "cloglog"],
]);

function mixed(model: Setting, left: string, more: string[]): Fitter {
  checkNormalEffects(model);
  const { points, adaptive = true } = model.fit.quadrature ?? {};
  const isExact = isSingleEffect(model) && points !== undefined;
  // A negative number asks for points that do not adapt.
  const stated = model.spec.quadrature?.points ?? Math.max(points ?? 1, 15);
  const formula = formulaOf(model, left, ...more, ...randomOf(model));
  const rule = isExact && `nAGQ = ${adaptive ? stated : -stated}`;
  const link = linkOf(model, LINKS);
  const isSame = isExact || points === 1;
  return {
    lines: [
      `model <- ${call("ordinal::clmm", formula, `link = ${quote(MIRRORS.get(link) ?? link)}`, rule, "data = data")}`,
    ],
    notes: MIRRORS.has(link) ? ["clmm names each log-log link as clm names the other."] : [],
    otherEstimates: isSame
      ? undefined
      : "clmm has only Laplace’s approximation for these random effects",
    hasLogLik: true,
  };
}

/** `left` is a factor. Whatever `more` holds comes after the shared slopes. */
export function cumulativeLink(
  model: Setting,
  left: string,
  more: string[] = [],
  nominal: string[] = [],
): Fitter {
  const scale = termsOf(model.scale);
  const isPlain = nominal.length + scale.length === 0;
  if (model.fit.random.length > 0)
    return isPlain
      ? mixed(model, left, more)
      : lacks("random effects beside non-parallel slopes or a scale");
  const link = linkOf(model, LINKS);
  const args = [oneSided("nominal", nominal), oneSided("scale", scale), `link = ${quote(link)}`];
  return {
    lines: [
      `model <- ${call("ordinal::clm", formulaOf(model, left, ...more), ...args, model.weighting, "data = data")}`,
    ],
    notes:
      nominal.length > 0
        ? ["The nominal effects of clm have the opposite sign to Ogive’s non-parallel slopes."]
        : [],
    // The scores of the sandwich package leave out an offset.
    influence:
      isPlain && link !== "loglog" && !model.offset
        ? "sandwich::estfun(model) %*% vcov(model)"
        : undefined,
    hasLogLik: true,
  };
}

/** Slopes at each cut or period, where the rows have been stacked. */
export const byPiece = (model: Setting, piece: string) => [
  `factor(${piece})`,
  ...termsOf(model.nonParallel).map((term) => `factor(${piece}):${term}`),
];

function continuation(model: Setting): Fitter {
  if (model.scale.terms.length > 0) lacks("a continuation ratio with a scale");
  const { actions, piece, outcome } = byCuts(model);
  const fitter = cumulativeLink(model, `factor(${outcome})`, byPiece(model, piece));
  const notes = [
    ...(fitter.notes ?? []),
    "Each later cut’s coefficient is the first threshold less its own.",
  ];
  return { ...fitter, notes, lines: [...actions.flatMap(act), ...fitter.lines] };
}

function adjacent(model: Setting, left: string): Fitter {
  linkOf(model, ["logit"]);
  if (model.fit.random.length + model.scale.terms.length > 0 || model.offset)
    lacks("adjacent categories with random effects, a scale or an offset");
  const own = termsOf(model.nonParallel);
  const family = `family = VGAM::acat(parallel = ${own.length > 0 ? `FALSE ~ 1 + ${own.join(" + ")}` : "TRUE"})`;
  return {
    lines: [
      `model <- ${call("VGAM::vglm", formulaOf(model, `ordered(${left})`, ...own), family, model.weighting, "epsilon = 1e-12", "data = data")}`,
    ],
    notes: ["The intercepts of vglm are minus Ogive’s thresholds."],
    summary: "VGAM::summary(model)",
    estimates: "VGAM::coef(model)",
    covariance: "VGAM::vcov(model)",
  };
}

export function manyLevels(model: Setting, left: string, sign = ""): Fitter {
  const { fit, scale, nonParallel, strata, weighting } = model;
  if (fit.random.length + scale.terms.length + nonParallel.terms.length + strata.length > 0)
    lacks(
      "so many thresholds or steps beside random effects, strata, a scale or non-parallel slopes",
    );
  const link = linkOf(model, LINKS);
  const family = `family = ${quote(link === "logit" ? "logistic" : (MIRRORS.get(link) ?? link))}`;
  return {
    lines: [
      `data$design_ <- model.matrix(~ ${termsOf(model.location).join(" + ") || lacks("this model without predictors")}, data)[, -1, drop = FALSE]`,
      `model <- ${call("rms::orm", `${left} ~ design_${model.offset ? ` + offset(${model.offset})` : ""}`, family, weighting, "eps = 1e-8", "data = data")}`,
    ],
    notes: [
      "The intercepts of orm are minus Ogive’s thresholds, and it names a log-log link by its other tail.",
    ],
    summary: "model",
    estimates: `${sign}coef(model)`,
    slopes: "tail(names(estimates), length(slopes))",
  };
}

export function ordinal(model: Setting): Fitter {
  const { spec, categories, outcome, nonParallel, scale } = model;
  const isCumulative =
    (spec.type ?? "cumulative") === "cumulative" || categories?.levels?.length === 2;
  if (!categories)
    return isCumulative
      ? manyLevels(model, outcome.value as string)
      : lacks("this model with so many categories");
  if (!isCumulative)
    return spec.type === "adjacent" ? adjacent(model, categories.name) : continuation(model);
  const isPlain =
    nonParallel.terms.length + scale.terms.length + model.fit.random.length === 0 && !model.offset;
  if (model.survey && spec.link === "logit" && isPlain && categories.levels?.length !== 2) {
    const args = ["design", "control = list(reltol = 1e-14, maxit = 5000)"];
    return {
      lines: [`model <- ${call("survey::svyolr", formulaOf(model, categories.name), ...args)}`],
      isRobust: true,
    };
  }
  return cumulativeLink(model, categories.name, [], termsOf(nonParallel));
}

export function multinomial(model: Setting): Fitter {
  linkOf(model, ["logit"]);
  if (model.fit.random.length > 0 || model.offset)
    lacks("a multinomial model with random effects or an offset");
  const left = model.categories?.name ?? lacks("this model with so many categories");
  const formula = formulaOf(model, left, !model.location.hasIntercept && "0");
  const weight = model.weighting ? `data$${model.weighting.split(" = ")[1]} * ` : "";
  if (model.categories?.levels?.length === 2)
    return {
      ...cumulativeLink(model, left),
      notes: ["With two categories, the intercept is minus the threshold."],
    };
  return {
    lines: [
      `model <- ${call("nnet::multinom", formula, model.weighting, "data = data", "Hess = TRUE, trace = FALSE, reltol = 1e-15, maxit = 5000, MaxNWts = 1e5")}`,
    ],
    estimates: "setNames(c(t(coef(model))), colnames(vcov(model)))",
    slopes: 'c(outer(slopes, model$lev[-1], function(slope, level) paste0(level, ":", slope)))',
    influence: `do.call(cbind, lapply(2:length(model$lev), function(k) ${weight}residuals(model)[, k] * model.matrix(model))) %*% vcov(model)`,
    hasLogLik: true,
  };
}

export function gee(model: Setting): Fitter {
  const { spec, fit, cluster, order, categories, outcome } = model;
  // Where an association cannot be used, Ogive falls back on independence.
  const correlation = fit.working?.association.length ? spec.correlation : "independence";
  if (spec.family === "ordinal") {
    if (correlation !== "independence") lacks("an ordinal GEE with Ogive’s global odds ratios");
    return {
      ...ordinal(model),
      hasLogLik: false,
      otherErrors: "the sandwich of clm has the observed information, and a GEE’s the expected",
    };
  }
  const link = spec.family === "binomial" ? `(${quote(linkOf(model, ["logit", "probit"]))})` : "";
  if (model.survey && correlation !== "independence") lacks("a working correlation in a survey");
  const left =
    spec.family === "binomial" && categories
      ? `I(as.integer(${categories.name}) - 1)`
      : (outcome.value as string);
  const formula = formulaOf(model, left, !model.location.hasIntercept && "0");
  const family = `family = ${model.survey && spec.family !== "gaussian" ? "quasi" : ""}${spec.family ?? "gaussian"}${link}`;
  if (model.survey)
    return {
      lines: [`model <- ${call("survey::svyglm", formula, "design", family)}`],
      isRobust: true,
    };
  const place = (name: string) => `as.integer(factor(data$${name}))`;
  return {
    lines: [
      `data$unit_ <- ${cluster ? place(cluster) : "seq_len(nrow(data))"}`,
      ...(order ? [`data$wave_ <- ${place(order)}`] : []),
      `data <- data[order(data$unit_${order ? ", data$wave_" : ""}), ]`,
      `model <- ${call("geepack::geeglm", formula, family, "id = unit_", order && "waves = wave_", `corstr = ${quote(correlation ?? "independence")}`, "data = data", "control = geepack::geese.control(epsilon = 1e-10, maxit = 100)")}`,
    ],
    covariance:
      fit.variance === "observed"
        ? "structure(model$geese$vbeta.naiv, dimnames = dimnames(vcov(model)))"
        : spec.smallSample
          ? "vcov(model) * max(data$unit_) / (max(data$unit_) - 1)"
          : undefined,
    isRobust: true,
  };
}
