import type { Fit, Progress, ReadOptions, Spec, Table } from "ogive";
import type { Example } from "../data/examples.js";
import type { Picks } from "../exhibits/exhibit.js";

export interface Source {
  file: File;
  options: ReadOptions;
  example?: Example;
}

export interface Dataset extends Source {
  table: Table;
}

export interface Result {
  /** Counts from 1, and is never used twice in one analysis. */
  id: number;
  spec: Spec;
  fit: Fit;
  /** The data as they were read at the time. */
  dataset: Dataset;
  /** The reader's settings, by exhibit. A folded exhibit has an entry while it is open. */
  picks: Record<string, Picks | undefined>;
}

export const nameOf = ({ id }: Result) => `Model ${id}`;

export interface Analysis {
  dataset?: Dataset;
  /** The model in the form. Before any data are open, it is one that came in a link. */
  draft?: Spec;
  results: Result[];
  /** The open tab: a result's id, or one of the two others. */
  view: number | "data" | "compare";
}

export interface State extends Analysis {
  task?: { during: "read" | "fit"; label: string; progress?: Progress };
  /** A failure to read keeps its source, so that the user can try other options. */
  failure?: { during: "read" | "fit"; code?: string; message: string; source?: Source };
  /** The analysis that opening another file replaced. */
  previous?: Analysis;
}

export const EMPTY: Analysis = { dataset: undefined, draft: undefined, results: [], view: "data" };
