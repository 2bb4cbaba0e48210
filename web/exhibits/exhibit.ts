import type { CallOptions, Fit, Table } from "ogive";
import type { Look, Plot } from "../plots/look.js";

/** A fit, and the data that it was fitted to. What only describes the data takes an `Outline` for a fit. */
export interface Subject<F = Fit> {
  fit: F;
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
  /** A warning that must not be overlooked. */
  caution?: string;
  /** Unrounded, with a row of names first. */
  numbers: Numbers;
} & ({ grid: Grid } | { plot(look: Look): Plot });

/** Something that the reader may set. With no `kind`, it is one of its choices, or else a number. */
export interface Control {
  key: string;
  label: string;
  value: string;
  /** `controls.ts` reads the values of `numbers`, a typed list, and of `several` of the choices. */
  kind?: "text" | "numbers" | "several";
  choices?: { value: string; label: string }[];
  /** What an empty field stands for. */
  placeholder?: string;
  /** Folded away beside the main controls, under this heading or "Values held fixed". */
  minor?: boolean | string;
}

/** What the reader has set, by the control's key. */
export type Picks = Record<string, string>;

/** What the user does once the data are ready. Each is a page. */
export const STEPS = ["describe", "model", "check", "report"] as const;
export type Step = (typeof STEPS)[number];

/** A table or a figure of the results. */
export interface Exhibit<F = Fit> {
  /** Names it in file names and in the `show` attribute of `<ogive-fit>`. */
  id: string;
  kind: "table" | "figure";
  title: string;
  /** The title, where the fit calls for another. */
  titleFor?(fit: F): string | undefined;
  /** The page that it is on: by default `check` if it is folded, and otherwise `model`. */
  step?: Exclude<Step, "report">;
  /** Listed at the foot of its page. It is computed, and goes in the report, only while it is open. */
  folded?: boolean;
  /** The question that it answers, shown beside its title while it is folded. */
  asks?: string;
  /** It is built again when the reader changes the limits of an axis. */
  readsLimits?: boolean;
  /** Its picks include the steps, such as 10 years, for which the table of effects gives them. */
  readsSteps?: boolean;
  /** It shows single rows of the data, so it stays on the screen and goes in no report. */
  showsRows?: boolean;
  applies?(subject: Subject<F>): boolean;
  controls?(subject: Subject<F>, picks: Picks): Control[];
  build(subject: Subject<F>, picks: Picks, call?: CallOptions): Content | Promise<Content>;
}

export const stepOf = ({ step, folded }: Pick<Exhibit, "step" | "folded">) =>
  step ?? (folded ? "check" : "model");
