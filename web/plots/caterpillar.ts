import { axis, colourOf, frame, isNarrow, type Look, type Plot, paletteOf, plain } from "./look.js";

interface Unit {
  level: string;
  estimate: number;
  low: number;
  high: number;
}

/** Units from left to right in the order given. They are named while there is room. */
export function caterpillarPlot(units: Unit[], group: string, yTitle: string, look: Look): Plot {
  const positions = units.map((_, i) => i);
  const isRoomy = units.length <= (isNarrow(look) ? 12 : 30);
  const names = isRoomy
    ? { tickvals: positions, ticktext: units.map(({ level }) => plain(level, 14)) }
    : { tickvals: [] };
  return {
    data: [
      {
        type: "scatter",
        mode: "lines",
        x: positions.flatMap((i) => [i, i, null]),
        y: units.flatMap(({ low, high }) => [low, high, null]),
        line: { color: colourOf(look, 0, 1, false, isRoomy ? 1 : 0.45), width: isRoomy ? 1.5 : 1 },
        hoverinfo: "skip",
      },
      {
        type: "scatter",
        mode: "markers",
        x: positions,
        y: units.map(({ estimate }) => estimate),
        marker: { color: colourOf(look, 0, 1), size: isRoomy ? 7 : 4 },
        text: units.map(({ level }) => plain(level)),
        hoverinfo: "y+text",
      },
    ],
    layout: {
      ...frame(look, 320),
      showlegend: false,
      xaxis: axis(look, `${group}, from lowest to highest`, names),
      yaxis: axis(look, yTitle, {
        showgrid: true,
        zeroline: true,
        zerolinecolor: paletteOf(look).faint,
      }),
    },
  };
}
