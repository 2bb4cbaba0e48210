// What the reader may change in any figure: its titles, the limits of its axes and its size.
import type { LayoutAxis } from "plotly.js";
import { type Look, type Plot, plain } from "./look.js";
import { logTicks } from "./ticks.js";

type Settings = Record<string, string>;
export type AxisName = "x" | "y";

/** Among a figure's picks, the keys of these settings start so. */
export const SETTING = "figure.";

/** A layout has 100 pixels to the inch, and a PNG three dots for each. */
export const MM_PER_PIXEL = 0.254;
const [LEAST_MM, MOST_MM] = [40, 600];
const TITLE_HEIGHT = 34;

export const settingIn = (picks: Settings, key: string) =>
  picks[SETTING + key]?.trim() || undefined;

function numberIn(picks: Settings, key: string): number | undefined {
  const value = Number(settingIn(picks, key));
  return Number.isFinite(value) ? value : undefined;
}

export const limitsIn = (picks: Settings, name: AxisName) =>
  [numberIn(picks, `${name}Min`), numberIn(picks, `${name}Max`)] as const;

/** An axis that lists categories has no limits to set. */
export const isScale = ({ visible, type, ticktext, tickvals }: Partial<LayoutAxis>) =>
  visible !== false && (type === "log" || !(ticktext || tickvals?.length === 0));

function pixelsIn(picks: Settings, key: string): number | undefined {
  const size = numberIn(picks, key);
  if (size === undefined) return undefined;
  if (size < LEAST_MM || size > MOST_MM)
    throw new Error(`Its ${key} must be from ${LEAST_MM} to ${MOST_MM} mm.`);
  return Math.round(size / MM_PER_PIXEL);
}

function limited(axis: Partial<LayoutAxis>, picks: Settings, name: AxisName, keepsTicks: boolean) {
  const limits = limitsIn(picks, name);
  if (!isScale(axis) || limits.every((limit) => limit === undefined)) return axis;
  const isLog = axis.type === "log";
  if (isLog && limits.some((limit = 1) => limit <= 0))
    throw new Error(`The ${name} axis has a log scale, so its limits must be above zero.`);
  const [low = null, high = null] = limits.map((limit, end): number | null => {
    if (limit === undefined) return axis.range?.[end] ?? null;
    return isLog ? Math.log10(limit) : limit;
  });
  if (low === null || high === null) {
    const autorange = low === null ? ("min" as const) : ("max" as const);
    return { ...axis, range: [low, high], autorange };
  }
  if (low >= high) throw new Error(`The ${name} axis must end above where it starts.`);
  const tickvals = isLog ? logTicks(low, high, 8) : undefined;
  const ticks = keepsTicks ? {} : { tickvals, ticktext: tickvals?.map(String) };
  return { ...axis, ...ticks, range: [low, high], autorange: false };
}

/** On a screen the figure never grows beyond its place. Only an image by itself holds its title. */
export function withSettings(plot: (look: Look) => Plot, picks: Settings) {
  return (look: Look): Plot => {
    const wanted = pixelsIn(picks, "width") ?? look.width;
    const width = look.isPrint ? wanted : Math.min(wanted, look.width);
    const { data, layout: own } = plot({ ...look, width });
    const layout = { ...own, height: pixelsIn(picks, "height") ?? own.height };
    for (const name of ["x", "y"] as const) {
      const given = layout[`${name}axis`];
      if (!given) continue;
      // Numbers at risk stand under the ticks.
      const keepsTicks = name === "x" && given.type !== "log" && Boolean(own.annotations?.length);
      const axis = limited(given, picks, name, keepsTicks);
      const text = settingIn(picks, `${name}Title`);
      layout[`${name}axis`] = text
        ? { ...axis, title: { ...axis.title, text: plain(text, 200) } }
        : axis;
    }
    const title = look.standsAlone && settingIn(picks, "title");
    if (title) {
      const place = { x: 0.5, xref: "container", y: 1, yref: "container", yanchor: "top" } as const;
      layout.title = { text: plain(title, 200), ...place, pad: { t: 10 }, font: { size: 15 } };
      const legendHeight = layout.showlegend === false ? 0 : 44;
      layout.margin = {
        ...layout.margin,
        t: (layout.margin?.t ?? 0) + TITLE_HEIGHT + legendHeight,
      };
      if (!settingIn(picks, "height")) layout.height += TITLE_HEIGHT;
    }
    return { data, layout };
  };
}
