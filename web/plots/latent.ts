import type { Data } from "plotly.js";
import { axis, colourOf, frame, type Look, type Plot, paletteOf, plain } from "./look.js";

/** The part of one group's density that lies in one category. */
export interface Slice {
  group: number;
  category: number;
  x: number[];
  density: number[];
}

export interface Latent {
  slices: Slice[];
  groups: string[];
  categories: string[];
  thresholds: number[];
  range: [number, number];
  outcome: string;
  groupTitle: string;
}

const ROW_HEIGHT = 110;

/** A curve for each group, one above another, cut at the same thresholds. */
export function latentPlot(
  { slices, groups, categories, thresholds, range, outcome, groupTitle }: Latent,
  look: Look,
): Plot {
  const { ink, paper } = paletteOf(look);
  const peak = Math.max(...slices.flatMap(({ density }) => density)) / 0.88;
  const floorOf = (group: number) => groups.length - 1 - group;
  const areas = slices.map(
    ({ group, category, x, density }): Data => ({
      type: "scatter",
      mode: "lines",
      x: [x[0] as number, ...x, x.at(-1) as number],
      y: [0, ...density, 0].map((height) => floorOf(group) + height / peak),
      fill: "toself",
      fillcolor: colourOf(look, category, categories.length, true, 0.85),
      line: { width: 1, color: paper },
      name: plain(categories[category] as string, 30),
      legendgroup: String(category),
      showlegend: group === 0,
      hoverinfo: "name",
    }),
  );
  const cuts: Data = {
    type: "scatter",
    mode: "lines",
    x: thresholds.flatMap((at) => [at, at, null]),
    y: thresholds.flatMap(() => [0, groups.length, null]),
    line: { width: 1, dash: "dot", color: ink },
    showlegend: false,
    hoverinfo: "x",
  };
  const rows = {
    tickvals: groups.map((_, k) => floorOf(k) + 0.3),
    ticktext: groups.map((name) => plain(name, 18)),
  };
  return {
    data: [...areas, cuts],
    layout: {
      ...frame(look, 130 + ROW_HEIGHT * Math.max(1.5, Math.min(groups.length, 4)), outcome),
      xaxis: axis(look, `Latent ${outcome}`, { range }),
      yaxis: axis(look, groupTitle, {
        range: [0, groups.length],
        showline: false,
        ticks: "",
        ...rows,
      }),
    },
  };
}
