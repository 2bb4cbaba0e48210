import type { Config } from "plotly.js";
import type { Plot } from "./look.js";

const CONFIG: Partial<Config> = { displayModeBar: false, showTips: false, typesetMath: false };

/** Plotly is heavy, so it is fetched when the first fit starts. */
export const loadPlotly = async () => (await import("./plotly-bundle.js")).default;

export async function draw(element: HTMLElement, { data, layout }: Plot): Promise<void> {
  await (await loadPlotly()).react(element, data, layout, CONFIG);
}

export async function erase(element: HTMLElement): Promise<void> {
  (await loadPlotly()).purge(element);
}

/** A `data:` address. A PNG has enough pixels for 300 dpi across a page. */
export async function imageOf({ data, layout }: Plot, format: "svg" | "png"): Promise<string> {
  const { width, height } = layout;
  const scale = format === "png" ? 3 : 1;
  return (await loadPlotly()).toImage(
    { data, layout, config: CONFIG },
    { format, width, height, scale },
  );
}
