import { type Plot, PRINT } from "../plots/look.js";
import { isScale, MM_PER_PIXEL, SETTING } from "../plots/settings.js";
import type { Control, Picks } from "./exhibit.js";

const unescaped = (text: string) =>
  text.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(Number(code)));

/** The controls that every figure has. `plot` is the figure without them, whose values they show faintly. */
export function figureControls({ layout }: Plot, title: string, picks: Picks): Control[] {
  const control = (key: string, label: string, placeholder: string, kind?: "text"): Control => ({
    key: SETTING + key,
    label,
    value: picks[SETTING + key] ?? "",
    placeholder,
    kind,
    minor: "Edit the figure",
  });
  const axes = (["x", "y"] as const).flatMap((name) => {
    const axis = layout[`${name}axis`];
    if (!axis || axis.visible === false) return [];
    const called = `${name.toUpperCase()} axis`;
    const limits = [
      control(`${name}Min`, `${called} from`, "Automatic"),
      control(`${name}Max`, `${called} to`, "Automatic"),
    ];
    return [
      control(`${name}Title`, `${called} title`, unescaped(axis.title?.text ?? ""), "text"),
      ...(isScale(axis) ? limits : []),
    ];
  });
  const inMm = (pixels: number) => String(Math.round(pixels * MM_PER_PIXEL));
  return [
    control("title", "Figure title", title, "text"),
    ...axes,
    control("width", "Width (mm)", inMm(PRINT.width)),
    control("height", "Height (mm)", inMm(layout.height)),
  ];
}
