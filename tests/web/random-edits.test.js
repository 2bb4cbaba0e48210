// A seeded walk over every control of the form, as a user who keeps changing their mind.
import { allowed, fit } from "ogive";
import { expect, test } from "vitest";
import { tally } from "../../web/data/columns.ts";
import { editDraft, setColumnReading, setDraft } from "../../web/document/analysis.ts";
import { termsIn } from "../../web/document/draft.ts";
import * as edits from "../../web/document/draft-edits.ts";
import { factorColumns, factorLevels, orderingOf } from "../../web/document/levels.ts";
import { choicesOf, offered, termsOffered } from "../../web/document/offers.ts";
import { readSaved, writeSaved } from "../../web/document/saved.ts";
import { familyOf, QUESTIONS } from "../../web/families/index.ts";
import { TERM_KEYS } from "../../web/model/columns-used.ts";
import { columnsIn, splitFormula, unfinished } from "../../web/model/formula.ts";
import { formIn, hasPredictor, isRandom, termsOf } from "../../web/model/predictors.ts";
import { readResponse } from "../../web/model/response.ts";
import { settingOf } from "../../web/model/spec.ts";
import { seededRandom } from "../support/random.js";
import { sessionWith } from "./support.js";

/** Few rows, with a column for every role. */
function studyFile() {
  const { uniform } = seededRandom(7);
  const pick = (...values) => values[Math.floor(uniform() * values.length)];
  const rows = Array.from({ length: 72 }, (_, i) => {
    const time = 1 + Math.floor(6 * uniform());
    const grade = pick("mild", "moderate", "severe");
    const numbers = [time, time + pick(0, 1, 2), pick(0, 0.5), pick(0, 1, 1), pick(1, 2, 3)];
    const dose = i % 17 === 3 ? "" : (1 + 3 * uniform()).toFixed(2);
    return [
      grade,
      ...numbers,
      pick("a", "b", "c"),
      dose,
      pick(0, 1),
      Math.floor(i / 3),
      (i % 3) + 1,
      pick(1, 2),
    ].join();
  });
  return new File(
    [["grade,time,until,entry,dead,score,arm,dose,old,id,visit,n", ...rows].join("\n")],
    "study.csv",
  );
}

const FOR_ROLE = {
  ordered: ["grade", "score"],
  nominal: ["grade", "arm"],
  any: ["score"],
  number: ["time"],
  status: ["dead"],
  time: ["time"],
  "Entry time": ["entry"],
  "Second outcome": ["time"],
  "Lowest possible": ["score"],
  "First seen with it (empty if never)": ["until"],
  "At most (empty if unknown)": ["until"],
};
const PREDICTORS = ["arm", "dose", "old"];
const FOR_KEY = {
  weights: "n",
  time: "visit",
  breaks: 2,
  "quadrature.points": 2,
  seed: 3,
  maxIterations: 2,
  tolerance: 1e-3,
};

/** By control, each thing that it can do now. `touches` names the choices that it is meant to change. */
function movesOf({ analysis: { draft }, form, ruling, dataset: { table } }, whole) {
  const { spec } = form;
  const can = ruling.abilities[spec.model];
  const move = (edit, ...touches) => ({ edit: editDraft(edit), touches });
  if (unfinished(draft.formula))
    return [[move(edits.typeFormula(whole))], [move(edits.tickPredictor("arm", true))]];
  const { shapes } = familyOf(spec);
  const response = readResponse(spec.formula, shapes);
  const ordering = orderingOf(draft, spec, table);
  const ways = [
    "robust",
    ...(can.randomEffects ? ["random"] : []),
    ...(can.serial ? ["serial", "both"] : []),
  ];
  const filled = (shape) => shape.roles.map((role) => FOR_ROLE[role.label] ?? FOR_ROLE[role.kind]);
  const outcomes = [0, -1].map((at) =>
    move(
      edits.setResponse(
        { shape: response.shape, args: filled(response.shape).map((names) => names.at(at)) },
        can,
      ),
    ),
  );
  const confirm = ordering
    ? [
        move(
          edits.setOrder(ordering.column, ordering.order.toReversed()),
          `order ${ordering.column}`,
        ),
      ]
    : [];
  const urgent = /Choose a column for “(?!Time step|Order)/.test(form.obstacle)
    ? outcomes
    : ordering?.isSettled === false
      ? confirm
      : [];
  const options = offered(form, ruling).map((option) => {
    const { key, kind } = option;
    const set = (value) => move(edits.choose(key, value), key);
    if (kind === "choice") return choicesOf(option, form, ruling).map(({ value }) => set(value));
    if (kind !== "terms") return [set(FOR_KEY[key]), set(FOR_KEY[key]), set(undefined)];
    if (option.switched && !(key in form.settings)) return [set("~ 1")];
    const toggle = (term) =>
      move(
        edits.toggleTerm(key, term, !termsIn(form.settings[key]).includes(term)),
        `${key} ${term}`,
      );
    return termsOffered(option, form).map(toggle);
  });
  const controls = [
    QUESTIONS.map((question) => ({
      edit: setDraft(edits.answer(question, ruling.abilities)(draft)),
      touches: ["?"],
    })),
    QUESTIONS.find(({ id }) => id === draft.question).families.map(({ model }) =>
      move(edits.switchModel(model, ruling.abilities[model])),
    ),
    shapes.map((shape) => move(edits.setShape(shape, can))),
    outcomes,
    confirm,
    PREDICTORS.filter((name) => !response.args.includes(name)).map((name) =>
      move(edits.tickPredictor(name, !hasPredictor(spec, name)), `column ${name}`),
    ),
    PREDICTORS.filter((name) => formIn(spec, name)).flatMap((name) =>
      [
        "linear",
        ...({ dose: ["log"], old: ["factor"] }[name] ?? []),
        ...(can.strata && name !== "dose" ? ["strata"] : []),
      ].map((how) => move(edits.enterAs(name, how), `column ${name}`)),
    ),
    factorColumns(draft, spec, table).flatMap((column) =>
      factorLevels(draft, column).all.map((level) =>
        move(edits.setReference(column.name, [level]), `reference ${column.name}`),
      ),
    ),
    [undefined, ...ways.map((way) => ({ column: "id", way }))].map((grouping) =>
      move(edits.setGrouping(spec, grouping), "grouping", "cluster", "serial"),
    ),
    [move(edits.typeFormula(`${draft.formula} + log(`))],
    [
      ["grade", "moderate"],
      ["arm", "c"],
    ].flatMap(([name, label]) =>
      [[label], undefined].map((marks) => ({
        edit: setColumnReading("missingByColumn", name, marks),
        touches: [],
      })),
    ),
  ];
  return [...controls, ...options, ...Array(20).fill(urgent)].filter((moves) => moves.length > 0);
}

/** All that the user has chosen, each with a test of whether the spec has it or the form says that it has not. */
function choicesIn(draft) {
  const said = (form, key, text = "") =>
    form.aside.some((one) => one.key === key && one.label.includes(text) && one.reason);
  const settings = Object.entries(draft.settings).flatMap(([key, value]) => {
    if (value === "?" || (key === "cluster" && draft.clusterStandsIn)) return [];
    if (TERM_KEYS.includes(key))
      return termsIn(value).map((term) => ({
        names: [key, `${key} ${term}`, `column ${columnsIn(term)[0]}`],
        holds: ({ form }) =>
          termsIn(settingOf(form.spec, key)).includes(term) || said(form, key, term),
      }));
    const path = key === "frailty" ? "random.distribution" : key;
    return {
      names: [key],
      holds: ({ form }) =>
        JSON.stringify(settingOf(form.spec, path)) === JSON.stringify(value) || said(form, key),
    };
  });
  const terms = [...termsOf(draft), ...draft.shelved]
    .filter((term) => !/\?|\($/.test(term))
    .map((term) => ({
      names: [isRandom(term) ? "grouping" : `column ${columnsIn(term)[0]}`],
      holds: ({ form }) => termsOf(form.spec).includes(term) || said(form, "formula", term),
    }));
  const orders = Object.entries(draft.orders).map(([name, order]) => ({
    names: [`order ${name}`],
    holds({ form: { spec, obstacle }, dataset }) {
      if (spec.model !== "ordinal" || splitFormula(spec.formula).response !== name || obstacle)
        return true;
      const present = tally(dataset.table.columns.find((one) => one.name === name)).map(
        ({ label }) => label,
      );
      return String(spec.levels[name]) === String(order.filter((label) => present.includes(label)));
    },
  }));
  const references = Object.entries(draft.references).map(([name, [level]]) => ({
    names: [`reference ${name}`],
    holds: ({ form }) =>
      !termsOf(form.spec).includes(name === "old" ? "factor(old)" : name) ||
      form.spec.levels?.[name]?.[0] === level ||
      said(form, "levels", level),
  }));
  return [...settings, ...terms, ...orders, ...references];
}

const deepFrozen = (value) => {
  if (typeof value === "object" && value !== null && !(value instanceof File))
    Object.values(Object.freeze(value)).forEach(deepFrozen);
  return value;
};

const STARTS = [
  { model: "ordinal", formula: "score ~ arm + dose" },
  { model: "multinomial", formula: "grade ~ old" },
  { model: "survival", formula: "Surv(time, dead) ~ dose + old" },
  { model: "cox", formula: "Surv(entry, time, dead) ~ old + strata(arm)" },
  { model: "censored", formula: "Interval(time, until) ~ dose" },
  { model: "gee", formula: "score ~ arm", cluster: "id" },
];
const STEPS = 60;

test.each(STARTS.map((spec, i) => [i + 1, spec]))(
  "seed %i: no choice vanishes without a word, and the engine takes what the form builds",
  async (seed, start) => {
    const user = await sessionWith(studyFile(), start);
    const { session } = user;
    const random = seededRandom(seed);
    const first = session.state;
    const refusals = new Set();
    let whole = start.formula;
    let fitted = 0;
    for (let step = 0; step < STEPS; step++) {
      const { draft } = deepFrozen(session.state.analysis);
      if (!unfinished(draft.formula)) whole = draft.formula;
      const { edit, touches } = random.shuffle(random.shuffle(movesOf(session.state, whole))[0])[0];
      const state = await user.edit(edit);
      const { spec, obstacle } = state.form;
      const context = `step ${step}: ${JSON.stringify(draft)} became ${JSON.stringify(state.analysis.draft)}`;
      expect(state.failure, context).toBeUndefined();
      const vanished = choicesIn({ ...draft, formula: whole }).filter(
        ({ names, holds }) => !names.some((name) => touches.includes(name)) && !holds(state),
      );
      expect(
        vanished.map(({ names }) => names),
        context,
      ).toEqual([]);
      if (obstacle) continue;
      expect((await allowed(spec)).conflicts, context).toEqual([]);
      fitted++;
      const brief = { maxIterations: 1, ...(spec.missing === "impute" && { imputations: 2 }) };
      await fit(state.dataset.table, { ...spec, ...brief }).catch((error) => {
        // The form cannot know that these particular values do not suit a model.
        if (!["bad-value", "no-variation"].includes(error.code))
          refusals.add(`${error.message} ${JSON.stringify(spec)}`);
      });
    }
    expect([...refusals]).toEqual([]);
    expect(fitted).toBeGreaterThan(STEPS / 4);

    const last = session.state;
    const { file: _, ...reopened } = await readSaved(await writeSaved(last.analysis));
    expect({ ...reopened, file: last.analysis.file }).toEqual(last.analysis);
    const changes = last.opened.history.past.length - first.opened.history.past.length;
    for (let i = 0; i < changes; i++) session.undo();
    expect((await user.edit()).form.spec).toEqual(first.form.spec);
    for (let i = 0; i < changes; i++) session.redo();
    expect(session.state.analysis).toBe(last.analysis);
  },
);
