/** 7 to 9, 66, 77, 88, 96 to 99, their longer forms, and 99.9 or 999.99. */
const HIGH_CODE = /^(?:[7-9]|9+[6-9]|6{2,}|7{2,}|8{2,}|9{2,}\.9+)$/;
const FEWEST_OTHERS = 5;
/** With fewer rows than this, a wide gap comes about by chance. */
const ENOUGH_OTHERS = 20;
const MOST_CODES = 9;
const SAMPLE_SIZE = 5000;
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

const isCode = (value: number) =>
  (Math.abs(value) >= 7 && HIGH_CODE.test(String(Math.abs(value)))) ||
  (Number.isInteger(value) && value < 0 && value > -7);

/** A column seen from one end: sorted, and mirrored if that is the low end. */
interface End {
  others: Float64Array;
  /** The codes beyond the others, nearest first. */
  codes: number[];
  cells: number;
}

function measure({ others, codes }: End) {
  const [least = 0, most = 0] = [others[0], others.at(-1)];
  return {
    least,
    most,
    range: most - least,
    gap: (codes[0] ?? 0) - most,
    /** How far the last tenth of the other values stretches, which is far in skewed data. */
    tail: most - (others[Math.floor(0.9 * (others.length - 1))] ?? 0),
    outermost: codes.at(-1) ?? 0,
  };
}

function isFar(end: End): boolean {
  const { most, range, gap, tail } = measure(end);
  if (gap >= 2 * range && gap >= 0.4 * most) return true;
  if (end.others.length < ENOUGH_OTHERS || gap < range / 2 || gap < 0.4 * most) return false;
  return gap >= 3 * tail || end.cells >= 3 * end.codes.length;
}

/** A single digit stands out only above a short scale whose top is in common use, unlike a count's. */
function isAboveScale(end: End): boolean {
  const { least, most, range, gap, outermost } = measure(end);
  const { others } = end;
  const isScale = least >= 0 && others.every(Number.isInteger) && new Set(others).size > range;
  const atTop = others.length - others.indexOf(most);
  const isRare = end.cells <= others.length / 3 && atTop >= Math.max(3, others.length / 25);
  return isScale && isRare && gap >= 2 && outermost >= Math.max(8, most + 3);
}

/** Below values that are never negative, the sign alone sets a code apart. */
function isBelowZero(end: End): boolean {
  const { least, most, range, gap, tail, outermost } = measure(end);
  if (most > 0) return false;
  if (gap + most >= 9) return true;
  const steps = [...new Set(end.others)].map(
    (value, at, all) => value - (all[at - 1] ?? -Infinity),
  );
  const isUsual = outermost >= 7 || (outermost === 1 && least < -1);
  // A few rows say little about their tail, so it is judged by their range too.
  const reach = Math.max(tail, (3 * range) / end.others.length);
  return isUsual && gap >= 2 * reach && steps.some((step) => gap >= 2 * step);
}

function standsApart(end: End, sign: number): boolean {
  const { range, outermost } = measure(end);
  const [nearest = 0] = end.codes;
  if (end.others.length < FEWEST_OTHERS || range === 0) return false;
  if (sign < 0) return isBelowZero(end) || (outermost >= 9 && nearest >= 7 && isFar(end));
  return nearest < 10 ? isAboveScale(end) : isFar(end);
}

/** The most codes at the top of `sorted` that stand apart from what is below them. */
function codesAtEnd(sorted: Float64Array, sign: number): number[] {
  let found: number[] = [];
  let codes: number[] = [];
  for (let count = sorted.length; count > 0 && codes.length < MOST_CODES; ) {
    const top = sorted[count - 1] ?? 0;
    if (top <= 0 || !isCode(sign * top)) break;
    while (sorted[count - 1] === top) count--;
    codes = [top, ...codes];
    const end = { others: sorted.subarray(0, count), codes, cells: sorted.length - count };
    if (standsApart(end, sign)) found = codes;
  }
  return found.map((code) => sign * code);
}

/** The first row from `start` on whose value is outside a range. On its own, this loop stays quick. */
function nextOutside(values: Float64Array, start: number, least: number, most: number): number {
  let row = start;
  while (
    row < values.length &&
    !((values[row] as number) < least || (values[row] as number) > most)
  )
    row++;
  return row;
}

/** The range of the values that are no codes, and the codes outside it. */
function extremesOf(values: Float64Array) {
  let [least, most] = [Infinity, -Infinity];
  const codes = new Set<number>();
  for (let row = 0; ; row++) {
    row = nextOutside(values, row, least, most);
    const value = values[row];
    if (value === undefined) break;
    if (!Number.isFinite(value) || codes.has(value)) continue;
    if (isCode(value)) codes.add(value);
    else [least, most] = [Math.min(least, value), Math.max(most, value)];
  }
  return { least, most, codes: [...codes].filter((code) => code < least || code > most) };
}

/** A long column is judged by its extremes and a sample of its rows, which spares sorting it. */
function sampleOf(values: Float64Array, extremes: number[]): Float64Array {
  if (values.length <= SAMPLE_SIZE) return values;
  // Steps of the golden ratio fall in with no period of the rows.
  const rowAt = (at: number) => Math.floor(((at * GOLDEN_RATIO) % 1) * values.length);
  const sample = Array.from({ length: SAMPLE_SIZE }, (_, at) => values[rowAt(at)] as number);
  return Float64Array.from([...sample, ...extremes]);
}

/** The least and greatest of a column's values. */
export interface Range {
  least: number;
  most: number;
}

/** Codes that stand apart include an end of the range, and lie well beyond the first rows' values. */
function rulesOutCodes(values: Float64Array, range: Range): boolean {
  if (!Number.isFinite(range.least) || !Number.isFinite(range.most)) return false;
  const [high, low] = [
    range.most > 0 && isCode(range.most),
    range.least < 0 && isCode(range.least),
  ];
  if (!high && !low) return true;
  const { least, most } = extremesOf(values.subarray(0, SAMPLE_SIZE));
  return !(high && range.most >= 1.4 * most) && !(low && range.least <= 1.4 * least);
}

/**
 * Values such as 999 or -9 that lie far outside a column's others, in rising order. The `range`, if
 * it is known, nearly always spares a pass over the rows.
 */
export function suspectNumbers(values: Float64Array, range?: Range): number[] {
  if (range && rulesOutCodes(values, range)) return [];
  const { least, most, codes } = extremesOf(values);
  const couldStandApart = (code: number) =>
    code > 0 ? code >= 1.4 * most : code <= 1.4 * least && (code === -1 || code <= -7);
  if (!codes.some(couldStandApart)) return [];
  const sorted = sampleOf(values, [least, most, ...codes])
    .filter(Number.isFinite)
    .sort();
  // Codes at one end must not count among the values that the other end is measured against.
  const without = (codes: number[]) => sorted.filter((value) => !codes.includes(value));
  const lowEnd = (high: number[]) =>
    codesAtEnd(
      without(high)
        .map((value) => -value)
        .reverse(),
      -1,
    );
  const high = codesAtEnd(without(lowEnd([])), 1);
  return [...lowEnd(high).reverse(), ...high];
}
