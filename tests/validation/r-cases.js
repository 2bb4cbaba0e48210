// Studies whose R code is run. `expects` is what the script must claim: by default, "same".
import { readFileSync } from "node:fs";
import { EXAMPLES } from "../../web/data/examples.ts";

const fileAt = (path) => new File([readFileSync(path)], path.split("/").at(-1));
const data = (name) => fileAt(`tests/reference/data/${name}.csv`);

const CLAIMS = {
  none: "ulcer-serial pbc pbc-missing pbc-imputed kidney cosmesis colon".split(" "),
};

const examples = EXAMPLES.map(({ id, data = id, spec, steps }) => ({
  name: id,
  file: fileAt(`public/examples/${data}.csv`),
  spec,
  steps,
  expects: CLAIMS.none.includes(id) ? "none" : "same",
}));

const on = (name, model, list) =>
  list.map(([formula, more = {}, expects = "same"]) => {
    const { steps, ...options } = more;
    return {
      name: `${name}: ${formula} ${JSON.stringify(more)}`,
      file: data(name),
      spec: { model, formula, ...options },
      steps,
      expects,
    };
  });

const embryo = { weights: "n", levels: { outcome: ["normal", "deformed", "dead"] } };
const nhanes = { survey: { weights: "w", strata: "stratum", cluster: "psu" } };
const schools = { survey: { weights: "w", strata: "kind", fpc: "schools" } };
const competing = 'cause == "death"';
const pcm = 'Surv(months, cause == "pcm") ~ sex + decades';
const time = "Surv(time, status)";

const models = [
  ...on("wine", "ordinal", [
    ...["probit", "cloglog", "loglog", "cauchit"].map((link) => [
      "rating ~ temp * contact",
      { link },
    ]),
    ["rating ~ temp", { link: { t: 4 } }, "none"],
    ["rating ~ temp", { nonParallel: "~ contact" }],
    ["rating ~ temp + contact", { scale: "~ temp" }],
    [
      "rating ~ temp + contact",
      { cluster: "judge", smallSample: true, levels: { temp: ["warm"] } },
    ],
    ["rating ~ temp + contact", { variance: "sandwich", link: "probit" }],
    ["rating ~ temp + contact", { variance: "expected" }, "estimates"],
    ["rating ~ temp + contact", { cluster: "judge", scale: "~ temp" }, "estimates"],
    ["rating ~ temp + contact", { type: "adjacent" }],
    ["rating ~ temp", { type: "adjacent", nonParallel: "~ contact" }],
    ["rating ~ temp + contact", { type: "continuation", link: "cloglog", cluster: "judge" }],
    ["rating ~ temp + contact", { type: "continuation-backward", link: "loglog" }],
    ["rating ~ temp + contact + (1 | judge)", { type: "continuation" }],
    ["rating ~ temp + (1 | judge)", { quadrature: { points: 1 }, link: "probit" }],
    ["rating ~ temp + (1 | judge)", { link: "cloglog" }],
    ["rating ~ temp:contact"],
    ["I(rating > 2) ~ temp + offset(judge / 10)"],
    ["rating ~ temp", { penalty: "firth" }, "none"],
    ["rating ~ temp", { method: "slr" }, "none"],
  ]),
  ...on("embryo", "ordinal", [
    [
      "outcome ~ log(dose + 1) + virus",
      { ...embryo, type: "continuation", nonParallel: "~ log(dose + 1)" },
    ],
    ["outcome ~ log(dose + 1)", { ...embryo, variance: "sandwich" }],
  ]),
  ...on("pasted", "ordinal", [
    ["grade ~ poly(x, 2) * sex + ns(age, df = 3) + cut(packs, 3)"],
    ["grade ~ site * sex * z + bs(age, df = 4) + scale(x)", { subset: "age > 35 | is.na(x)" }],
    ["grade ~ rcs(age, 4) + relevel(factor(site), ref = 'b') + I(z > 0):x + s(packs)"],
    [
      "grade ~ ifelse(age > 50, 'old', 'young') + I(site %in% c('a', 'c')) + I(-z^2) + I(age %/% 10 - mean(age, na.rm = TRUE))",
    ],
    [
      "grade ~ cut(age, c(30, 50, 70), right = FALSE) + factor(arm, c(1, 0), c('new', 'old')) + pmax(x, z, na.rm = TRUE) + round(z, 1)",
    ],
    [
      "grade ~ z + I(2 * z) + sex:z + addNA(cut(x, c(-Inf, 0, Inf))) + as.numeric(factor(arm)) + log(age, 2)",
    ],
    ["age ~ z + sex"],
    ["age ~ z + site", { link: "cloglog" }],
  ]),
  ...on("housing", "multinomial", [
    ["Sat ~ Infl * Cont", { weights: "Freq", levels: { Sat: ["Medium"] } }],
    ["Cont ~ Infl", { weights: "Freq" }],
  ]),
  ...on("nhanes", "ordinal", [
    ["cholesterol ~ age + female", { ...nhanes, subset: "race == 3" }],
    ["race ~ age + female", nhanes],
  ]),
  ...on("nhanes", "multinomial", [
    ["race ~ age + female", { ...nhanes, subset: "cholesterol == 0" }],
  ]),
  ...on("nhanes", "gee", [["cholesterol ~ age + female", { ...nhanes, family: "poisson" }]]),
  ...on("schools", "ordinal", [
    ["band ~ meals + mobility", schools],
    ["band ~ meals", { ...schools, type: "continuation", link: "probit" }],
  ]),
  ...on("survey-cox", "cox", [
    ["Surv(month, status) ~ karno + trt", { survey: { weights: "w" }, subset: "karno > 20" }],
  ]),
  ...on("survey-cox", "survival", [
    ["Surv(month, status) ~ karno + trt", { survey: { weights: "w" }, baseline: "weibull" }],
  ]),
  ...on("veteran", "cox", [
    [`${time} ~ karno * strata(trt) + celltype`, { ties: "breslow" }],
    [`${time} ~ karno + strata(celltype, trt)`, { ties: "exact" }],
    [`${time} ~ karno + trt`, { nonParallel: "~ karno", breaks: [90, 180], variance: "sandwich" }],
    [`${time} ~ trt`, { nonParallel: "~ karno", breaks: 200, subset: "time < 600" }],
    [`${time} ~ karno + cluster(celltype)`, { weights: "trt" }],
  ]),
  ...on("kidney", "cox", [
    [`${time} ~ age + female + (1 | id)`, { random: { distribution: "gamma" } }, "estimates"],
    [`${time} ~ age + female + (1 | id)`, {}, "near"],
  ]),
  ...on("progression", "cox", [[pcm, { competing, hazard: "subdistribution" }, "estimates"]]),
  ...on("progression", "survival", [[pcm, { competing, baseline: "weibull" }]]),
  ...on("progression", "discrete-hazard", [[pcm, { competing, breaks: 120 }]]),
  ...on("veteran", "survival", [
    ...["weibull", "exponential", "loglogistic", "lognormal"].map((baseline) => [
      `${time} ~ karno + celltype`,
      { baseline },
    ]),
    [`${time} ~ karno + trt`, { link: "probit" }],
    [`${time} ~ karno + trt`, { link: "loglog" }],
    [`${time} ~ karno + trt`, { link: "cloglog" }],
    [`${time} ~ karno + strata(trt)`, { link: "cloglog", breaks: [30, 90, 365, 1000] }],
  ]),
  ...on("rats", "discrete-hazard", [
    ["Surv(period, status) ~ rx + male + (1 | litter)"],
    ["Surv(period, status) ~ rx + male + (1 | litter)", { link: "cloglog" }],
    ["Surv(period, status) ~ rx", { cluster: "litter", link: "probit" }],
  ]),
  ...on("cosmesis", "censored", [["Interval(lower, upper) ~ chemo", { distribution: "weibull" }]]),
  ...on("pasted", "censored", [
    [
      "Surv(time, status, type = 'left') ~ z + strata(sex)",
      { distribution: "lognormal", cluster: "site" },
    ],
    ["Surv(lo, hi, type = 'interval2') ~ 0 + sex + z", { distribution: "logistic" }],
    ["age ~ z"],
    ["Interval(lo, hi) ~ 1"],
  ]),
  ...on(
    "ohio",
    "gee",
    ["ar1", "unstructured"].map((correlation) => [
      "resp ~ age + smoke",
      { family: "binomial", cluster: "id", time: "age", correlation },
    ]),
  ),
  ...on("koch", "gee", [
    ["y ~ trt + day", { cluster: "id", correlation: "exchangeable", smallSample: true }],
    ["y ~ trt + day", { cluster: "id", family: "poisson", variance: "observed" }],
    ["y ~ trt + day", { cluster: "id", family: "ordinal" }, "estimates"],
    ["y ~ trt + day", { cluster: "id", family: "ordinal", correlation: "exchangeable" }, "none"],
  ]),
  ...on("koch", "ordinal", [["y ~ trt + week + (1 + week | id)", {}, "near"]]),
];

const recurrences = () => {
  const [head, ...rows] = readFileSync("tests/reference/data/colon-trial.csv", "utf8")
    .trim()
    .split("\n");
  const kept = rows.filter((row) => /^\d+,1,\d+,1,/.test(row)).map((row) => `00${row}`);
  return new File([[head, ...kept].join("\n")], "recurrences.csv");
};

const steps = [
  ...on("colon-trial", "cox", [
    [
      "Surv(start, time, status) ~ recurred + age + arm",
      {
        steps: [
          { keep: "etype == 2" },
          { join: "recurrences.csv", by: "id", columns: ["time"], prefix: "recurrence " },
          { split: "time", event: "status", at: "recurrence time", into: "recurred" },
          { missing: "age", codes: [43, 63] },
          { band: "age", at: [50, 70] },
          { recode: "rx", to: { Lev: "Obs", "Lev+5FU": "both" }, into: "arm" },
          { label: "age", as: "Age at entry", unit: "years" },
        ],
      },
    ],
    [
      "Surv(start, years, status) ~ node4 * strata(period) + old + third",
      {
        cluster: "person",
        steps: [
          { derive: "years", as: "time / 365.25" },
          { derive: "old", as: "age > median(age) & sex != 'male'" },
          {
            derive: "third",
            as: "cut(age, quantile(age, c(0, 0.3, 0.7, 1)), include.lowest = TRUE)",
          },
          { recode: "etype", to: { 1: null } },
          { complete: ["etype"] },
          { split: "years", event: "status", at: [1, 3], into: "period", id: "person" },
        ],
      },
    ],
  ]).map((study) => ({ ...study, joined: { "recurrences.csv": recurrences() } })),
  ...on("pasted", "gee", [
    [
      "value ~ visit + sex",
      {
        cluster: "row",
        steps: [
          { long: { value: ["x", "z"] }, time: "visit", times: ["second", "first"], id: "row" },
        ],
      },
    ],
  ]),
];

/** Names and labels that would be code, if they were ever written as they stand. */
export const ODD = [
  'a"b',
  "`x'",
  "$S_DATE",
  "it's // /* y",
  "back\\",
  '"); stop("ran',
  "if",
  "1 é ✓ 😀",
  "a name far too long for Stata to take as it is",
  "a name far too long for Stata to take as it is, too",
  "two\nlines",
];

export function oddStudy() {
  const cell = (text) => `"${text.replaceAll('"', '""')}"`;
  const names = ODD.map((name) => name.replace("\n", " "));
  const rows = Array.from({ length: 330 }, (_, i) => [
    cell(ODD[i % ODD.length]),
    ...ODD.slice(1).map((_, k) => (Math.sin((i + 1) ** 2 * (k + 1)) * 10).toFixed(2)),
    1 + ((i * i + (i >> 2)) % 4),
  ]);
  const text = [[...ODD.map(cell), "y"], ...rows].map((row) => row.join(",")).join("\n");
  const name = (one) => `\`${one.replace(/[`\\]/g, "\\$&")}\``;
  const quoted = (one) => `"${one.replace(/["\\]/g, "\\$&")}"`;
  return {
    name: "odd names",
    file: new File([text], "odd.csv"),
    steps: [
      { recode: names[0], to: { if: "`else' $x" } },
      { label: names[1], as: ODD.join(" ") },
      {
        derive: "new\n`name",
        as: `${name(names[0])} %in% c(${ODD.slice(0, 6).map(quoted)}) & ${name(names[2])} > 0`,
      },
    ],
    spec: { model: "ordinal", formula: `y ~ ${[...names, "new\n`name"].map(name).join(" + ")}` },
    expects: "same",
  };
}

function messyText() {
  const rows = Array.from({ length: 80 }, (_, i) => {
    const dose = i % 11 === 0 ? "-99" : `1.${String(100 + ((i * 37) % 400))},5`;
    const seen = `${1 + ((i * 7) % 28)}/${1 + (i % 12)}/2020`;
    return `;${dose};${(i * 13) % 50}%;;${seen};${["Zürich", " Oslo", "n/a", "Bern"][(i * i + (i >> 3)) % 4]};${i % 3 ? "TRUE" : "False"};${1 + ((i * i + (i >> 1)) % 3)}`;
  });
  rows.splice(20, 0, "");
  return ["A title", "", ";dose;share;;seen;city;dead;y", ...rows].join("\r\n");
}

const messy = {
  name: "a messy file",
  file: new File([Buffer.from(messyText(), "latin1")], "messy.csv"),
  reading: { missing: [-99] },
  spec: {
    model: "ordinal",
    formula: 'y ~ dose + share + I(seen - as.Date("2020-06-01")) + city + I(dead == TRUE)',
  },
  expects: "same",
};

/** `folder` holds the veterans' trial as R's haven writes it, with labels, and as a workbook. */
export function casesWith(folder) {
  const spec = {
    model: "cox",
    formula: "Surv(time, dead) ~ karno + I(cell == 2) + I(cell > 2) + arm",
    subset: 'cell != "large" | karno > 30',
  };
  const labelled = ["dta", "sav"].map((kind) => ({
    name: kind,
    file: fileAt(`${folder}/trial.${kind}`),
    spec,
    expects: "same",
  }));
  const workbook = {
    name: "xlsx",
    file: fileAt(`${folder}/trial.xlsx`),
    spec: { model: "cox", formula: `${time} ~ karno + celltype` },
    expects: "same",
  };
  return [...examples, ...models, ...steps, oddStudy(), messy, ...labelled, workbook];
}
