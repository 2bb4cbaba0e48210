import type { Dash, Data, Layout, LayoutAxis } from "plotly.js";

export interface Look {
  dark: boolean;
  width: number;
  /** For an export, which may be as wide as the reader asks. */
  isPrint?: boolean;
  /** For an image that has no heading above it. */
  standsAlone?: boolean;
}

export interface Plot {
  data: Data[];
  layout: Partial<Layout> & { width: number; height: number };
}

/** Exports are drawn for white paper, at the width of a journal's page. */
export const PRINT: Look = { dark: false, width: 720, isPrint: true };

export const isNarrow = ({ width }: Look) => width < 520;

const fontSize = (look: Look) => (isNarrow(look) ? 11 : 13);

// Groups take Okabe and Ito's colours, and ordered categories a ramp that also orders in grey.
const LIGHT = {
  ink: "#20252b",
  faint: "#5d6570",
  grid: "#e9e7e1",
  paper: "#ffffff",
  groups: ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#20252b", "#8c8c8c"],
  ramp: ["#e0ac2b", "#6fae5c", "#1f938b", "#2f6399", "#3b2a70"],
};
const DARK: typeof LIGHT = {
  ink: "#e7e4dd",
  faint: "#a4abb4",
  grid: "#2c3238",
  paper: "#1b1f24",
  groups: ["#56b4e9", "#f0863a", "#2cc79b", "#e39ac3", "#f0e442", "#8f9dff", "#e7e4dd", "#9a9a9a"],
  ramp: ["#f5dc5c", "#8fd070", "#36b5ab", "#4f8fd0", "#8670cf"],
};

export const MOST_GROUPS = LIGHT.groups.length;

export const paletteOf = ({ dark }: Look) => (dark ? DARK : LIGHT);

const channels = (hex: string) => [1, 3, 5].map((at) => Number.parseInt(hex.slice(at, at + 2), 16));

/** The colour of group `index` of `total`. */
export function colourOf(look: Look, index: number, total: number, ordered = false, alpha = 1) {
  const { groups, ramp, ink } = paletteOf(look);
  if (!ordered && total <= groups.length) return `rgba(${channels(groups[index] ?? ink)},${alpha})`;
  const position = (index / Math.max(1, total - 1)) * (ramp.length - 1);
  const [from = [], to = []] = [Math.floor, Math.ceil].map((round) =>
    channels(ramp[round(position)] ?? ink),
  );
  const mixed = from.map((value, i) =>
    Math.round(value + ((to[i] ?? value) - value) * (position % 1)),
  );
  return `rgba(${mixed},${alpha})`;
}

// Colour is never the only difference between groups, so that a figure can be read in grey.
const DASHES = [
  "solid",
  "9px,4px",
  "2px,3px",
  "11px,3px,2px,3px",
  "5px,3px",
  "16px,4px",
  "9px,3px,2px,3px,2px,3px",
  "2px,6px",
];
const SYMBOLS = [
  "circle",
  "square",
  "diamond",
  "triangle-up",
  "triangle-down",
  "cross",
  "x",
  "star",
];
const HATCHES = ["", "/", ".", "\\", "-", "x", "|", "+"] as const;

export const dashOf = (index: number) => DASHES[index % DASHES.length] as Dash;
export const symbolOf = (index: number) => SYMBOLS[index % SYMBOLS.length] as string;

/** For the `marker` of bars. Ordered ones need no hatching, since they darken in order. */
export function hatchOf(look: Look, index: number, ordered: boolean) {
  const shape = HATCHES[index % HATCHES.length];
  const fgcolor = paletteOf(look).paper;
  return ordered
    ? {}
    : {
        pattern: {
          shape,
          fillmode: "overlay" as const,
          fgcolor,
          fgopacity: 0.7,
          size: 7,
          solidity: 0.25,
        },
      };
}

/** Black or white, whichever shows better on a colour from `colourOf`. */
export function inkOn(colour: string): string {
  const [red = 0, green = 0, blue = 0] =
    colour.match(/\d+/g)?.map((value) => (Number(value) / 255) ** 2.2) ?? [];
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue > 0.18 ? "#000000" : "#ffffff";
}

function shortened(text: string, most: number): string[] {
  const letters = [...text];
  const half = Math.floor((most - 1) / 2);
  return letters.length > most
    ? [...letters.slice(0, half), "…", ...letters.slice(-half)]
    : letters;
}

/** Plotly reads some HTML in every label, so each text from the data passes through here. */
export function plain(text: string, most = 80): string {
  return shortened(text, most)
    .join("")
    .replace(/[&<>%]/g, (mark) => `&#${mark.charCodeAt(0)};`);
}

/** Room for `plain(text, most)`, in ems. An exported figure may be shown in any sans-serif font. */
export function roomFor(text: string, most: number): number {
  const width = (letter: string): number => {
    if (/[mwMW%@…\u{1100}-\u{10ffff}]/u.test(letter)) return 1;
    if (/[fijlrtI .,:'()-]/.test(letter)) return 0.42;
    return /[\p{Lu}<>=+&]/u.test(letter) ? 0.84 : 0.64;
  };
  return shortened(text, most).reduce((sum, letter) => sum + width(letter), 0);
}

export function axis(
  look: Look,
  title: string,
  more: Partial<LayoutAxis> = {},
): Partial<LayoutAxis> {
  const { faint, grid } = paletteOf(look);
  return {
    title: { text: plain(title), standoff: 10, font: { size: fontSize(look) } },
    fixedrange: true,
    automargin: true,
    zeroline: false,
    showgrid: false,
    showline: true,
    gridcolor: grid,
    linecolor: faint,
    tickcolor: faint,
    ticks: "outside",
    ticklen: 4,
    ...more,
  };
}

export function frame(look: Look, height: number, legendTitle = ""): Plot["layout"] {
  const { ink, paper } = paletteOf(look);
  const font = {
    family: "Helvetica, Arial, sans-serif",
    size: fontSize(look),
    color: ink,
  };
  return {
    width: look.width,
    height,
    font,
    paper_bgcolor: paper,
    plot_bgcolor: paper,
    margin: { l: 56, r: 16, t: 12, b: 48 },
    hovermode: "closest",
    hoverlabel: { font, bgcolor: paper },
    dragmode: false,
    legend: {
      orientation: "h",
      traceorder: "normal",
      x: 0,
      y: 1.03,
      yanchor: "bottom",
      title: { text: plain(legendTitle, 30), font, side: "top" },
      itemclick: false,
      itemdoubleclick: false,
    },
  };
}
