// All that coarsening knows of the layout of a fit's state. Its result is checked against the whole fit.
export interface Encoding {
  columns: { product: unknown[]; scale: number }[];
}

export interface Estimates {
  parameters: number[];
  covariance: object | null;
  errorDf?: number;
}

interface Clusters {
  columns: object[];
}

/** Of one cause. */
export interface State {
  followUp?: number[];
  stepTimes?: number[];
  stepStrata?: number[];
  /** Steps that have no parameter. */
  infiniteSteps?: number[];
  /** For each parameter of the steps: -1 for a height, and otherwise the column that it is a slope of. */
  stepColumns?: number[];
  periods?: { lastTimes: number[] };
  smooth?: { reach?: number; hasShape?: boolean };
  cureEnds?: (number | null)[];
  cureFollowUp?: number[];
  firstCure?: number;
  serial?: { first: number };
  random?: {
    firstLoading: number;
    loadings: { column: number }[];
    designs: Encoding[];
    factors: Clusters[];
  };
  frailty?: { firstLaw: number; law: Encoding; clusters?: Clusters };
  competing?: { competingBand: number; eventSize: number; eventRoom: number; state: State };
  outcomes?: State[];
  location?: Encoding;
  nonParallel?: Encoding;
  scale?: Encoding;
  cure?: Encoding;
}

/** The keys that a law reads. Any other is left behind. */
const KEYS =
  `strata followUp stepTimes stepStrata infiniteSteps stepColumns periods smooth slopeTimes cureEnds cureFollowUp
  firstCure serial random frailty outcomes location nonParallel scale cure`.split(/\s+/);

export const copyOf = (state: object): State =>
  structuredClone(Object.fromEntries(Object.entries(state).filter(([key]) => KEYS.includes(key))));

/** A new parameter, with its derivatives in the old ones, by their places. */
export interface Parameter {
  value: number;
  gradient: [place: number, slope: number][];
}

export const scaled = ({ value, gradient }: Parameter, factor: number): Parameter => ({
  value: value * factor,
  gradient: gradient.map(([place, slope]) => [place, slope * factor]),
});

/** One cause's model, while it is being coarsened. */
export interface Cause {
  state: State;
  parameters: Parameter[];
  /** The estimates of its coefficients, and how many events it counted. */
  estimates: number[];
  events: number;
}

/** Puts these in place of the first `count` parameters, and moves what points past them. */
export function replaceFirst(cause: Cause, count: number, parameters: Parameter[]): void {
  const { state } = cause;
  const shift = parameters.length - count;
  cause.parameters = [...parameters, ...cause.parameters.slice(count)];
  if (state.firstCure !== undefined) state.firstCure += shift;
  if (state.serial) state.serial.first += shift;
  if (state.random) state.random.firstLoading += shift;
  if (state.frailty) state.frailty.firstLaw += shift;
}

export function forgetClusters({ random, frailty }: State): void {
  for (const clusters of [...(random?.factors ?? []), frailty?.clusters ?? []].flat()) {
    const columns = clusters.columns.map((column) => ({ ...column, levels: [], codes: [] }));
    Object.assign(clusters, { columns, means: [], covariances: [] });
  }
}
