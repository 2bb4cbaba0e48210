// The power of a trial that has no data yet.
import { type CallOptions, type Trial, trialPower } from "ogive";
import { numbersIn } from "./controls.js";
import type { Content, Control, Picks } from "./exhibit.js";
import { curveControls } from "./power.js";
import { curveOptions, numberIn, powerFigure } from "./power-content.js";

type Field = Omit<Control, "value"> & { usual?: string };

const MORE = "More choices";

const OUTCOMES: Record<string, { label: string; analysis: string; fields: Field[] }> = {
  ordered: {
    label: "Ordered or binary",
    analysis: "a proportional odds model",
    fields: [
      {
        key: "probabilities",
        label: "Control arm’s shares, lowest first",
        kind: "numbers",
        usual: "0.2, 0.5, 0.2, 0.1",
      },
      { key: "oddsRatio", label: "Odds ratio of a higher category", usual: "1.8" },
    ],
  },
  time: {
    label: "Time to an event",
    analysis: "Cox’s model",
    fields: [
      { key: "median", label: "Control arm’s median time", usual: "12" },
      { key: "hazardRatio", label: "Hazard ratio", usual: "0.7" },
      { key: "accrual", label: "Time to recruit everyone", usual: "18" },
      { key: "followUp", label: "Follow-up after that", usual: "6" },
      { key: "dropout", label: "Share lost in that long a time", placeholder: "0", minor: MORE },
      { key: "shape", label: "Weibull shape", placeholder: "1", minor: MORE },
    ],
  },
  number: {
    label: "A measurement",
    analysis: "normal regression",
    fields: [
      { key: "sd", label: "Standard deviation", usual: "10" },
      { key: "difference", label: "Difference in means", usual: "4" },
    ],
  },
};

const outcomeIn = (picks: Picks) =>
  OUTCOMES[picks.outcome ?? "ordered"] as (typeof OUTCOMES)[string];

const hasClusters = (picks: Picks) => Number(picks.clusterSize) > 1;

function fieldsOf(picks: Picks): Control[] {
  const fields: Field[] = [
    ...outcomeIn(picks).fields,
    { key: "allocation", label: "Treated for each control", placeholder: "1", minor: MORE },
    { key: "clusterSize", label: "People in each cluster", placeholder: "None", minor: MORE },
    ...(hasClusters(picks)
      ? [{ key: "icc", label: "Intraclass correlation", usual: "0.05", minor: MORE }]
      : []),
  ];
  return fields.map(({ usual = "", ...field }) => ({ ...field, value: picks[field.key] ?? usual }));
}

export const trialControls = (picks: Picks): Control[] => [
  {
    key: "outcome",
    label: "Outcome",
    value: picks.outcome ?? "ordered",
    choices: Object.entries(OUTCOMES).map(([value, { label }]) => ({ value, label })),
  },
  ...fieldsOf(picks),
  ...curveControls(picks),
];

/** The module's names for the fields, put as their labels. */
export const inTrialWords = (message: string, picks: Picks) =>
  message.replace(/(?:Option )?"(\w+)"/g, (whole, key) => {
    const isNamed = (one: Control) =>
      one.key === key || (key === "ratio" && /Ratio$/.test(one.key));
    const control = trialControls(picks).find(isNamed);
    return control ? `“${control.label}”` : whole;
  });

export async function trialContent(picks: Picks, call?: CallOptions): Promise<Content> {
  const stated = fieldsOf(picks).map(({ key, kind, label, value }) => [
    key.replace(/.+Ratio$/, "ratio"),
    kind === "numbers" ? numbersIn(value, label) : numberIn(value),
  ]);
  const result = await trialPower(Object.fromEntries(stated) as Trial, curveOptions(picks), call);
  const clustered = hasClusters(picks)
    ? ` with a random intercept. Whole clusters of ${picks.clusterSize} are randomised, and the effect is that within a cluster`
    : "";
  const given = fieldsOf(picks)
    .filter(({ value }) => value !== "")
    .map(({ label, value }) => `${label}: ${value}.`);
  return powerFigure(result, {
    units: `${hasClusters(picks) ? "clusters" : "people"} in both arms together`,
    studies: `The trial is analysed by ${outcomeIn(picks).analysis}${clustered}. ${given.join(" ")}`,
  });
}
