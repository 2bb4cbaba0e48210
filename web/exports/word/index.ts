// A report as a Word file, set like a manuscript.

import {
  Document,
  Footer,
  HeadingLevel,
  ImageRun,
  Packer,
  PageNumber,
  Paragraph,
  type Table,
  TextRun,
} from "docx";
import { asRead, warningsOf } from "../../article/contents.js";
import { methodsOfReport } from "../../article/further-methods.js";
import { type Item, type Manuscript, NOT_AVAILABLE } from "../../article/manuscript.js";
import { familyOf, titleOf } from "../../families/index.js";
import { type Plot, PRINT } from "../../plots/look.js";
import { sentencesOf } from "../../reading/sentences.js";
import { capitalised } from "../../text/format.js";
import { tableOf } from "./table.js";
import { legal, PAGE, runs, TEXT_WIDTH } from "./text.js";

/** Gives a figure as a PNG. */
export type Painter = (plot: Plot) => Promise<Uint8Array>;

const FONT = "Times New Roman";
const heading = (size: number, before: number) => ({
  run: { font: FONT, size, bold: true, color: "000000" },
  paragraph: { spacing: { before, after: 120 }, keepNext: true },
});
const small = (id: string, name: string, size: number, before: number, after: number) => ({
  ...{ id, name, basedOn: "Normal", quickFormat: true },
  run: { size },
  paragraph: { spacing: { before, after, line: 240, lineRule: "auto" as const } },
});

const STYLES = {
  default: {
    document: { run: { font: FONT, size: 22 } },
    title: heading(32, 0),
    heading1: heading(26, 320),
  },
  paragraphStyles: [
    {
      id: "Normal",
      name: "Normal",
      quickFormat: true,
      paragraph: { spacing: { after: 140, line: 300, lineRule: "auto" as const } },
    },
    small("Caption", "caption", 21, 320, 100),
    small("TableText", "Table Text", 20, 0, 0),
    small("Note", "Note", 18, 80, 80),
  ],
};

const said = (text: string, style?: string) => new Paragraph({ style, children: runs(text) });
const titled = (text: string) =>
  new Paragraph({ heading: HeadingLevel.HEADING_1, children: runs(text) });

/** Word measures a picture in 96ths of an inch, and a plot has 100 pixels to the inch. */
function picture(
  data: Uint8Array,
  { layout: { width, height } }: Plot,
  title: string,
  caption: string,
) {
  const room = { width: TEXT_WIDTH / 15, height: (PAGE.height - 2 * PAGE.margin) / 15 - 160 };
  const scale = Math.min(0.96, room.width / width, room.height / height);
  const image = new ImageRun({
    type: "png",
    data,
    transformation: { width: Math.round(width * scale), height: Math.round(height * scale) },
    altText: { name: legal(title), title: legal(title), description: legal(caption) },
  });
  return new Paragraph({
    children: [image],
    alignment: "center",
    keepNext: true,
    spacing: { before: 320, after: 0, line: 240, lineRule: "auto" as const },
  });
}

async function blocksOf(
  { title, content, cautions }: Item,
  label: string,
  paint?: Painter,
): Promise<(Paragraph | Table)[]> {
  const caption = (before?: number) =>
    new Paragraph({
      style: "Caption",
      keepNext: true,
      spacing: before === undefined ? undefined : { before, after: 0 },
      children: [...runs(`${label}. `, { bold: true }), ...runs(title)],
    });
  if (!content) return [caption(), said(NOT_AVAILABLE, "Note")];
  const note = new Paragraph({
    style: "Note",
    keepLines: true,
    children: runs([content.caption, ...cautions].join(" ")),
  });
  if ("grid" in content) return [caption(), tableOf(content.grid), note];
  if (!paint) return [caption(), said("Only the app can draw a figure for Word.", "Note")];
  try {
    const plot = content.plot(PRINT);
    return [picture(await paint(plot), plot, title, content.caption), caption(80), note];
  } catch {
    return [caption(), said(NOT_AVAILABLE, "Note")];
  }
}

/** Tables and figures are numbered as they are chosen, and follow the text. */
export async function wordOf(
  { result, credit, items }: Manuscript,
  paint?: Painter,
): Promise<Blob> {
  const { fit } = result;
  const warnings = warningsOf(result);
  const sentences = sentencesOf(asRead(result), (slope) =>
    familyOf(fit.spec).direction(fit, slope),
  );
  const children: (Paragraph | Table)[] = [
    new Paragraph({ heading: HeadingLevel.TITLE, children: runs(titleOf(fit)) }),
    titled("Methods"),
    said(methodsOfReport(result) + (credit ? ` Data: ${credit}.` : "")),
    ...(warnings.length > 0
      ? [titled("Warnings"), ...warnings.map(({ message }) => said(message))]
      : []),
    ...(sentences.length > 0 ? [titled("Results")] : []),
    ...sentences.map(
      ({ subject, text }) =>
        new Paragraph({ children: [...runs(`${subject}. `, { italics: true }), ...runs(text)] }),
    ),
  ];
  for (const kind of ["table", "figure"]) {
    const own = items.filter((item) => item.kind === kind);
    if (own.length > 0) children.push(titled(`${capitalised(kind)}s`));
    for (const [k, item] of own.entries())
      children.push(...(await blocksOf(item, `${capitalised(kind)} ${k + 1}`, paint)));
  }
  const number = new Paragraph({
    style: "Note",
    alignment: "center",
    children: [new TextRun({ children: [PageNumber.CURRENT] })],
  });
  const { width, height, margin } = PAGE;
  const page = {
    size: { width, height },
    margin: { top: margin, right: margin, bottom: margin, left: margin },
  };
  const sections = [
    { properties: { page }, footers: { default: new Footer({ children: [number] }) }, children },
  ];
  return Packer.toBlob(
    new Document({
      title: legal(titleOf(fit)),
      creator: "Ogive",
      lastModifiedBy: "Ogive",
      styles: STYLES,
      sections,
    }),
  );
}
