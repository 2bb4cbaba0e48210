import type { Data } from "plotly.js";
import {
  axis,
  colourOf,
  frame,
  hatchOf,
  isNarrow,
  type Look,
  type Plot,
  paletteOf,
  plain,
} from "./look.js";

export interface Bars {
  labels: string[];
  /** Each has one value for each label. */
  series: { name: string; y: number[]; low: number[]; high: number[] }[];
  xTitle: string;
  yTitle: string;
  legendTitle: string;
  ordered: boolean;
}

/** Grouped bars with intervals. The axis is numeric, so that Plotly never reads a label as a date. */
export function barsPlot(figure: Bars, look: Look): Plot {
  const { labels, series } = figure;
  const positions = labels.map((_, i) => i);
  const data = series.map(
    ({ name, y, low, high }, index): Data => ({
      type: "bar",
      name: plain(name, 40),
      x: positions,
      y,
      marker: {
        color: colourOf(look, index, series.length, figure.ordered, look.dark ? 0.62 : 0.8),
        ...hatchOf(look, index, figure.ordered),
      },
      error_y: {
        type: "data",
        symmetric: false,
        array: y.map((value, i) => (high[i] ?? value) - value),
        arrayminus: y.map((value, i) => value - (low[i] ?? value)),
        color: paletteOf(look).ink,
        thickness: 1,
        width: 0,
      },
      hovertemplate: "%{fullData.name}: %{y:.3f}<extra></extra>",
    }),
  );
  const layout = {
    ...frame(look, isNarrow(look) ? 300 : 360, figure.legendTitle),
    showlegend: true,
    bargap: 0.28,
    bargroupgap: 0.08,
    xaxis: axis(look, figure.xTitle, {
      tickvals: positions,
      ticklabeloverflow: "allow",
      ticktext: labels.map((label) => plain(label, 24)),
    }),
    yaxis: axis(look, figure.yTitle, { showgrid: true, rangemode: "tozero" }),
  };
  return { data, layout };
}

export function barsData({ labels, series, xTitle, yTitle, legendTitle }: Bars) {
  const rows = series.flatMap(({ name, y, low, high }) =>
    labels.map((label, i) => [label, name, y[i], low[i], high[i]]),
  );
  return [[xTitle, legendTitle, yTitle, "low", "high"], ...rows];
}
