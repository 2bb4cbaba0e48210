import { compute } from "../api/compute.js";
import { allowed } from "../api/models.js";
import { checkWholeFit } from "../api/whole-fit.js";
import { OgiveError } from "../errors.js";
import type { CoarseFit, CoarsenOptions } from "../types/coarse.js";
import type { Coefficient, Fit } from "../types/fit.js";
import type { CallOptions } from "../types/spec.js";
import { compareWithWhole } from "./check.js";
import { roundedSummary, roundScales } from "./extremes.js";
import { refuse } from "./grid.js";
import {
  type Cause,
  copyOf,
  type Estimates,
  forgetClusters,
  type Parameter,
  type State,
} from "./state.js";
import { coarsenTimes } from "./steps.js";
import { coarsenValues, isMeasurement } from "./values.js";

const MOST_PARAMETERS = 1500;
/** The most that a risk may move by rounding, and where two causes' steps are merged. */
const [ROUNDING, MERGING] = [1e-6, 0.02];

/** Format 2 packs the arrays that are read here into text. The engine reads them either way. */
async function unpacked(fit: Fit, call?: CallOptions): Promise<Fit> {
  if (fit.formatVersion < 2) return fit;
  const unpack = async (packed: unknown) =>
    (await compute<{ numbers: number[] }>("unpackNumbers", { packed }, call)).numbers;
  const { stepTimes } = fit.state;
  const old = fit.state.extended as Estimates;
  const state = {
    ...fit.state,
    ...(stepTimes !== undefined && { stepTimes: await unpack(stepTimes) }),
    extended: { ...old, parameters: await unpack(old.parameters) },
  };
  return { ...fit, state };
}

function causesOf(fit: Fit, { parameters }: Estimates): Cause[] {
  const all = parameters.map((value, place): Parameter => ({ value, gradient: [[place, 1]] }));
  const causeOf = (
    state: object,
    own: Parameter[],
    coefficients: Coefficient[],
    events = 0,
  ): Cause => ({
    state: copyOf(state),
    parameters: own,
    estimates: coefficients.map(({ estimate }) => estimate),
    events,
  });
  const { competing } = fit.state as State;
  if (!competing || !fit.competing) return [causeOf(fit.state, all, fit.coefficients, fit.events)];
  const { competingBand: band, eventSize, eventRoom } = competing;
  return [
    causeOf(fit.state, all.slice(band, band + eventSize), fit.coefficients, fit.events),
    causeOf(
      competing.state,
      [...all.slice(0, band), ...all.slice(band + eventRoom)],
      fit.competing.coefficients,
      fit.competing.events,
    ),
  ];
}

async function covarianceOf(old: Estimates, parameters: Parameter[], call?: CallOptions) {
  if (!old.covariance) return null;
  if (parameters.length > MOST_PARAMETERS)
    throw new OgiveError(
      "too-large",
      `A coarse fit may have ${MOST_PARAMETERS} parameters, and this would have ${parameters.length}. Give fewer times, or use fewer strata.`,
    );
  const request = {
    estimates: { parameters: old.parameters, covariance: old.covariance },
    gradients: parameters.map(({ gradient }) => gradient.flat()),
  };
  const { dense } = await compute<{ dense: number[] }>("covarianceOf", request, call);
  if (parameters.some((_, k) => !Number.isFinite(dense[k * (parameters.length + 1)]))) return null;
  // A large sandwich does not relate distant steps. The check finds any prediction that needs them.
  return {
    bandWidths: [],
    bandFactor: [],
    bandOnDense: [],
    dense: Array.from(dense, (value) => value || 0),
  };
}

/** A law checks its columns against these names. A category may be an event's time. */
const namesOf = (coefficients: Coefficient[]) => [
  ...new Map(
    coefficients
      .filter(({ part }) => part !== "threshold")
      .map(({ category: _, ...one }) => [`${one.part} ${one.term}`, one]),
  ).values(),
];

/** Names each member that stays, so that a new one is left behind. */
function outline(fit: Fit): Omit<Fit, "state"> {
  const {
    method,
    variance,
    level,
    logLik,
    aic,
    bic,
    qic,
    df,
    nobs,
    rows,
    survey,
    events,
    converged,
  } = fit;
  const { subset: _, levels: __, ...spec } = fit.spec;
  const {
    competing,
    frailty,
    quadrature,
    serial,
    working,
    missing,
    imputation,
    columnLabels,
    response,
  } = fit;
  return {
    ...{
      formatVersion: 1,
      spec,
      method,
      variance,
      level,
      logLik,
      aic,
      bic,
      qic,
      df,
      nobs,
      rows,
      survey,
      events,
      converged,
    },
    ...{
      quadrature,
      working,
      missing,
      imputation,
      columnLabels,
      iterations: 0,
      trace: [],
      warnings: [],
    },
    coefficients: namesOf(fit.coefficients),
    competing: competing && { ...competing, coefficients: namesOf(competing.coefficients) },
    random: fit.random.map((one) => ({ ...one, effects: [] })),
    frailty,
    serial: serial && { ...serial, kendall: [] },
    response: { ...response, checksum: "" },
    predictors: fit.predictors.map(roundedSummary),
  };
}

function typeOf({ spec, response }: Fit, predictions: string[]): CoarseFit["type"] {
  if (spec.model === "censored") return "quantile";
  if (spec.competing) return "incidence";
  if (predictions.includes("survival")) return "cumulative";
  return response.levels && predictions.includes("probability") ? "probability" : "mean";
}

export async function coarsened(
  given: Fit,
  { at: asked, ...others }: CoarsenOptions,
  call?: CallOptions,
): Promise<CoarseFit> {
  checkWholeFit(given);
  const whole = await unpacked(given, call);
  const [other] = Object.keys(others);
  if (other !== undefined) refuse(`coarsen has no option "${other}". It takes "at".`);
  if (
    asked !== undefined &&
    !(Array.isArray(asked) && asked.length > 0 && asked.every(Number.isFinite))
  )
    refuse('Option "at" must list numbers.');
  const old = (whole.state.extended ?? whole.state) as unknown as Estimates;
  const causes = causesOf(whole, old);
  const [event, rival] = causes as [Cause, Cause?];
  const fit = outline(whole);
  let type = typeOf(whole, (await allowed(whole.spec, call)).traits.predictions);
  let [at, isExact]: [number[] | undefined, boolean] = [undefined, true];
  if (type === "cumulative" || type === "incidence") {
    if (asked?.some((time) => time <= 0)) refuse('The times in "at" must be above zero.');
    ({ kept: at, isExact } = coarsenTimes(causes, whole.spec, asked));
    // Breslow's rule takes a step for a chance, which holds only while steps are small.
    if (!isExact && fit.spec.ties) fit.spec.ties = "efron";
  } else if (isMeasurement(whole)) {
    const { kept, response } = coarsenValues(event, whole, asked);
    [at, type] = [kept, "exceedance"];
    Object.assign(fit.response, response);
  } else if (asked) refuse('This model has no times or values to choose among. Leave out "at".');
  const cuts = (fit.response.levels?.length ?? 0) - 1;
  for (const cause of causes) {
    roundScales(
      cause,
      fit.spec.model === "ordinal" && fit.spec.scale && !fit.spec.nonParallel ? cuts : undefined,
    );
    forgetClusters(cause.state);
  }

  const parameters = causes.flatMap((cause) => cause.parameters);
  const { length } = event.parameters;
  const hasMoved = String(event.state.stepTimes) !== String(whole.state.stepTimes);
  const state = {
    ...event.state,
    // So that `assess` asks only where it is exact.
    ...((hasMoved || type === "exceedance") && { keptAt: at }),
    ...(rival && {
      competing: { competingBand: 0, eventSize: length, eventRoom: length, state: rival.state },
    }),
    nesting: { measure: "", form: [], terms: [], spans: [], variances: 0 },
    droppedRows: "0",
    parameters: parameters.map(({ value }) => value),
    covariance: await covarianceOf(old, parameters, call),
    errorDf: old.errorDf,
  };
  const coarse = {
    fit: JSON.parse(JSON.stringify({ ...fit, state })) as Fit,
    type,
    ...(at && { at }),
  };
  const { error, rows, hasFalseInterval } = await compareWithWhole(whole, coarse, call);
  if (hasFalseInterval) coarse.fit.state.covariance = null;
  if (rows === 0 || !(error < (isExact ? ROUNDING : MERGING))) {
    const remedy = !whole.converged
      ? " It did not converge, so mend that first."
      : isExact
        ? ""
        : ' Give more times in "at", or use Fine and Gray\'s model or a smooth baseline.';
    refuse(`A coarse copy of this fit would not predict as it does.${remedy}`);
  }
  return { ...coarse, error: isExact ? 0 : error };
}
