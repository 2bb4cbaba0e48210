// The exhibits that describe the data, and need no fit. What builds them is fetched when it is wanted.
import { statusIn } from "../model/competing.js";
import { hasEntry, hasIntervals, hasSeveralOutcomes } from "../model/traits.js";
import { categoriesOf } from "../reading/outcome.js";
import type { Outline } from "../reading/outline.js";
import { columnName } from "../reading/titles.js";
import { armControl, armIn, levelCount } from "./arms.js";
import { severalIn, writeSeveral } from "./controls.js";
import type { Control, Exhibit, Picks, Subject } from "./exhibit.js";
import { optionalIn } from "./rows.js";

const MOST_ARMS = 4;
const MOST_CATEGORIES = 12;

const armsOfFlow = (subject: Subject<Outline>) =>
  subject.fit.predictors.filter(
    (one) => levelCount(subject, one) <= MOST_ARMS && !optionalIn(subject.fit).includes(one.name),
  );

const flowAs = (kind: Exhibit["kind"]) =>
  ({
    kind,
    step: "describe",
    controls: (subject, picks) => armControl(subject, picks, armsOfFlow(subject)),
    async build(subject, picks, call) {
      const { flowContent } = await import("./flow-content.js");
      return flowContent(kind, subject, armIn(subject, picks, armsOfFlow(subject)), call);
    },
  }) satisfies Partial<Exhibit<Outline>>;

const changesRows = ({ fit, table }: Subject<Outline>) =>
  fit.rows.used < fit.rows.given ||
  Boolean(table.steps?.some(({ removed, added }) => removed + added > 0));

export const flow: Exhibit<Outline> = {
  ...flowAs("figure"),
  id: "flow",
  title: "Flow of rows",
  applies: changesRows,
};

/** Where no row is lost, there is little to see. */
export const idleFlow: Exhibit<Outline> = {
  ...flow,
  folded: true,
  asks: "Every row of the file is analysed",
  applies: (subject) => !changesRows(subject),
};

export const flowTable: Exhibit<Outline> = {
  ...flowAs("table"),
  id: "flow-table",
  title: "Rows kept and dropped",
  asks: "The flow of rows, as a table",
  folded: true,
};

const MARKS = {
  bands: "Bands",
  censoring: "Censoring",
  medians: "Medians",
  test: "Test",
  risk: "Numbers at risk",
};
export type Mark = keyof typeof MARKS;

/** Many bands hide each other. Start-stop rows end where nobody was censored. */
function marksIn(subject: Subject<Outline>, picks: Picks): Mark[] {
  const { spec } = subject.fit;
  if (hasIntervals(spec)) return [];
  const arm = armIn(subject, picks);
  const usual = {
    bands: !arm || levelCount(subject, arm) <= 2,
    censoring: !hasEntry(spec),
    medians: true,
    test: true,
    risk: true,
  };
  const ticked = severalIn(picks.marks);
  return (Object.keys(MARKS) as Mark[]).filter((mark) => ticked?.includes(mark) ?? usual[mark]);
}

/** What the curves can show, with the default first. */
function quantitiesOf({ spec }: Outline) {
  if (!spec.competing)
    return [
      { value: "survival", label: "Survival" },
      { value: "risk", label: "Risk of the event" },
    ];
  const canSwap = statusIn(spec.formula).value !== undefined;
  return [
    { value: "risk", label: "The event" },
    ...(canSwap ? [{ value: "competing", label: "Competing events" }] : []),
  ];
}

function quantityIn(fit: Outline, picks: Picks): string {
  const all = quantitiesOf(fit).map(({ value }) => value);
  return all.find((value) => value === picks.quantity) ?? all[0] ?? "";
}

export const observedCurvesFigure: Exhibit<Outline> = {
  id: "kaplan-meier",
  kind: "figure",
  step: "describe",
  title: "Kaplan-Meier curves",
  titleFor: ({ spec }) =>
    spec.competing ? "Cumulative incidence" : hasIntervals(spec) ? "Turnbull curves" : undefined,
  readsLimits: true,
  controls(subject, picks) {
    const { fit } = subject;
    const choices = quantitiesOf(fit);
    const minor = "Marks";
    const marks: Control[] = [
      {
        key: "marks",
        kind: "several",
        label: "Draw",
        value: writeSeveral(marksIn(subject, picks)),
        choices: Object.entries(MARKS).map(([value, label]) => ({ value, label })),
        minor,
      },
      {
        key: "times",
        kind: "numbers",
        label: "Count those at risk at",
        value: picks.times ?? "",
        placeholder: "Round times",
        minor,
      },
    ];
    return [
      ...armControl(subject, picks),
      ...(choices.length > 1
        ? [{ key: "quantity", label: "Show", value: quantityIn(fit, picks), choices }]
        : []),
      ...(hasIntervals(fit.spec) ? [] : marks),
    ];
  },
  async build(subject, picks, call) {
    const { observedCurvesContent } = await import("./observed-curves-content.js");
    const [arm, marks] = [armIn(subject, picks), marksIn(subject, picks)];
    const quantity = quantityIn(subject.fit, picks);
    return observedCurvesContent(subject, { arm, marks, quantity }, picks, call);
  },
};

const othersThanArm = (subject: Subject<Outline>, picks: Picks) => {
  const arm = armIn(subject, picks);
  return arm ? subject.fit.predictors.filter((one) => one !== arm) : [];
};

export const observedOutcomes: Exhibit<Outline> = {
  id: "outcomes",
  kind: "figure",
  step: "describe",
  title: "Observed outcomes",
  applies({ fit }) {
    const size = categoriesOf(fit).length;
    const isPlain = !hasIntervals(fit.spec) && !hasSeveralOutcomes(fit.spec);
    return isPlain && size > 1 && size <= MOST_CATEGORIES;
  },
  controls(subject, picks) {
    const others = othersThanArm(subject, picks).map(({ name }) => name);
    const choices = [
      { value: "", label: "Nothing else" },
      ...others.map((value) => ({ value, label: columnName(value, subject.fit) })),
    ];
    const value = others.find((name) => name === picks.within) ?? "";
    return [
      ...armControl(subject, picks),
      ...(others.length > 0 ? [{ key: "within", label: "Within", value, choices }] : []),
    ];
  },
  async build(subject, picks, call) {
    const { outcomesContent } = await import("./outcomes-content.js");
    const within = othersThanArm(subject, picks).find(({ name }) => name === picks.within);
    return outcomesContent(subject, armIn(subject, picks), within, call);
  },
};
