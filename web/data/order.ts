const SCALES = [
  "none|no|absent|normal|well|minimal|slight|mild|moderate|marked|severe|very severe|impaired",
  "none|very low|low|medium|middle|moderate|high|very high",
  "never|rarely|seldom|occasionally|sometimes|often|usually|very often|always",
  "strongly disagree|disagree|somewhat disagree|neutral|neither agree nor disagree|somewhat agree|agree|strongly agree",
  "very dissatisfied|dissatisfied|neutral|satisfied|very satisfied",
  "very poor|very bad|poor|bad|fair|average|good|very good|excellent",
  "much worse|worse|same|unchanged|better|improved|much better",
  "no|maybe|perhaps|yes",
  "small|medium|large",
].map((scale) => scale.split("|"));

/** A first guess at the order of categories, which the user must confirm. */
export function suggestOrder(labels: string[]): string[] {
  const rank = (scale: string[], label: string) => scale.indexOf(label.toLowerCase());
  const scale = SCALES.find((one) => labels.every((label) => rank(one, label) >= 0));
  if (scale) return labels.toSorted((a, b) => rank(scale, a) - rank(scale, b));
  if (!labels.every((label) => /\d/.test(label))) return labels;
  return labels.toSorted(new Intl.Collator("en", { numeric: true }).compare);
}
