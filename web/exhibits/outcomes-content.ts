import { type CallOptions, describe, type PredictorSummary } from "ogive";
import { stacksPlot } from "../plots/stacks.js";
import { categoriesOf, outcomeOf, responseOf } from "../reading/outcome.js";
import type { Outline } from "../reading/outline.js";
import { columnName, groupName } from "../reading/titles.js";
import { capitalised, count } from "../text/format.js";
import type { Content, Subject } from "./exhibit.js";
import { groupColumn, groupsOf } from "./groups.js";

/** The share of each category in each arm, and with `within` in each arm at each of its values. */
export async function outcomesContent(
  subject: Subject<Outline>,
  arm?: PredictorSummary,
  within?: PredictorSummary,
  call?: CallOptions,
): Promise<Content> {
  const { fit, table } = subject;
  const [inner, outer] = [groupsOf(subject, arm), groupsOf(subject, within)];
  const labels = outer.labels.flatMap((at) =>
    inner.labels.map((level) => (within ? `${groupName(at, within.name, fit)}, ${level}` : level)),
  );
  const of = (row: number) => {
    const [i, j] = [inner.of(row), outer.of(row)];
    return i < 0 || j < 0 ? -1 : j * inner.labels.length + i;
  };
  const column = groupColumn(subject, { labels, of });
  const { weights, subset, survey } = fit.spec;
  const found = await describe(
    { ...table, columns: [...table.columns, column] },
    {
      variables: [`factor(${responseOf(fit)})`],
      by: column.name,
      weights,
      subset,
      survey,
      level: fit.level,
    },
    call,
  );
  const [outcome] = found.variables;
  if (outcome?.type !== "factor") throw new Error("The outcome has no categories to count.");
  const order = categoriesOf(fit).map((one) => String(one).toLowerCase());
  const rank = ({ name }: { name: string }) => order.indexOf(name.toLowerCase());
  const categories = outcome.levels
    .map((name, at) => ({ name, at }))
    .sort((a, b) => rank(a) - rank(b));
  const all = labels.flatMap((label, i) => {
    const summary = outcome.groups[found.groups.findIndex((group) => group.label === `g${i}`)];
    return summary && summary.count > 0 ? [{ label, ...summary }] : [];
  });
  // A bar of one observation would give away a row.
  const bars = all.filter((bar) => bar.count > 1);

  const name = outcomeOf(fit);
  const armName = arm ? columnName(arm.name, fit) : "";
  const figure = {
    labels: bars.map(
      (bar) => `${bar.label}${bars.length > 6 ? ", " : "\n"}n = ${count(bar.count)}`,
    ),
    series: categories.map(({ name, at }) => ({
      name,
      shares: bars.map(({ proportions }) => 100 * (proportions[at]?.estimate ?? 0)),
    })),
    xTitle: capitalised(`${survey?.weights ? "weighted " : ""}percentage`),
    yTitle: armName,
    legendTitle: name,
    ordered: fit.spec.model !== "multinomial",
  };
  const caption = [
    `The percentage in each category of ${name}${arm ? `, by ${armName}` : ""}, adjusted for nothing.`,
    survey?.weights && "The percentages are weighted, and n counts rows.",
    bars.length < all.length && "A group of one is not shown.",
    inner.limit ?? outer.limit,
  ];
  return {
    caption: caption.filter(Boolean).join(" "),
    numbers: [
      ["group", "category", "count", "proportion", "low", "high"],
      ...bars.flatMap(({ label, counts, proportions }) =>
        categories.map(({ name, at }) => {
          const { estimate, low, high } = proportions[at] ?? {};
          return [label, name, counts[at], estimate, low, high];
        }),
      ),
    ],
    plot: (look) => stacksPlot(figure, look),
  };
}
