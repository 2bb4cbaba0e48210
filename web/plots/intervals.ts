import type { Estimate } from "ogive";
import { axis, colourOf, frame, isNarrow, type Look, type Plot, paletteOf, plain } from "./look.js";
import { logTicks } from "./ticks.js";

export interface Intervals {
  /** Nothing is drawn for a heading, or for an estimate that is lacking. */
  rows: (Estimate & { label: string; text: string; kind?: "heading" | "lacking" })[];
  xTitle: string;
  /** Ratios go on a log axis with a line at 1; other estimates have a line at 0. */
  isRatio: boolean;
}

/** Ratios beyond this come from separation, and would squeeze every other row to a point. */
const WIDEST_LOG = 6;

/** A forest plot. An interval that is unbounded, or too wide to draw, runs to the edge. */
export function intervalsPlot({ rows, xTitle, isRatio }: Intervals, look: Look): Plot {
  const scaled = (value: number) => (isRatio ? Math.log10(value) : value);
  const unscaled = (value: number) => (isRatio ? 10 ** value : value);
  const ends = rows
    .flatMap((row) => [row.estimate, row.low, row.high])
    .flatMap((value) => (value === null ? [] : [scaled(value)]))
    .filter(Number.isFinite)
    .filter((value) => !isRatio || Math.abs(value) <= WIDEST_LOG);
  const [least, most] = [Math.min(0, ...ends), Math.max(0, ...ends)];
  const pad = 0.06 * (most - least || 1);
  const [left, right] = [least - pad, most + pad];
  const drawn = (value: number | null, open: number) =>
    unscaled(value === null ? open : Math.min(right, Math.max(left, scaled(value))));
  const symbolOf = ({ estimate }: Estimate) => {
    const at = estimate === null ? Infinity : scaled(estimate);
    return at > right ? "triangle-right" : at < left ? "triangle-left" : "square";
  };

  const narrow = isNarrow(look);
  const color = colourOf(look, 0, 1);
  const { faint } = paletteOf(look);
  const positions = rows.map((_, i) => i);
  const rowAxis = (ticktext: string[]) =>
    axis(look, "", {
      tickvals: positions,
      ticktext,
      range: [rows.length - 0.4, -0.6],
      showline: false,
      ticklen: 8,
      tickcolor: "rgba(0,0,0,0)",
    });
  const ticks = isRatio ? logTicks(left, right, narrow ? 5 : 8) : undefined;
  const neutral = unscaled(0);

  return {
    data: [
      {
        type: "scatter",
        mode: "lines",
        x: rows.flatMap((row) =>
          row.kind ? [null, null, null] : [drawn(row.low, left), drawn(row.high, right), null],
        ),
        y: positions.flatMap((i) => [i, i, null]),
        line: { color, width: 1.75 },
        hoverinfo: "skip",
      },
      {
        type: "scatter",
        mode: "markers",
        x: rows.map((row) => (row.kind ? null : drawn(row.estimate, right))),
        y: positions,
        yaxis: "y2",
        marker: { color, size: 8, symbol: rows.map(symbolOf) },
        cliponaxis: false,
        text: rows.map((row) => `${plain(row.label)}<br>${plain(row.text)}`),
        hoverinfo: "text",
      },
    ],
    layout: {
      ...frame(look, 72 + rows.length * (rows.length > 15 ? 22 : 34)),
      showlegend: false,
      xaxis: axis(look, xTitle, {
        type: isRatio ? "log" : "linear",
        range: [left, right],
        ...(ticks && { tickvals: ticks, ticktext: ticks.map(String) }),
      }),
      yaxis: rowAxis(
        rows.map(({ label, kind }) => {
          const text = plain(label, narrow ? 22 : 40);
          return kind === "heading" ? `<b>${text}</b>` : text;
        }),
      ),
      yaxis2: {
        ...rowAxis(rows.map((row) => plain(row.text))),
        overlaying: "y",
        side: "right",
        visible: !narrow,
      },
      shapes: [
        {
          type: "line",
          layer: "below",
          x0: neutral,
          x1: neutral,
          yref: "paper",
          y0: 0,
          y1: 1,
          line: { color: faint, width: 1, dash: "dot" },
        },
      ],
    },
  };
}
