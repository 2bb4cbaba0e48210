import type { CallOptions, PredictorSummary, StepReport } from "ogive";
import { cellText, columnOf, isMissing } from "../data/columns.js";
import { type Box, type FlowStage, flowPlot } from "../plots/flow.js";
import type { Outline } from "../reading/outline.js";
import { columnName } from "../reading/titles.js";
import { count, listed } from "../text/format.js";
import type { Content, GridRow, Subject } from "./exhibit.js";
import { groupsOf } from "./groups.js";
import { countRows, type RowTest, rowsOf, unitOf } from "./rows.js";

/** A count of rows, and from the prepared table onwards that of each arm. */
interface Tally {
  label: string;
  total: number;
  byArm?: number[];
}

/** Rows that go or come, with the reasons. Then those that are left, with what else there is to count in them. */
interface Stage {
  change: Tally[];
  left: Tally[];
}

function changesBy({ step, removed, added, undecided = 0 }: StepReport): Tally[] {
  const excluded = (...reasons: [string, number][]) =>
    [["Excluded", removed] as const, ...reasons]
      .filter(([, total]) => total > 0)
      .map(([label, total]) => ({ label, total }));
  if ("keep" in step)
    return excluded(
      [`Did not meet ${step.keep}`, removed - undecided],
      [`Unknown whether ${step.keep}`, undecided],
    );
  if ("complete" in step)
    return excluded([`Missing a value among ${listed(step.complete)}`, removed]);
  const how =
    "join" in step
      ? `joining ${step.join}`
      : "long" in step
        ? `a row for each ${step.time}`
        : "splitting follow-up";
  return [
    ...excluded(["join" in step ? `No match in ${step.join}` : `In ${how}`, removed]),
    ...(added > 0 ? [{ label: `Added by ${how}`, total: added }] : []),
  ];
}

async function stagesOf(subject: Subject<Outline>, arm?: PredictorSummary, call?: CallOptions) {
  const { fit, table } = subject;
  const rows = await rowsOf(subject, call);
  // A term such as log(x) can lose rows that no gap in a column accounts for.
  const isKnown = rows.used === fit.rows.used;
  const groups = arm && isKnown ? groupsOf(subject, arm) : undefined;
  const arms = groups?.labels ?? [];
  const tally = (label: string, test: RowTest, measure = countRows): Tally => ({
    label,
    total: measure(table, test),
    byArm: arms.map((_, i) => measure(table, (row) => groups?.of(row) === i && test(row))),
  });

  const reports = table.steps?.filter(({ removed, added }) => removed + added > 0) ?? [];
  const start = {
    label: "Rows in the file",
    total: table.steps?.[0]?.rowsBefore ?? table.rowCount,
  };
  const stages: Stage[] = [
    { change: [], left: [start] },
    ...reports.map((report) => ({
      change: changesBy(report),
      left: [{ label: report.added > 0 ? "Rows" : "Rows kept", total: report.rowCount }],
    })),
  ];
  const exclude = (reason: string, total: number, left: Tally) => {
    const change = ["Excluded", reason].map((label) => ({ label, total }));
    if (total > 0) stages.push({ change, left: [left] });
  };
  const inSubset = { label: "Rows in the subset", total: rows.inSubset };
  exclude(`Did not meet ${fit.spec.subset}`, table.rowCount - rows.inSubset, inSubset);

  const hasArm = (row: number) => rows.isInSubset(row) && (groups?.of(row) ?? 0) >= 0;
  const placed = tally("Rows in a group", hasArm);
  const armName = columnName(arm?.name ?? "", fit);
  exclude(`In no group of ${armName} that was analysed`, rows.inSubset - placed.total, placed);
  const last = stages.at(-1)?.left[0];
  if (last) last.byArm = placed.byArm;

  if (!isKnown) {
    const left = { label: "Analysed", total: fit.rows.used };
    exclude("A term of the model had no value", rows.inSubset - left.total, left);
    return { stages, arms };
  }
  const isLost = (row: number) => hasArm(row) && !rows.isUsed(row);
  const reasons = rows.gaps.map(({ columns, isZeroWeight, has }) => {
    const names = listed(columns.map((name) => columnName(name, fit)));
    return tally(
      isZeroWeight ? `Zero ${names}` : `Missing ${names}`,
      (row) => isLost(row) && has(row),
    );
  });
  const left = [tally("Analysed", rows.isUsed)];
  const unit = unitOf(subject);
  if (unit)
    left.push(
      tally(`Distinct values of ${columnName(unit.name, fit)}`, rows.isUsed, (_, test) => {
        const seen = new Set<string>();
        for (let row = 0; row < table.rowCount; row++)
          if (test(row) && !isMissing(unit, row)) seen.add(cellText(unit, row));
        return seen.size;
      }),
    );
  const weights = columnOf(table, fit.spec.weights);
  if (weights?.type === "number")
    left.push(
      tally("Observations that they count", rows.isUsed, (_, test) =>
        weights.values.reduce((sum, weight, row) => (test(row) ? sum + weight : sum), 0),
      ),
    );
  const change = [tally("Excluded", isLost), ...reasons].filter(({ total }) => total > 0);
  return { stages: [...stages, { change, left }], arms };
}

const boxOf = ([first, ...details]: Tally[], arm?: number): Box => {
  const text = ({ total, byArm }: Tally) => count(arm === undefined ? total : (byArm?.[arm] ?? 0));
  if (!first) return [];
  const shown = details.filter((one) => text(one) !== "0");
  return [
    `${first.label} (n\u00a0=\u00a0${text(first)})`,
    ...shown.map((one) => `${one.label}:\u00a0${text(one)}`),
  ];
};

function flowOf(stages: Stage[], arms: string[], armName: string) {
  const asStage = ({ change, left }: Stage): FlowStage => ({
    aside: change.length > 0 ? boxOf(change) : undefined,
    box: boxOf(left),
  });
  const [before, end] = stages.slice(-2);
  if (arms.length === 0 || !before || !end) return { trunk: stages.map(asStage), arms: [] };
  return {
    trunk: stages.slice(0, -1).map(asStage),
    arms: arms.map((level, i) => [
      boxOf(
        before.left.map((one) => ({ ...one, label: `${armName}: ${level}` })),
        i,
      ),
      ...(end.change.length > 0 ? [boxOf(end.change, i)] : []),
      boxOf(end.left, i),
    ]),
  };
}

export async function flowContent(
  kind: "figure" | "table",
  subject: Subject<Outline>,
  arm?: PredictorSummary,
  call?: CallOptions,
): Promise<Content> {
  const { fit } = subject;
  const { stages, arms } = await stagesOf(subject, arm, call);
  const armName = columnName(arm?.name ?? "", fit);
  const [lost, ...reasons] = stages.at(-1)?.change ?? [];
  const caption = [
    `The rows that were kept and dropped on the way from the file to the analysis${arms.length > 0 ? `, by ${armName}` : ""}.`,
    reasons.reduce((sum, { total }) => sum + total, 0) > (lost?.total ?? 0) &&
      "A row can lack more than one value.",
    fit.spec.survey?.weights && "The counts are not weighted.",
    (fit.spec.missing ?? "drop") !== "drop" && "Rows with a missing predictor were kept.",
  ]
    .filter(Boolean)
    .join(" ");
  const lines = stages
    .flatMap(({ change, left }) => [change, left])
    .flatMap((tallies) =>
      tallies.map((one, i) => ({ ...one, isDetail: i > 0 && !one.label.startsWith("Added") })),
    );
  const numbers = [
    ["stage", "all", ...arms],
    ...lines.map(({ label, total, byArm }) => [label, total, ...arms.map((_, i) => byArm?.[i])]),
  ];
  if (kind === "figure")
    return { caption, numbers, plot: (look) => flowPlot(flowOf(stages, arms, armName), look) };
  const rows = lines.map(({ label, total, byArm, isDetail }): GridRow => {
    const cells = [label, count(total), ...arms.map((_, i) => (byArm ? count(byArm[i] ?? 0) : ""))];
    return isDetail ? { cells, kind: "nested" } : { cells };
  });
  return { caption, numbers, grid: { head: ["Rows", "All", ...arms], rows } };
}
