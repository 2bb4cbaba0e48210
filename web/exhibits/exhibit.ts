import type { CallOptions, Fit, Table } from "ogive";
import type { Look, Plot } from "../plots/look.js";

/** A fit, and the data that it was fitted to. */
export interface Subject {
  fit: Fit;
  table: Table;
}

export interface GridRow {
  cells: string[];
  /** A heading spans the table. A nested row belongs to the heading above it. */
  kind?: "heading" | "nested";
}

export interface Grid {
  head: string[];
  rows: GridRow[];
}

export type Numbers = (string | number | null | undefined)[][];

export type Content = {
  caption: string;
  /** Unrounded, with a row of names first. */
  numbers: Numbers;
} & ({ grid: Grid } | { plot(look: Look): Plot });

/** Something that the reader may set. Without choices it is a number. */
export interface Control {
  key: string;
  label: string;
  value: string;
  choices?: { value: string; label: string }[];
  /** Folded away under the main controls. */
  minor?: boolean;
}

/** What the reader has set, by the control's key. */
export type Picks = Record<string, string>;

/** A table or a figure of the results. */
export interface Exhibit {
  /** Names it in file names and in the `show` attribute of `<ogive-fit>`. */
  id: string;
  kind: "table" | "figure";
  title: string;
  /** The title, where the fit calls for another. */
  titleFor?(fit: Fit): string | undefined;
  /** Listed among the checks, and computed only when opened. */
  folded?: boolean;
  applies?(subject: Subject): boolean;
  controls?(subject: Subject, picks: Picks): Control[];
  build(subject: Subject, picks: Picks, call?: CallOptions): Content | Promise<Content>;
}
