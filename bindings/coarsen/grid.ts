import { OgiveError } from "../errors.js";

/** The fewest events or observations that a step of a coarse fit may stand for. */
export const FEWEST = 5;

const tidy = (value: number) => Number(value.toPrecision(12));

/** One, two or five times a power of ten, and at least this. */
export function roundStep(least: number): number {
  const power = 10 ** Math.floor(Math.log10(least));
  return tidy(([1, 2, 5].find((one) => one * power >= least) ?? 10) * power);
}

/** At most about `most` round numbers from `low` to `high`. */
export function roundNumbers(low: number, high: number, most: number): number[] {
  if (!(high > low)) return [];
  const step = roundStep((high - low) / most);
  const [first, last] = [Math.ceil(low / step - 1e-9), Math.floor(high / step + 1e-9)];
  return Array.from({ length: last - first + 1 }, (_, k) => tidy((first + k) * step));
}

export function refuse(message: string): never {
  throw new OgiveError("bad-option", message);
}

/** A row of steps, each of which stands for `weight` events. */
export interface Track {
  times: number[];
  weight: number;
  /** The last of its kept times, once too few events are left to go on. */
  end?: number;
}

export const countUpTo = (sorted: readonly number[], time: number) => {
  const later = sorted.findIndex((one) => one > time + 1e-10 * Math.abs(time));
  return later < 0 ? sorted.length : later;
};

/** Those of the candidates between which each track has enough events, or none. It sets the tracks' ends. */
export function keptOf(candidates: number[], tracks: Track[], forced: number[] = []): number[] {
  const kept: number[] = [];
  const eventsIn = ({ times, weight }: Track, from: number, to: number) =>
    (countUpTo(times, to) - countUpTo(times, from)) * weight;
  for (const time of candidates) {
    const last = kept.at(-1) ?? Number.MIN_SAFE_INTEGER;
    const isFew = (track: Track, to: number) =>
      eventsIn(track, last, to) > 0 && eventsIn(track, last, to) < FEWEST;
    for (const track of tracks)
      if (isFew(track, time) && isFew(track, Number.MAX_SAFE_INTEGER))
        track.end ??= Math.max(last, 0);
    const going = tracks.filter(({ end }) => end === undefined);
    if (going.length > 0 && (forced.includes(time) || !going.some((track) => isFew(track, time))))
      kept.push(time);
  }
  return kept;
}
