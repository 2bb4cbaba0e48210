import type { Data, Layout, LayoutAxis } from "plotly.js";
import { count } from "../text/format.js";
import {
  axis,
  colourOf,
  dashOf,
  frame,
  isNarrow,
  type Look,
  type Plot,
  paletteOf,
  plain,
  roomFor,
  symbolOf,
} from "./look.js";
import { logTicks } from "./ticks.js";

type Values = (number | null)[];

export interface Curve {
  name: string;
  /** Curves of one group share a colour, a line style and a place in the legend. */
  group: number;
  x: number[];
  y: Values;
  low?: Values;
  high?: Values;
  step?: boolean;
  points?: boolean;
  /** Drawn thin, beneath the fitted curves. */
  observed?: boolean;
  /** Ticks on the line, as for censoring. */
  marks?: { x: number; y: number }[];
}

export interface Curves {
  curves: Curve[];
  xTitle: string;
  yTitle: string;
  legendTitle?: string;
  ordered?: boolean;
  isProbability?: boolean;
  /** The curves rise from zero. */
  isRising?: boolean;
  /** A line of text, such as a test. */
  note?: { text: string; corner: keyof typeof CORNERS };
  /** Where curves cross one half. */
  medians?: number[];
  xTicks?: number[];
  xLabels?: string[];
  logX?: boolean;
  logY?: boolean;
  /** The height of a dotted line that marks no effect. */
  neutral?: number;
  /** A table under the time axis: a row for each group and a column for each time. */
  atRisk?: { times: number[]; rows: { name: string; counts: number[] }[] };
}

const CORNERS = {
  "top left": { x: 0.02, xanchor: "left", y: 0.96, yanchor: "top" },
  "top right": { x: 0.99, xanchor: "right", y: 0.96, yanchor: "top" },
  "bottom left": { x: 0.02, xanchor: "left", y: 0.04, yanchor: "bottom" },
} as const;

const ROW_HEIGHT = 18;
const AXIS_HEIGHT = 52;

function riskTable({ times, rows }: NonNullable<Curves["atRisk"]>, look: Look, ordered?: boolean) {
  const most = isNarrow(look) ? 11 : 22;
  const size = isNarrow(look) ? 10 : 12;
  const longest = Math.max(4, ...rows.map(({ name }) => roomFor(name, most)));
  const indent =
    12 + 0.3 * size * Math.max(...rows.map(({ counts }) => count(counts[0] ?? 0).length));
  const line = (index: number) =>
    ({
      yref: "paper",
      y: 0,
      yanchor: "top",
      yshift: -AXIS_HEIGHT - ROW_HEIGHT * index,
      showarrow: false,
      font: { size },
    }) as const;
  const label = { xref: "paper", x: 0, xanchor: "right", xshift: -indent } as const;
  const annotations: Layout["annotations"] = [
    { ...line(0), ...label, text: "<b>At risk</b>" },
    ...rows.flatMap(({ name, counts }, i) => [
      {
        ...line(i + 1),
        ...label,
        text: `${plain(name, most)} <span style="color:${colourOf(look, i, rows.length, ordered)}">■</span>`,
      },
      ...times.map((x, j) => ({
        ...line(i + 1),
        x,
        xanchor: "center" as const,
        text: count(counts[j] ?? 0),
      })),
    ]),
  ];
  const bottom = AXIS_HEIGHT + ROW_HEIGHT * (rows.length + 1) + 8;
  return { annotations, bottom, left: indent + 18 + size * longest };
}

function logAxis(values: Values): Partial<LayoutAxis> {
  const logs = values.map((value) => Math.log10(value ?? 0)).filter(Number.isFinite);
  const tickvals = logTicks(Math.min(...logs), Math.max(...logs), 8);
  return { type: "log", tickvals, ticktext: tickvals.map(String) };
}

const medianGuides = (medians: number[], look: Look): Data => ({
  type: "scatter",
  mode: "lines",
  x: [0, Math.max(...medians), ...medians.flatMap((median) => [null, median, median])],
  y: [0.5, 0.5, ...medians.flatMap(() => [null, 0.5, 0])],
  line: { color: paletteOf(look).faint, width: 0.75, dash: "dot" },
  hoverinfo: "skip",
  showlegend: false,
});

export function curvesPlot(figure: Curves, look: Look): Plot {
  const { curves, ordered, atRisk } = figure;
  const groups = 1 + Math.max(0, ...curves.map((curve) => curve.group));
  const colour = (curve: Curve, alpha = 1) => colourOf(look, curve.group, groups, ordered, alpha);
  const shape = (curve: Curve) => (curve.step ? "hv" : "linear");

  const bands = curves.flatMap((curve): Data[] => {
    if (!curve.low || !curve.high) return [];
    const edge = {
      type: "scatter",
      mode: "lines",
      x: curve.x,
      line: { width: 0, shape: shape(curve) },
      hoverinfo: "skip",
      showlegend: false,
    } as const;
    return [
      { ...edge, y: curve.low },
      { ...edge, y: curve.high, fill: "tonexty", fillcolor: colour(curve, 0.14) },
    ];
  });
  const lines = curves.map(
    (curve): Data => ({
      type: "scatter",
      mode: curve.points ? "lines+markers" : "lines",
      name: plain(curve.name, 40),
      x: curve.x,
      y: curve.y,
      line: {
        color: colour(curve, curve.observed ? 0.7 : 1),
        width: curve.observed ? 1 : 2.25,
        shape: shape(curve),
        dash: dashOf(curve.group),
      },
      marker: { symbol: symbolOf(curve.group), size: 7 },
      showlegend: groups > 1 && !curve.observed,
      hovertemplate: "%{fullData.name}<br>%{x:.4~g}: %{y:.4~g}<extra></extra>",
    }),
  );
  const ticks = curves.flatMap((curve): Data[] => {
    if (!curve.marks?.length) return [];
    const color = colour(curve);
    const [x, y] = [curve.marks.map((one) => one.x), curve.marks.map((one) => one.y)];
    const marker = { symbol: "line-ns", size: 8, color, line: { color, width: 1.25 } };
    return [
      { type: "scatter", mode: "markers", x, y, marker, hoverinfo: "skip", showlegend: false },
    ];
  });

  const layout = frame(look, isNarrow(look) ? 320 : 380, figure.legendTitle);
  layout.legend = { ...layout.legend, itemwidth: 40 };
  layout.xaxis = axis(
    look,
    figure.xTitle,
    figure.logX
      ? logAxis(curves.flatMap((curve) => curve.x))
      : { tickvals: figure.xTicks, ticktext: figure.xLabels?.map((label) => plain(label, 24)) },
  );
  layout.yaxis = axis(look, figure.yTitle, {
    showgrid: true,
    exponentformat: "none",
    ...(figure.logY &&
      logAxis(
        curves.flatMap((curve) => [...curve.y, ...(curve.low ?? []), ...(curve.high ?? [])]),
      )),
    ...(figure.isProbability && { range: [0, 1.02] }),
    ...(figure.isRising && { rangemode: "tozero" }),
  });
  if (figure.neutral !== undefined) {
    const line = { color: paletteOf(look).faint, width: 1, dash: "dot" } as const;
    const [y0, y1] = [figure.neutral, figure.neutral];
    layout.shapes = [{ type: "line", layer: "below", xref: "paper", x0: 0, x1: 1, y0, y1, line }];
  }
  if (atRisk) {
    const { annotations, bottom, left } = riskTable(atRisk, look, ordered);
    const end = Math.max(...curves.map((curve) => curve.x.at(-1) ?? 0));
    layout.annotations = annotations;
    layout.height += bottom - AXIS_HEIGHT;
    layout.margin = { ...layout.margin, b: bottom, l: Math.max(56, left) };
    layout.xaxis = {
      ...layout.xaxis,
      tickvals: atRisk.times,
      range: [0, end * 1.02],
      automargin: false,
    };
  }
  if (figure.note) {
    const { text, corner } = figure.note;
    const note = {
      xref: "paper",
      yref: "paper",
      ...CORNERS[corner],
      text: plain(text),
      showarrow: false,
    } as const;
    layout.annotations = [...(layout.annotations ?? []), note];
  }
  const guides = figure.medians ? [medianGuides(figure.medians, look)] : [];
  return { data: [...bands, ...guides, ...lines, ...ticks], layout };
}

/** The figure's numbers, one row for each point. */
export function curvesData({ curves, xTitle, yTitle, xLabels }: Curves) {
  const rows = curves.flatMap(({ name, x, y, low, high }) =>
    x.map((at, i) => [name, xLabels?.[at] ?? at, y[i], low?.[i], high?.[i]]),
  );
  return [["curve", xTitle, yTitle, "low", "high"], ...rows];
}
