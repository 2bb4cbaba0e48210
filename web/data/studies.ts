// The five worked studies of the manual, each from its raw file. They load when one is opened.
import type { Spec, Step } from "ogive";

export interface Worked {
  steps: Step[];
  spec: Spec;
  /** The settings of its tables and figures, by exhibit. */
  picks: Record<string, Record<string, string>>;
}

const X_RAY = {
  "1_Death": "Death",
  "2_Considerable_deterioration": "Much worse",
  "3_Moderate_deterioration": "Worse",
  "4_No_change": "No change",
  "5_Moderate_improvement": "Better",
  "6_Considerable_improvement": "Much better",
};
const SEVERITIES = ["minimal", "mild", "moderate", "severe"];
const RACES = { 1: "Hispanic", 2: "White", 3: "Black", 4: "Other" };

export const WORKED: Record<string, Worked> = {
  streptomycin: {
    steps: [
      { recode: "radiologic_6m", to: X_RAY },
      {
        recode: "baseline_condition",
        to: { "1_Good": "Good", "2_Fair": "Fair", "3_Poor": "Poor" },
      },
      { label: "radiologic_6m", as: "X-ray at six months" },
      { label: "baseline_condition", as: "Condition at entry" },
      { label: "arm", as: "Arm" },
      { label: "gender", as: "Sex" },
    ],
    spec: {
      model: "ordinal",
      formula: "radiologic_6m ~ arm + baseline_condition + gender",
      levels: { radiologic_6m: Object.values(X_RAY), baseline_condition: ["Good", "Fair", "Poor"] },
    },
    picks: { averages: { measure: "cumulative" }, subgroups: {} },
  },
  gammopathy: {
    steps: [
      { derive: "years", as: "ptime / 12" },
      {
        derive: "first",
        as: 'ifelse(pstat == 1, "progression", ifelse(death == 1, "death", "neither"))',
      },
      { label: "years", as: "Time since diagnosis", unit: "years" },
      { label: "sex", as: "Sex" },
      { label: "age", as: "Age", unit: "years" },
      { label: "mspike", as: "Monoclonal spike", unit: "g/dL" },
      { label: "hgb", as: "Haemoglobin", unit: "g/dL" },
    ],
    spec: {
      model: "cox",
      formula: 'Surv(years, first == "progression") ~ sex + age + mspike + hgb',
      competing: 'first == "death"',
    },
    picks: { averages: { by: "mspike", "values mspike": "0.5, 1.5, 2.5", times: "10, 20" } },
  },
  nhanes: {
    steps: [
      { recode: "HI_CHOL", to: { 0: "no", 1: "yes" } },
      { recode: "RIAGENDR", to: { 1: "Male", 2: "Female" } },
      { recode: "race", to: RACES },
      {
        recode: "agecat",
        to: {
          "(0,19]": "under 20",
          "(19,39]": "20 to 39",
          "(39,59]": "40 to 59",
          "(59,Inf]": "60 and over",
        },
      },
      { label: "HI_CHOL", as: "High cholesterol" },
      { label: "RIAGENDR", as: "Sex" },
      { label: "race", as: "Ethnic group" },
      { label: "agecat", as: "Age" },
    ],
    spec: {
      model: "ordinal",
      formula: "HI_CHOL ~ agecat * RIAGENDR + race",
      levels: { HI_CHOL: ["no", "yes"], race: ["White", "Hispanic", "Black", "Other"] },
      subset: 'agecat != "under 20"',
      survey: { weights: "WTMEC2YR", strata: "SDMVSTRA", cluster: "SDMVPSU" },
    },
    picks: {
      probabilities: { by: "agecat", and: "RIAGENDR" },
      averages: { by: "RIAGENDR", within: "agecat", scale: "ratio" },
    },
  },
  "beat-the-blues": {
    steps: [
      {
        long: { bdi: ["bdi.2m", "bdi.3m", "bdi.5m", "bdi.8m"] },
        time: "month",
        times: [2, 3, 5, 8],
        id: "patient",
      },
      { band: "bdi", at: [14, 20, 29], labels: SEVERITIES, into: "depression" },
      { recode: "treatment", to: { TAU: "Usual care", BtheB: "Beat the Blues" } },
      { label: "depression", as: "Depression" },
      { label: "treatment", as: "Treatment" },
      { label: "month", as: "Time", unit: "months" },
      { label: "bdi.pre", as: "Beck score at entry" },
      { label: "drug", as: "On antidepressants" },
    ],
    spec: {
      model: "ordinal",
      formula: "depression ~ treatment + month + bdi.pre + drug + (1 | patient)",
      levels: { depression: SEVERITIES, treatment: ["Usual care", "Beat the Blues"] },
    },
    picks: {
      characteristics: { rows: "first", columns: '["treatment","bdi.pre","drug"]' },
      probabilities: { by: "month", and: "treatment" },
      averages: { measure: "cumulative" },
    },
  },
  rotterdam: {
    steps: [
      { keep: "nodes > 0" },
      { derive: "rfstime", as: "ifelse(recur == 1, rtime, dtime)" },
      { derive: "status", as: "ifelse(recur == 1 | death == 1, 1, 0)" },
      { label: "rfstime", as: "Time since surgery", unit: "days" },
      { label: "age", as: "Age", unit: "years" },
      { label: "nodes", as: "Positive nodes" },
      { label: "grade", as: "Grade" },
      { label: "pgr", as: "Progesterone receptors", unit: "fmol/L" },
      { label: "hormon", as: "Hormone therapy" },
    ],
    spec: {
      model: "cox",
      formula:
        "Surv(rfstime, status) ~ hormon + ns(age, df = 3) + log(nodes) + grade + log(pgr + 1)",
    },
    picks: { averages: { times: "1826" } },
  },
};
