import type { Data } from "plotly.js";
import {
  axis,
  colourOf,
  frame,
  hatchOf,
  inkOn,
  isNarrow,
  type Look,
  type Plot,
  paletteOf,
  plain,
} from "./look.js";

export interface Stacks {
  /** One for each bar, from the top. */
  labels: string[];
  /** Each has a percentage for each bar. */
  series: { name: string; shares: number[] }[];
  xTitle: string;
  yTitle: string;
  legendTitle: string;
  ordered: boolean;
}

/** Horizontal bars that add up to 100%, with each part's share written in it where there is room. */
export function stacksPlot(figure: Stacks, look: Look): Plot {
  const { labels, series, ordered } = figure;
  const positions = [...labels.keys()];
  const least = isNarrow(look) ? 11 : 5;
  const data = series.map(({ name, shares }, index): Data => {
    const color = colourOf(look, index, series.length, ordered, ordered ? 1 : 0.45);
    return {
      type: "bar",
      orientation: "h",
      name: plain(name, 40),
      x: shares,
      y: positions,
      text: shares.map((share) => (share >= least ? `${Math.round(share)}` : "")),
      textposition: "inside",
      insidetextanchor: "middle",
      textangle: 0,
      textfont: { color: ordered ? inkOn(color) : paletteOf(look).ink },
      marker: {
        color,
        line: { color: paletteOf(look).paper, width: 1.5 },
        ...hatchOf(look, index, ordered),
      },
      hovertemplate: "%{fullData.name}: %{x:.1f}%<extra></extra>",
    };
  });
  const layout = {
    ...frame(look, 130 + labels.length * (labels.length > 6 ? 30 : 48), figure.legendTitle),
    showlegend: true,
    barmode: "stack" as const,
    bargap: 0.3,
    xaxis: axis(look, figure.xTitle, { range: [0, 100] }),
    yaxis: axis(look, figure.yTitle, {
      tickvals: positions,
      ticktext: labels.map((label) =>
        label
          .split("\n")
          .map((line) => plain(line, isNarrow(look) ? 16 : 36))
          .join("<br>"),
      ),
      range: [labels.length - 0.5, -0.5],
      showline: false,
      tickcolor: "rgba(0,0,0,0)",
    }),
  };
  return { data, layout };
}
