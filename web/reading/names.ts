/** `label` names a choice in the form, and `prose` in the methods paragraph. */
type Names = Record<string, { label: string; prose: string }>;

export const METHODS: Names = {
  newton: { label: "Newton", prose: "maximum likelihood, with Newton’s method" },
  "fisher-scoring": { label: "Fisher scoring", prose: "maximum likelihood, with Fisher scoring" },
  slr: {
    label: "Stacked binary regression (SLR)",
    prose: "one binary regression on the stacked indicators (Fu 2000)",
  },
  elr: {
    label: "Weighted indicators (ELR)",
    prose: "maximum likelihood, with Fu’s (2000) ELR equations",
  },
  em: { label: "EM", prose: "maximum likelihood, with an EM algorithm" },
  mcem: { label: "Monte Carlo EM", prose: "maximum likelihood, with Monte Carlo EM" },
  mcqem: {
    label: "Monte Carlo quasi-EM",
    prose: "maximum likelihood, with Monte Carlo quasi-EM (Wang 2012)",
  },
  gee: { label: "GEE", prose: "generalised estimating equations" },
  gee2: {
    label: "GEE2, with equations for the correlations",
    prose: "joint estimating equations for means and correlations",
  },
  dca: {
    label: "Difference of convex functions",
    prose: "maximum likelihood, with Wang’s (2012) DCA",
  },
  recursive: { label: "Recursive", prose: "maximum likelihood, with Wang’s (2012) recursion" },
  "quasi-newton": {
    label: "Quasi-Newton",
    prose: "maximum likelihood, with a quasi-Newton method",
  },
  "po-mixture-dca": {
    label: "Odds mixture, by DCA",
    prose: "maximum likelihood, with Wang’s (2012) odds mixture and DCA",
  },
  "po-mixture-recursive": {
    label: "Odds mixture, recursive",
    prose: "maximum likelihood, with Wang’s (2012) odds mixture and recursion",
  },
  "ph-mixture": {
    label: "Hazards mixture",
    prose: "maximum likelihood, with Wang’s (2012) hazards mixture",
  },
  wls: { label: "Weighted least squares", prose: "iteratively weighted least squares (Fu 2000)" },
};

export const VARIANCES: Names = {
  observed: { label: "From the observed information", prose: "the observed information" },
  expected: { label: "From the expected information", prose: "the expected information" },
  sandwich: { label: "Robust (sandwich)", prose: "the sandwich estimator" },
  "outer-product": {
    label: "From the outer product of scores",
    prose: "the outer product of the scores",
  },
  "quadratic-fit": {
    label: "From a quadratic fit",
    prose: "a quadratic fitted to the log-likelihood",
  },
  imputation: { label: "From imputed frailties", prose: "Rubin’s rule over imputed frailties" },
  louis: { label: "Louis’s", prose: "Louis’s formula" },
};

/** The laws of a censored outcome. The last four are baselines too. */
export const LAWS = {
  gaussian: { label: "Normal", error: "normal" },
  logistic: { label: "Logistic", error: "logistic" },
  weibull: { label: "Weibull", error: "extreme-value" },
  exponential: { label: "Exponential", error: "extreme-value" },
  lognormal: { label: "Log-normal", error: "normal" },
  loglogistic: { label: "Log-logistic", error: "logistic" },
};

export const CORRELATIONS = {
  independence: "Independence",
  exchangeable: "Exchangeable",
  ar1: "First-order autoregressive",
  unstructured: "Unstructured",
};

/** A law's label within a sentence, where only a person's name keeps its capital. */
export const inProse = (label: string) => (label === "Weibull" ? label : label.toLowerCase());
