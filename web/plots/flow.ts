import type { Layout } from "plotly.js";
import { frame, isNarrow, type Look, type Plot, paletteOf, plain, roomFor } from "./look.js";

/** A box's paragraphs. The first is its heading. */
export type Box = string[];

/** What happens on the way to a box is written beside the arrow. */
export interface FlowStage {
  aside?: Box;
  box: Box;
}

export interface Flow {
  trunk: FlowStage[];
  /** Columns of boxes under the trunk's last. */
  arms: Box[][];
}

const [PAD, GAP] = [8, 22];
/** `roomFor` allows for the widest of fonts, and these are set in Helvetica. */
const SNUG = 0.88;

function wrapped(text: string, ems: number): string[] {
  const fits = (line: string) => SNUG * roomFor(line, Infinity) <= ems;
  const lines: string[] = [];
  for (const word of text.split(" ")) {
    const last = lines.at(-1);
    if (last !== undefined && fits(`${last} ${word}`)) lines[lines.length - 1] += ` ${word}`;
    else {
      lines.push("");
      for (const letter of word) {
        if (!fits(lines.at(-1) + letter)) lines.push("");
        lines[lines.length - 1] += letter;
      }
    }
  }
  return lines;
}

/** Boxes and arrows, on axes that count pixels from the top left. */
export function flowPlot({ trunk, arms }: Flow, look: Look): Plot {
  const { faint } = paletteOf(look);
  const size = isNarrow(look) ? 11 : 13;
  const { width } = look;
  const shapes: Layout["shapes"] = [];
  const annotations: Layout["annotations"] = [];
  const heads = { x: [] as number[], y: [] as number[], symbol: [] as string[] };
  const stroke = { color: faint, width: 1 };

  const linesOf = (box: Box, wide: number) =>
    box.flatMap((text, i) =>
      wrapped(text, (wide - PAD) / size / (i === 0 ? 1.08 : 1)).map((line) =>
        i === 0 ? `<b>${plain(line, 200)}</b>` : plain(line, 200),
      ),
    );
  const heightOf = (box: Box, wide: number) => linesOf(box, wide).length * size * 1.3 + 2 * PAD;
  function draw(box: Box, x: number, top: number, wide: number, high = heightOf(box, wide)) {
    const [x0, x1] = [x - wide / 2, x + wide / 2];
    shapes.push({ type: "rect", x0, x1, y0: top, y1: top + high, line: stroke });
    const text = linesOf(box, wide).join("<br>");
    annotations.push({ x, y: top + high / 2, text, showarrow: false, font: { size } });
    return top + high;
  }
  const line = (x0: number, y0: number, x1: number, y1: number) =>
    shapes.push({ type: "line", x0, y0, x1, y1, line: stroke });
  function arrow(x0: number, y0: number, x1: number, y1: number) {
    line(x0, y0, x1, y1);
    const isDown = x0 === x1;
    heads.x.push(isDown ? x1 : x1 - 5);
    heads.y.push(isDown ? y1 - 5 : y1);
    heads.symbol.push(isDown ? "triangle-down" : "triangle-right");
  }

  const hasAsides = trunk.some(({ aside }) => aside);
  const centre = width * (!hasAsides || (arms.length > 0 && !isNarrow(look)) ? 0.5 : 0.3);
  const trunkWidth = Math.min(260, 2 * centre - 4);
  const asideLeft = centre + 30;
  const asideWidth = Math.min(340, width - asideLeft - 2);
  let y = 2;
  for (const [i, { aside, box }] of trunk.entries()) {
    const from = y;
    if (aside) {
      const bottom = draw(aside, asideLeft + asideWidth / 2, y + GAP / 2, asideWidth);
      const middle = (y + GAP / 2 + bottom) / 2;
      arrow(centre, middle, asideLeft, middle);
      y = bottom + GAP / 2;
    } else if (i > 0) y += GAP;
    if (i > 0) arrow(centre, from, centre, y);
    y = draw(box, centre, y, trunkWidth);
  }

  if (arms.length > 0) {
    const pitch = width / arms.length;
    const armWidth = Math.min(260, pitch - (isNarrow(look) ? 6 : 16));
    const xs = arms.map((_, i) => pitch * (i + 0.5));
    line(centre, y, centre, y + GAP / 2);
    y += GAP / 2;
    line(Math.min(centre, ...xs), y, Math.max(centre, ...xs), y);
    for (const level of (arms[0] ?? []).keys()) {
      const boxes = arms.map((arm) => arm[level] ?? []);
      const high = Math.max(...boxes.map((box) => heightOf(box, armWidth)));
      for (const [i, x] of xs.entries()) {
        arrow(x, y, x, y + GAP);
        draw(boxes[i] ?? [], x, y + GAP, armWidth, high);
      }
      y += GAP + high;
    }
  }

  const height = Math.ceil(y + 2);
  const marker = { symbol: heads.symbol, size: 9, color: faint };
  return {
    data: [{ type: "scatter", mode: "markers", x: heads.x, y: heads.y, marker, hoverinfo: "skip" }],
    layout: {
      ...frame(look, height),
      margin: { l: 0, r: 0, t: 0, b: 0 },
      showlegend: false,
      xaxis: { visible: false, fixedrange: true, range: [0, width] },
      yaxis: { visible: false, fixedrange: true, range: [height, 0] },
      shapes,
      annotations,
    },
  };
}
