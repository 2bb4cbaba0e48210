// Each model as a command of Stata's own.
import type { Spec } from "ogive";
import {
  checkNormalEffects,
  type Fitting,
  isSharedGamma,
  isSingleEffect,
  linkOf,
} from "../language.js";
import type { Model } from "../model.js";
import type { Outcome } from "../outcome.js";
import { byCuts, byPeriods } from "../stacking.js";
import { lacks } from "../values.js";
import { termsOf } from "./columns.js";
import { act } from "./data.js";

type Words = (string | false | undefined)[];

export interface Command extends Partial<Omit<Fitting, "lines">> {
  before?: string[];
  /** Its name and outcome. */
  head: string;
  /** What follows the shared slopes. */
  more?: string[];
  options?: Words;
  /** Its random parts, each as it follows `||`. */
  levels?: string[];
  /** Ogive's slope, from Stata's. */
  slope?(coefficient: string): string;
  /** Its log-likelihood is Ogive's. */
  hasLogLik?: boolean;
  /** Its rows are not the data's, or it sets its own errors. */
  refusesSurvey?: boolean;
  ownErrors?: boolean;
}

const BINARY = ["logit", "probit", "cloglog"];

function groupOf(group: string[], name: string, before: string[]): string {
  before.push(`egen long ${name} = group(${group.join(" ")})`);
  return name;
}

/** The command with `me` before it, if there are random effects. */
function mixed(model: Model, command: Command, head = `me${command.head}`): Command {
  const { random, fit, spec } = model;
  if (fit.random.length === 0) return command;
  checkNormalEffects(model);
  const isNested = random.every(
    ({ group }, k) => k === 0 || random[k - 1]?.group.every((name) => group.includes(name)),
  );
  if (!isNested) lacks("crossed random effects");
  const before = [...(command.before ?? [])];
  const levels = random.map(({ group, slopes, hasIntercept }, k) => {
    const options = [
      slopes.length + Number(hasIntercept) > 1 && "covariance(unstructured)",
      !hasIntercept && "noconstant",
    ].filter(Boolean);
    return `${[`${groupOf(group, `level${k + 1}_`, before)}:`, ...slopes].join(" ")}${options.length > 0 ? `, ${options.join(" ")}` : ""}`;
  });
  const { points, adaptive = true } = spec.quadrature ?? {};
  const rule =
    points === 1
      ? "intmethod(laplace)"
      : `${adaptive ? "" : "intmethod(ghermite) "}intpoints(${points ?? (isSingleEffect(model) ? 30 : 15)})`;
  const otherEstimates =
    points !== undefined && points > 1 && adaptive
      ? "Stata adapts its few quadrature points in another way"
      : undefined;
  return {
    ...command,
    before,
    head,
    levels,
    options: [...(command.options ?? []), rule],
    otherEstimates,
    refusesSurvey: true,
  };
}

const byPiece = (model: Model, piece: string) => [
  `i.${piece}`,
  ...termsOf(model.nonParallel).map((term) => `ibn.${piece}#c.${term}`),
];

/** `higher` is 1 above a cut. Ogive's link is for the chance of being below it. */
function binary(model: Model, higher: string, before: string[], more: string[] = []): Command {
  const link = linkOf(model, [...BINARY, "loglog"]);
  if (model.scale.terms.length > 0) lacks("this model with a scale");
  const notes = ["The constant is minus Ogive’s first threshold."];
  if (link !== "cloglog")
    return mixed(model, {
      before,
      head: `${link === "loglog" ? "cloglog" : link} ${higher}`,
      more,
      notes,
      hasLogLik: true,
    });
  if (model.offset) lacks("an offset with this link");
  return mixed(model, {
    before: [...before, `generate byte lower_ = 1 - ${higher}`],
    head: "cloglog lower_",
    more,
    notes: [
      "This is the chance of the lower category, so the slopes have the opposite sign to Ogive’s.",
    ],
    slope: (b) => `-${b}`,
    hasLogLik: true,
  });
}

function ordinal(model: Model): Command {
  const { spec, categories, outcome, nonParallel, scale } = model;
  const { type = "cumulative" } = spec;
  if (categories?.levels?.length === 2 && nonParallel.terms.length === 0)
    return binary(model, "higher_", [`generate byte higher_ = ${categories.name} - 1`]);
  if (type === "adjacent") lacks("adjacent-category logits");
  if (type !== "cumulative") {
    const { actions, piece, outcome: above } = byCuts(model);
    return {
      ...binary(model, above, actions.flatMap(act), byPiece(model, piece)),
      refusesSurvey: true,
    };
  }
  if (nonParallel.terms.length > 0)
    lacks("non-parallel cumulative slopes (the add-on gologit2 has them)");
  const left = categories?.name ?? outcome.value;
  if (scale.terms.length === 0)
    return mixed(model, {
      head: `o${linkOf(model, ["logit", "probit"])} ${left}`,
      hasLogLik: true,
    });
  if (spec.link !== "probit" || model.fit.random.length > 0)
    lacks("a scale in this model (the add-on oglm has one)");
  return {
    head: `hetoprobit ${left}`,
    options: [`het(${termsOf(scale).join(" ")})`],
    hasLogLik: true,
  };
}

function multinomial(model: Model): Command {
  linkOf(model, ["logit"]);
  if (model.fit.random.length > 0 || model.offset)
    lacks("a multinomial model with random effects or an offset");
  const left = model.categories?.name ?? lacks("this model with so many categories");
  return {
    head: `mlogit ${left}`,
    options: ["baseoutcome(1)", !model.location.hasIntercept && "noconstant"],
    hasLogLik: true,
  };
}

function gee(model: Model): Command {
  const { spec, fit, cluster, order, categories, outcome } = model;
  const correlation = fit.working?.association.length ? spec.correlation : "independence";
  if (spec.family === "ordinal")
    return correlation === "independence"
      ? { ...ordinal(model), hasLogLik: false }
      : lacks("an ordinal GEE with an association");
  const isBinary = spec.family === "binomial" && categories !== undefined;
  const before = isBinary ? [`generate byte higher_ = ${categories.name} - 1`] : [];
  const options = [
    `family(${spec.family ?? "gaussian"})`,
    isBinary && `link(${linkOf(model, BINARY)})`,
    !model.location.hasIntercept && "noconstant",
  ];
  const left = isBinary ? "higher_" : outcome.value;
  if (correlation === "independence" || !cluster) return { before, head: `glm ${left}`, options };
  const panel = [groupOf([cluster], "unit_", before), order && groupOf([order], "wave_", before)];
  return {
    before: [...before, `xtset ${panel.filter(Boolean).join(" ")}`],
    head: `xtgee ${left}`,
    options: [
      ...options,
      `corr(${correlation === "ar1" ? "ar 1" : correlation})`,
      fit.variance === "sandwich" && "vce(robust)",
    ],
    otherEstimates:
      "xtgee estimates the working correlation in its own way, and may leave out a cluster with a gap or only one row",
    ownErrors: true,
    refusesSurvey: true,
  };
}

function stset(
  { survey, weights }: Model,
  { entry, time, event }: Outcome<string>,
  ...options: string[]
): string {
  const weight = survey?.weights
    ? ` [pweight = ${survey.weights}]`
    : weights
      ? ` [fweight = ${weights}]`
      : "";
  return `stset ${time}${weight}, ${[`failure(${event} == 1)`, ...(entry ? [`enter(time ${entry})`] : []), ...options].join(" ")}`;
}

const TIES = { efron: "efron", breslow: "breslow", exact: "exactp" };

function cox(model: Model): Command {
  const { spec, strata, outcome } = model;
  const periods = model.nonParallel.terms.length > 0 ? byPeriods(model) : undefined;
  const before = [...(periods?.actions.flatMap(act) ?? [])];
  const more = periods ? byPiece(model, periods.piece).slice(1) : [];
  const options = [
    model.location.terms.length + more.length === 0 &&
      spec.hazard !== "subdistribution" &&
      "estimate",
    strata.length > 0 && `strata(${groupOf(strata, "stratum_", before)})`,
  ];
  before.push(stset(model, periods?.outcome ?? outcome));
  const isEfron = (spec.ties ?? "efron") === "efron";
  if (spec.hazard === "subdistribution") {
    if (strata.length > 0 || periods)
      lacks("Fine and Gray’s model with strata or effects that change");
    const otherEstimates = `stcrreg has ${isEfron ? "only Breslow’s rule for ties, and " : ""}its own rule where events tie with censorings`;
    return {
      before,
      head: "stcrreg",
      options: [`compete(${outcome.rival} == 1)`, "noshr"],
      otherEstimates,
      refusesSurvey: true,
    };
  }
  if (model.fit.random.length > 0) {
    if (!isSharedGamma(model) || strata.length > 0) lacks("Cox’s model with these random effects");
    const shared = `shared(${groupOf(model.random[0]?.group ?? [], "level1_", before)})`;
    return {
      before,
      head: "stcox",
      more,
      options: [shared, "breslow", "nohr"],
      otherErrors: "stcox takes the frailty’s variance as known",
      refusesSurvey: true,
    };
  }
  const isWeighted = model.survey !== undefined || model.weights !== undefined;
  const otherEstimates =
    isWeighted && isEfron
      ? "with weights or a survey, stcox has only Breslow’s rule for ties"
      : undefined;
  const ties = otherEstimates ? "breslow" : TIES[spec.ties ?? "efron"];
  return {
    before,
    head: "stcox",
    more,
    options: [...options, ties, "nohr"],
    otherEstimates,
    hasLogLik: true,
    refusesSurvey: periods !== undefined,
  };
}

function discreteHazard(model: Model): Command {
  const { outcome, strata } = model;
  if (!outcome.event) lacks("steps between intervals");
  const before = ["generate long subject_ = _n"];
  const within = strata.length > 0 ? ` strata(${groupOf(strata, "stratum_", before)})` : "";
  before.push(
    stset(model, outcome, "id(subject_)"),
    `stsplit, at(failures)${within} riskset(period_)`,
    "keep if !missing(period_)",
  );
  const notes = [
    "Stata leaves out a period in which every row has the event, which says nothing of the slopes.",
  ];
  return mixed(model, {
    before,
    head: `${linkOf(model, BINARY)} _d`,
    more: byPiece(model, "period_"),
    notes,
    refusesSurvey: true,
  });
}

function parametric(model: Model, distribution: string, ...options: Words): Command {
  const { outcome } = model;
  const all = [`distribution(${distribution})`, ...options];
  if (model.fit.random.length > 0 && (outcome.low || outcome.entry))
    lacks("random effects with intervals or late entry");
  if (outcome.low) {
    if (outcome.entry) lacks("late entry with an outcome that is an interval");
    return { head: "stintreg", options: [`interval(${outcome.low} ${outcome.high})`, ...all] };
  }
  const before = [stset(model, outcome)];
  if (!isSharedGamma(model) || !all.includes("nohr"))
    return mixed(model, { before, head: "streg", options: all }, "mestreg");
  const shared = `shared(${groupOf(model.random[0]?.group ?? [], "level1_", before)})`;
  return {
    before,
    head: "streg",
    options: [...all, "frailty(gamma)", shared],
    refusesSurvey: true,
  };
}

function survival(model: Model): Command {
  const { baseline = "step", link } = model.spec;
  if (baseline === "step")
    return link === "cloglog" && model.nonParallel.terms.length === 0
      ? discreteHazard(model)
      : lacks("a step baseline, other than for proportional hazards");
  if (model.strata.length > 0) lacks("a parametric baseline with strata");
  if (["weibull", "exponential"].includes(baseline)) return parametric(model, baseline, "nohr");
  if (model.offset || model.fit.random.length > 0)
    lacks("this baseline with an offset or random effects");
  const scale = baseline === "lognormal" ? "sigma" : "gamma";
  const notes = [
    `Stata gives effects on the log of time. Ogive’s slopes are minus those, divided by ${scale}.`,
  ];
  return { ...parametric(model, baseline), notes, slope: (b) => `-${b} / exp(_b[/ln${scale}])` };
}

function censored(model: Model): Command {
  const { distribution = "gaussian" } = model.spec;
  const { entry, time, event, low = time, high } = model.outcome;
  const constant = !model.location.hasIntercept && "noconstant";
  const scale = termsOf(model.scale);
  if (distribution === "logistic") lacks("a logistic law for a censored number");
  if (distribution !== "gaussian") {
    if (scale.length > 0) lacks("a scale that varies, with this distribution");
    return parametric(
      model,
      distribution,
      ["weibull", "exponential"].includes(distribution) && "time",
      constant,
    );
  }
  if (entry || (scale.length > 0 && model.fit.random.length > 0))
    lacks("this model with late entry, or with a scale and random effects");
  const before = high ? [] : [`generate double high_ = ${time} if ${event} == 1`];
  return mixed(model, {
    before,
    head: `intreg ${low} ${high ?? "high_"}`,
    options: [scale.length > 0 && `het(${scale.join(" ")})`, constant],
    hasLogLik: true,
  });
}

export const COMMANDS: Record<Spec["model"], (model: Model) => Command> = {
  ordinal,
  multinomial,
  gee,
  cox,
  survival,
  censored,
  "discrete-hazard": discreteHazard,
};
