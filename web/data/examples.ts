import type { Spec } from "ogive";

/** Data that come with the app. */
export interface Sample {
  /** The name in links. */
  id: string;
  /** The file is `examples/<data>.csv`. By default this is the id. */
  data?: string;
  title: string;
  about: string;
  credit: string;
}

export interface Example extends Sample {
  spec: Spec;
}

export const EXAMPLES: Example[] = [
  {
    id: "wine",
    title: "Bitterness of wine",
    about: "Nine judges rate eight bottles from 1 to 5.",
    credit: "Randall 1989, in R’s ordinal package",
    spec: { model: "ordinal", formula: "rating ~ temp + contact" },
  },
  {
    id: "mental-health",
    title: "Mental health in Manhattan",
    about: "A table of counts, by parents’ social class.",
    credit: "Srole et al. 1962, as tabulated by Fu 2000",
    spec: {
      model: "ordinal",
      formula: "status ~ ses",
      weights: "n",
      levels: { status: ["well", "mild", "moderate", "impaired"] },
    },
  },
  {
    id: "housing",
    title: "Satisfaction with housing",
    about: "Copenhagen tenants, by type of home and influence on its management.",
    credit: "Madsen 1976, in R’s MASS package",
    spec: {
      model: "ordinal",
      formula: "Sat ~ Infl + Type + Cont",
      weights: "Freq",
      levels: {
        Sat: ["Low", "Medium", "High"],
        Infl: ["Low", "Medium", "High"],
        Type: ["Tower", "Apartment", "Atrium", "Terrace"],
        Cont: ["Low", "High"],
      },
    },
  },
  {
    id: "aggression",
    title: "Verbal aggression",
    about: "Would you curse, scold or shout? No, perhaps or yes.",
    credit: "De Boeck and Wilson 2004, in R’s lme4 package",
    spec: { model: "multinomial", formula: "resp ~ situ + mode", cluster: "id" },
  },
  {
    id: "ulcer",
    title: "Healing of ulcers",
    about: "Three drugs, and the ulcer’s size at three visits for 83 patients.",
    credit: "Uesaka and Asano 1987, as tabulated by Fu 2000",
    spec: { model: "ordinal", formula: "size ~ drug + week + (1 | patient)" },
  },
  {
    id: "ulcer-serial",
    data: "ulcer",
    title: "Ulcers from visit to visit",
    about: "The same trial, where each visit is most like the one before.",
    credit: "Uesaka and Asano 1987, as tabulated by Fu 2000",
    spec: {
      model: "ordinal",
      formula: "size ~ drug + week",
      link: "probit",
      serial: { order: 1 },
      cluster: "patient",
      time: "visit",
    },
  },
  {
    id: "veteran",
    title: "Veterans’ lung cancer trial",
    about: "Days to death for 137 patients, by cell type and Karnofsky score.",
    credit: "Veterans’ Administration trial, in R’s survival package",
    spec: {
      model: "survival",
      formula: "Surv(time, status) ~ karno + celltype",
      levels: { celltype: ["squamous", "smallcell", "adeno", "large"] },
    },
  },
  {
    id: "lung",
    title: "Advanced lung cancer",
    about: "Cox regression for 228 patients, with a few missing values.",
    credit: "North Central Cancer Treatment Group, in R’s survival package",
    spec: {
      model: "cox",
      formula: "Surv(time, status) ~ age + factor(sex) + ph.ecog",
    },
  },
  {
    id: "pbc",
    title: "Primary biliary cirrhosis",
    about: "Proportional odds with a smooth baseline, for 418 patients.",
    credit: "Mayo Clinic trial, in R’s survival package",
    spec: {
      model: "survival",
      formula: "Surv(years, death) ~ logbili + decades",
      baseline: "spline",
      spline: { knots: 3 },
    },
  },
  {
    id: "progression",
    title: "Progression, or death first",
    about: "Most patients with a gammopathy die before it can turn to cancer.",
    credit: "Kyle et al. 2002, in R’s survival package",
    spec: {
      model: "cox",
      formula: 'Surv(months, cause == "pcm") ~ sex + decades',
      competing: 'cause == "death"',
    },
  },
  {
    id: "pbc-missing",
    data: "pbc",
    title: "Cirrhosis, with missing values",
    about: "Keeps the quarter of patients whose liver size or copper is unknown.",
    credit: "Mayo Clinic trial, in R’s survival package",
    spec: {
      model: "survival",
      formula: "Surv(years, death) ~ logbili + hepato + logcopper",
      baseline: "weibull",
      missing: "model",
    },
  },
  {
    id: "pbc-imputed",
    data: "pbc",
    title: "Cirrhosis, with imputation",
    about: "Cox regression that imputes liver size and copper where they are unknown.",
    credit: "Mayo Clinic trial, in R’s survival package",
    spec: {
      model: "cox",
      formula: "Surv(years, death) ~ logbili + hepato + logcopper",
      missing: "impute",
    },
  },
  {
    id: "kidney",
    title: "Catheter infections",
    about: "Two infections for each of 38 kidney patients, who differ in frailty.",
    credit: "McGilchrist and Aisbett 1991, in R’s survival package",
    spec: {
      model: "survival",
      formula: "Surv(time, status) ~ age + female + (1 | id)",
      baseline: "weibull",
      random: { distribution: "gamma" },
    },
  },
  {
    id: "channing",
    title: "A retirement community",
    about: "Residents come under observation at different ages.",
    credit: "Klein and Moeschberger 1997, in R’s KMsurv package",
    spec: { model: "survival", formula: "Surv(entry, exit, death) ~ female", baseline: "weibull" },
  },
  {
    id: "cosmesis",
    title: "After breast cancer treatment",
    about: "Deterioration is known only to fall between two visits.",
    credit: "Klein and Moeschberger 1997, in R’s KMsurv package",
    spec: { model: "survival", formula: "Interval(lower, upper) ~ chemo", link: "cloglog" },
  },
  {
    id: "smoking-counts",
    title: "Starting to smoke",
    about: "Pupils surveyed in three waves, with an effect that changes.",
    credit: "Flay et al. 1988, as tabulated by Hedeker et al. 2000",
    spec: {
      model: "discrete-hazard",
      formula: "Surv(wave, onset) ~ male",
      weights: "n",
      nonParallel: "~ male",
    },
  },
  {
    id: "colon",
    title: "Colon cancer",
    about: "A cure model for a trial of two adjuvant treatments.",
    credit: "Adjuvant chemotherapy trial, in R’s survival package",
    spec: {
      model: "survival",
      formula: "Surv(half, status) ~ node4",
      cure: "~ rx + node4",
      levels: { rx: ["Obs"] },
    },
  },
  {
    id: "tobin",
    title: "Spending on durable goods",
    about: "Twenty households, most of which spent nothing.",
    credit: "Tobin 1958, in R’s survival package",
    spec: { model: "censored", formula: "Interval(lo, hi) ~ age + quant" },
  },
  {
    id: "ohio",
    title: "Children’s wheeze",
    about: "537 children seen at four ages, by whether the mother smoked.",
    credit: "Six Cities study, in R’s geepack package",
    spec: {
      model: "gee",
      formula: "resp ~ age + smoke",
      family: "binomial",
      cluster: "id",
      correlation: "exchangeable",
    },
  },
];

/** Each has its steps and model in studies.ts, and a guide in the manual. */
export const STUDIES: Sample[] = [
  {
    id: "streptomycin",
    title: "A trial with an ordinal outcome",
    about: "Streptomycin for tuberculosis, judged by X-ray.",
    credit: "Medical Research Council 1948, in R’s medicaldata package",
  },
  {
    id: "gammopathy",
    title: "A cohort with competing risks",
    about: "Progression to cancer, where most patients die first.",
    credit: "Kyle et al. 2002, in R’s survival package",
  },
  {
    id: "nhanes",
    title: "A weighted survey",
    about: "High cholesterol among adults in the United States.",
    credit: "NHANES 2009–2010, in R’s survey package",
  },
  {
    id: "beat-the-blues",
    title: "Repeated ratings with gaps",
    about: "Depression over eight months, as patients drop out.",
    credit: "Proudfoot et al. 2003, in R’s HSAUR3 package",
  },
  {
    id: "rotterdam",
    title: "A validated prediction model",
    about: "Breast cancer in Rotterdam, tested on a German trial.",
    credit: "Royston and Altman 2013, in R’s survival package",
  },
];

export const findSample = (id: unknown): Sample | Example | undefined =>
  [...EXAMPLES, ...STUDIES].find((one) => one.id === id);

export function exampleNamed(id: string): Sample | Example {
  const example = findSample(id);
  if (example) return example;
  const known = [...EXAMPLES, ...STUDIES].map((one) => one.id).join(", ");
  throw new Error(`There is no example named “${id}”. The examples are ${known}.`);
}

export async function fetchExample({ id, data = id }: Sample, signal?: AbortSignal): Promise<File> {
  const response = await fetch(`examples/${data}.csv`, { signal });
  if (!response.ok) throw new Error(`The example could not be loaded (status ${response.status}).`);
  return new File([await response.blob()], `${data}.csv`);
}
