import type { Fit } from "ogive";
import { axis, colourOf, frame, type Look, type Plot, paletteOf } from "./look.js";

/** A stem for each lag's tau, over the range that chance would give. */
export function stemsPlot(lags: NonNullable<Fit["serial"]>["kendall"], look: Look): Plot {
  const x = lags.map(({ lag }) => lag);
  const color = colourOf(look, 0, 1);
  const [first = 1, last = first] = [x[0], x.at(-1)];
  const edges = lags.flatMap(({ lag }) => [lag - 0.5, lag + 0.5]);
  const edge = (sign: number) =>
    ({
      type: "scatter",
      mode: "lines",
      x: edges,
      y: lags.flatMap(({ bound }) => Array(2).fill(sign * (bound ?? 0))),
      line: { width: 0 },
      hoverinfo: "skip",
    }) as const;
  return {
    data: [
      edge(-1),
      { ...edge(1), fill: "tonexty", fillcolor: colourOf(look, 0, 1, false, 0.14) },
      {
        type: "scatter",
        mode: "lines",
        x: x.flatMap((lag) => [lag, lag, null]),
        y: lags.flatMap(({ tau }) => [0, tau, null]),
        line: { color, width: 2 },
        hoverinfo: "skip",
      },
      {
        type: "scatter",
        mode: "markers",
        name: "tau",
        x,
        y: lags.map(({ tau }) => tau),
        marker: { color, size: 8 },
        hovertemplate: "Lag %{x}: %{y:.3f}<extra></extra>",
      },
    ],
    layout: {
      ...frame(look, 280),
      showlegend: false,
      xaxis: axis(look, "Lag", { tickvals: x, range: [first - 0.5, last + 0.5] }),
      yaxis: axis(look, "Kendall’s tau", {
        showgrid: true,
        zeroline: true,
        zerolinecolor: paletteOf(look).faint,
      }),
    },
  };
}
