import type { Data, Layout } from "plotly.js";
import { axis, colourOf, frame, isNarrow, type Look, type Plot, paletteOf, plain } from "./look.js";
import { logTicks } from "./ticks.js";

type Values = (number | null)[];

export interface Dot {
  x: number;
  y: number;
  name: string;
  /** Written beside it. */
  label?: string;
}

export interface Trend {
  x: number[];
  y: Values;
  low: Values;
  high: Values;
  /** Drawn as points with bars, and not as a curve with a band. */
  isDiscrete?: boolean;
  name: string;
}

export interface Scatter {
  dots: Dot[];
  trends: Trend[];
  /** What the model says: a level, or that y equals x. */
  reference: number | "diagonal";
  xTitle: string;
  yTitle: string;
  /** For x of 0, 1, and so on. */
  xLabels?: string[];
  logX?: boolean;
  /** Of both axes. */
  range?: [number, number];
}

function trendData(trend: Trend, index: number, look: Look, isNamed: boolean): Data[] {
  const { x, y, low, high, isDiscrete } = trend;
  const colour = (alpha = 1) => colourOf(look, index, index + 1, false, alpha);
  const own = {
    ...({ type: "scatter", x, y, name: plain(trend.name, 40), showlegend: isNamed } as const),
    hovertemplate: "%{fullData.name}<br>%{x:.3~g}: %{y:.3~g}<extra></extra>",
  };
  if (isDiscrete) {
    const reach = (ends: Values) =>
      ends.map((end, i) => Math.abs((end ?? y[i] ?? 0) - (y[i] ?? 0)));
    const bars = { array: reach(high), arrayminus: reach(low), color: colour(), width: 0 };
    const marker = { color: colour(), size: 8, symbol: index === 0 ? "circle" : "diamond-open" };
    return [
      { ...own, mode: "markers", marker, error_y: { type: "data", symmetric: false, ...bars } },
    ];
  }
  const edge = {
    type: "scatter",
    mode: "lines",
    x,
    line: { width: 0 },
    hoverinfo: "skip",
    showlegend: false,
  } as const;
  return [
    { ...edge, y: low },
    { ...edge, y: high, fill: "tonexty", fillcolor: colour(0.2) },
    { ...own, mode: "lines", line: { color: colour(), width: 2.25 } },
  ];
}

export function scatterPlot(figure: Scatter, look: Look): Plot {
  const { dots, trends, reference, xLabels, range } = figure;
  const { faint, ink } = paletteOf(look);
  const cloud: Data = {
    type: "scatter",
    mode: "markers",
    x: dots.map(({ x }) => x),
    y: dots.map(({ y }) => y),
    text: dots.map(({ name }) => plain(name)),
    marker: {
      color: faint,
      size: dots.length > 500 ? 3.5 : 5,
      opacity: dots.length > 500 ? 0.4 : 0.55,
    },
    hovertemplate: "%{text}: %{y:.3~g}<extra></extra>",
    showlegend: false,
  };
  const layout = frame(look, isNarrow(look) ? 320 : range ? 440 : 380);
  const ticks = xLabels && {
    tickvals: [...xLabels.keys()],
    ticktext: xLabels.map((label) => plain(label, 24)),
  };
  layout.xaxis = axis(look, figure.xTitle, { ...ticks, range });
  if (figure.logX) {
    const logs = dots.map(({ x }) => Math.log10(x));
    const tickvals = logTicks(Math.min(...logs), Math.max(...logs), 8);
    layout.xaxis = { ...layout.xaxis, type: "log", tickvals, ticktext: tickvals.map(String) };
  }
  layout.yaxis = axis(look, figure.yTitle, { showgrid: true, exponentformat: "none", range });
  const [from, to] = range ?? [0, 1];
  const ends: Partial<NonNullable<Layout["shapes"]>[number]> =
    reference === "diagonal"
      ? { x0: from, x1: to, y0: from, y1: to }
      : { xref: "paper", x0: 0, x1: 1, y0: reference, y1: reference };
  layout.shapes = [{ type: "line", ...ends, line: { color: ink, width: 1, dash: "dash" } }];
  layout.annotations = dots.flatMap(({ x, y, label }) =>
    label
      ? [
          {
            x,
            y,
            text: plain(label, 20),
            showarrow: false,
            yshift: y < 0 ? -11 : 11,
            font: { size: 11 },
          },
        ]
      : [],
  );
  const lines = trends.flatMap((trend, i) => trendData(trend, i, look, trends.length > 1));
  return { data: [...(dots.length > 0 ? [cloud] : []), ...lines], layout };
}
