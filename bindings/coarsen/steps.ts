// A baseline's steps show when each event was, and their heights and covariances show who had it.
import type { Spec } from "../types/spec.js";
import { countUpTo, FEWEST, keptOf, refuse, roundNumbers, type Track } from "./grid.js";
import { type Cause, type Parameter, replaceFirst, type State } from "./state.js";

const MOST_TIMES = 25;
/** Between two kept times, the causes take this many turns each. */
const TURNS = 4;

interface Step {
  time: number;
  stratum: number;
  /** Its height, then any slopes. Empty if it is infinite. */
  parameters: Parameter[];
  columns: number[];
}

/** In such a model the last step of each stratum reaches the cured share, and has no parameter. */
const endsInCure = ({ cure, cureFollowUp }: State) => cure !== undefined && !cureFollowUp;

function stepsOf({ state, parameters }: Cause): Step[] {
  const { stepTimes = [], stepStrata, stepColumns, infiniteSteps } = state;
  const infinite = new Set(infiniteSteps);
  if (endsInCure(state))
    for (const k of stepTimes.keys())
      if (k + 1 === stepTimes.length || stepStrata?.[k + 1] !== stepStrata?.[k]) infinite.add(k);
  let next = 0;
  return stepTimes.map((time, k) => {
    const first = next;
    if (!infinite.has(k))
      do next++;
      while ((stepColumns?.[next] ?? -1) >= 0);
    return {
      time,
      stratum: stepStrata?.[k] ?? 0,
      parameters: parameters.slice(first, next),
      columns: stepColumns?.slice(first, next) ?? [],
    };
  });
}

function setSteps(cause: Cause, old: Step[], steps: Step[]): void {
  const { state } = cause;
  const count = old.reduce((sum, step) => sum + step.parameters.length, 0);
  replaceFirst(
    cause,
    count,
    steps.flatMap((step) => step.parameters),
  );
  state.stepTimes = steps.map(({ time }) => time);
  state.stepStrata &&= steps.map(({ stratum }) => stratum);
  state.stepColumns &&= steps.flatMap(({ columns }) => columns);
  state.infiniteSteps &&= steps.flatMap((step, k) => (step.parameters.length === 0 ? [k] : []));
}

interface Row extends Track {
  steps: Step[];
}

/** The last step by each kept time, moved to it. */
function lastSteps({ steps, times, end = Infinity }: Row, kept: number[]): Step[] {
  const infinite = steps.findIndex((step) => step.parameters.length === 0);
  const placeAt = (time = -Infinity) =>
    Math.min(countUpTo(times, time), infinite < 0 ? Infinity : infinite + 1) - 1;
  return kept.flatMap((time, k) => {
    const isNew = placeAt(time) > (k === 0 ? -1 : placeAt(kept[k - 1]));
    return isNew && time <= end ? [{ ...(steps[placeAt(time)] as Step), time }] : [];
  });
}

/** The height that is `share` of the way between two, where the scale is the log of a sum. */
function between(from: Parameter | undefined, to: Parameter, share: number): Parameter {
  const parts = [(1 - share) * Math.exp((from?.value ?? -Infinity) - to.value), share] as const;
  const total = parts[0] + parts[1];
  const gradient = [from, to].flatMap((one, k) =>
    (one?.gradient ?? []).map(([place, slope]): [number, number] => [
      place,
      (slope * (parts[k] as number)) / total,
    ]),
  );
  return { value: to.value + Math.log(total), gradient };
}

/** A risk depends on the order of two causes' steps, so each rises evenly and they take turns. */
function inTurns(row: Row, kept: number[], isRival: boolean): Step[] {
  const ends = lastSteps(row, kept);
  return ends.flatMap((step, k) => {
    const start = kept[kept.indexOf(step.time) - 1] ?? 0;
    const [from, to] = [ends[k - 1]?.parameters[0], step.parameters[0] as Parameter];
    // The rival has half a turn at each end, so that the event's fall in the middle of its.
    const turns = Array.from({ length: TURNS + Number(isRival) }, (_, turn) =>
      isRival ? [turn + 0.25, Math.min(turn + 0.5, TURNS)] : [turn + 0.5, turn + 1],
    ) as [when: number, reached: number][];
    return turns.map(([when, reached]) => ({
      ...step,
      time: start + ((step.time - start) * when) / (TURNS + 0.5),
      parameters: [between(from, to, reached / TURNS)],
    }));
  });
}

function breaksOf({ breaks = [] }: Spec, last: number): number[] {
  if (typeof breaks !== "number") return breaks.filter((time) => time > 0 && time < last);
  return Array.from({ length: Math.ceil(last / breaks) - 1 }, (_, k) => (k + 1) * breaks);
}

const GROUP_THEM =
  'Group the times into periods with "breaks", so that each has several events, and fit again.';

/** Leaves steps only at the times that it gives. `isExact` is false if the causes had to take turns. */
export function coarsenTimes(causes: Cause[], spec: Spec, asked?: readonly number[]) {
  const [{ state }] = causes as [Cause];
  const followUp = state.followUp ?? [];
  const all = causes.map(stepsOf);
  const rows = causes.map(({ events }, c) =>
    followUp.map((_, stratum): Row => {
      const steps = all[c]?.filter((step) => step.stratum === stratum) ?? [];
      return {
        steps,
        times: steps.map(({ time }) => time),
        weight: events / (all[c]?.length || 1),
      };
    }),
  );
  const stepTimes = [...new Set(all.flat().map(({ time }) => time))].sort((a, b) => a - b);
  const areShared = stepTimes.length > 0 && rows.flat().every(({ weight }) => weight >= FEWEST);
  const mustStay =
    spec.model === "discrete-hazard" ||
    (causes.length > 1 && spec.nonParallel !== undefined && stepTimes.length > 0);
  if (mustStay && !areShared)
    refuse(
      `This model's steps cannot be merged, and some stand for fewer than ${FEWEST} events. ${GROUP_THEM}`,
    );
  const stays =
    mustStay || (areShared && !asked && !state.periods && stepTimes.length <= 2 * MOST_TIMES);
  // Where there are many steps, some may well stand for one event each.
  if (stepTimes.length > 2 * MOST_TIMES)
    for (const row of rows.flat()) row.weight = Math.min(row.weight, 1);
  const takesTurns = causes.length > 1 && stepTimes.length > 0 && !stays;

  // Survival drops to nothing at the last event of a cure model, and at an infinite step.
  const drops = [
    ...(state.cureEnds ?? []),
    ...(takesTurns
      ? all
          .flat()
          .filter((step) => step.parameters.length === 0)
          .map(({ time }) => time)
      : []),
  ];
  const drop = drops.reduce((a: number, b) => Math.min(a, b ?? Infinity), Infinity);
  const last = Math.max(...(state.cureFollowUp ?? followUp));
  const forced = state.periods ? breaksOf(spec, last) : [];
  const wanted =
    asked ??
    (stays ? stepTimes : roundNumbers(0, stepTimes.at(-FEWEST) ?? last, MOST_TIMES).slice(1));
  const candidates = [...new Set([...wanted, ...forced])]
    .filter((time) => time <= last && time < drop)
    .sort((a, b) => a - b);
  const kept = stays ? candidates : keptOf(candidates, rows.flat(), forced);
  if (kept.length === 0)
    refuse(
      `No time within follow-up has ${FEWEST} events before it in every stratum. Give later times, or use fewer strata.`,
    );

  for (const [c, cause] of causes.entries()) {
    const own = rows[c] as Row[];
    const steps = own.flatMap((row) => {
      if (stays) return row.steps;
      if (takesTurns) return inTurns(row, kept, c > 0);
      const moved = lastSteps(row, kept);
      const isOpen = endsInCure(cause.state) && moved.at(-1)?.parameters.length !== 0;
      return isOpen
        ? [...moved, { ...(row.steps.at(-1) as Step), time: 2 * (kept.at(-1) as number) }]
        : moved;
    });
    setSteps(cause, all[c] as Step[], steps);
    const keptBy = (time: number) => kept[countUpTo(kept, time) - 1] ?? 0;
    const endOf = (time: number, stratum: number) =>
      keptBy(Math.min(time, ...rows.map((row) => row[stratum]?.end ?? Infinity)));
    const { state: its } = cause;
    its.followUp = its.followUp?.map(endOf);
    its.cureFollowUp &&= its.cureFollowUp.map(endOf);
    its.cureEnds &&= its.cureEnds.map(() => 2 * (kept.at(-1) as number));
    if (its.periods) {
      const ends = [...forced, Math.max(...kept, ...forced) + 1];
      its.periods.lastTimes = its.periods.lastTimes.map(
        (time) => ends.find((end) => end >= time) ?? (ends.at(-1) as number),
      );
    }
  }
  const reached = Math.max(...(state.cureFollowUp ?? state.followUp ?? []));
  return { kept: kept.filter((time) => time <= reached), isExact: !takesTurns };
}
