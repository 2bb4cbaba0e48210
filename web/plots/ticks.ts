/** At most `most` round numbers between `low` and `high`. */
export function roundTicks(low: number, high: number, most: number): number[] {
  if (!(high > low)) return [low];
  const rough = (high - low) / (most - 1);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((one) => one * power >= rough) ?? 10);
  const first = Math.ceil(low / step);
  const length = Math.floor(high / step + 1e-9) - first + 1;
  return Array.from({ length }, (_, i) => Number(((first + i) * step).toPrecision(12)));
}

export const evenlySpaced = (low: number, high: number, length: number) =>
  Array.from({ length }, (_, i) =>
    i === length - 1 ? high : low + ((high - low) * i) / (length - 1),
  );

/** At most `most` of the items, evenly spread, with the first and the last. */
export function thinned<T>(items: readonly T[], most: number): T[] {
  if (items.length <= most) return [...items];
  return evenlySpaced(0, items.length - 1, most).map((at) => items[Math.round(at)] as T);
}

/** At most `most` round numbers between 10^`low` and 10^`high`, spread evenly on a log axis. */
export function logTicks(low: number, high: number, most: number): number[] {
  if (!(high - low >= 0.6)) return roundTicks(10 ** low, 10 ** high, most);
  const first = Math.floor(low);
  const powers = Array.from({ length: Math.ceil(high) - first + 1 }, (_, i) => first + i);
  const ticksOf = (steps: number[], stride: number) =>
    powers
      .filter((power) => power % stride === 0)
      .flatMap((power) => steps.map((step) => Number(`${step}e${power}`)))
      .filter((tick) => tick >= 10 ** low && tick <= 10 ** high);
  const fine = ticksOf([1, 2, 5], 1);
  return fine.length <= most ? fine : ticksOf([1], Math.ceil((high - low) / (most - 1)));
}
