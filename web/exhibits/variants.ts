// Other models that a careful reader might have chosen for the same question.
import { allowed, links, type Spec } from "ogive";
import { columnOf, extent } from "../data/columns.js";
import { isSame, withSetting } from "../model/spec.js";
import { CORRELATIONS, LAWS } from "../reading/names.js";
import type { Subject } from "./exhibit.js";

export interface Variant {
  label: string;
  spec: Spec;
  /** Why the module will not fit it. */
  refusal?: string;
}

type Change = [label: string, settings: Record<string, unknown>];

const BASELINES = ["weibull", "exponential", "loglogistic", "lognormal"] as const;
const PLAIN_LINKS = links.filter(({ parameter }) => !parameter);

function ofTimes({ model, baseline = "step", link, hazard }: Spec): Change[] {
  const isCox = model === "cox";
  const isFree = isCox || ["step", "spline"].includes(baseline);
  // Only Cox's model has Fine and Gray's form. The others give the same risk by each cause's hazard.
  const survival = { model: "survival", ties: undefined, hazard: undefined };
  const own = isCox || baseline === "weibull" || baseline === "exponential" ? "cloglog" : undefined;
  const kept = own ?? link ?? (baseline === "lognormal" ? "probit" : "logit");
  const other = { ...survival, spline: undefined, breaks: undefined, link: undefined };
  const rival = hazard === "subdistribution" ? "cause-specific" : "subdistribution";
  const cox = { ...other, model: "cox", baseline: undefined };
  return [
    ...PLAIN_LINKS.filter(({ name }) => isFree && name !== kept).map(
      ({ name }): Change => [`Link: ${name}`, { ...survival, link: name }],
    ),
    ...(isCox ? [] : [["Baseline: Cox’s", cox] as Change]),
    ...["step", "spline"]
      .filter((name) => name !== baseline)
      .map((name): Change => [`Baseline: ${name}`, { ...other, baseline: name, link: kept }]),
    ...BASELINES.filter((name) => name !== baseline).map(
      (name): Change => [`Baseline: ${LAWS[name].label}`, { ...other, baseline: name }],
    ),
    ...(hazard ? [[`Hazard: ${rival}`, { ...cox, hazard: rival }] as Change] : []),
  ];
}

/** Each of the `names` but the fit's own, if the model has such a choice at all. */
function choices(title: string, key: string, own: unknown, names: Record<string, string>) {
  return Object.entries(names)
    .filter(([value]) => own !== undefined && !isSame(value, own))
    .map(([value, name]): Change => [`${title}: ${name}`, { [key]: value }]);
}

export const hasGaps = ({ fit, table }: Subject) =>
  fit.predictors.some(({ name }) => {
    const column = columnOf(table, name);
    return column && extent(column).missing > 0;
  });

function changesOf(subject: Subject): Change[] {
  const { spec, variance } = subject.fit;
  const isTime = spec.model === "cox" || spec.model === "survival";
  const linkNames = Object.fromEntries(PLAIN_LINKS.map(({ name }) => [name, name]));
  const laws = Object.fromEntries(Object.entries(LAWS).map(([law, { label }]) => [law, label]));
  const variances = { observed: "model-based", sandwich: "robust" };
  const ways = { drop: "left out", model: "modelled", impute: "imputed" };
  const without = (key: string) => (change: Change) =>
    [change[0], { ...change[1], [key]: undefined }] as Change;
  return [
    ...(isTime ? ofTimes(spec) : choices("Link", "link", spec.link, linkNames)),
    ...choices("Distribution", "distribution", spec.distribution, laws),
    ...choices("Errors", "variance", variance, variances).map(without("smallSample")),
    ...choices("Correlation", "correlation", spec.correlation, CORRELATIONS),
    ...choices(
      "Gaps",
      "missing",
      hasGaps(subject) ? (spec.missing ?? "drop") : undefined,
      ways,
    ).map(without("imputations")),
  ];
}

/** Each differs from the fit in one choice. */
export function variantsOf(subject: Subject): Promise<Variant[]> {
  return Promise.all(
    changesOf(subject).map(async ([label, settings]) => {
      const spec = Object.entries(settings).reduce(
        (next, [key, value]) => withSetting(next, key, value),
        subject.fit.spec,
      );
      const [conflict] = (await allowed(spec)).conflicts;
      // Its first sentence is the cause. The rest is advice to whoever wants that model.
      return { label, spec, refusal: conflict?.reason.replace(/\. [A-Z].*/s, ".") };
    }),
  );
}
