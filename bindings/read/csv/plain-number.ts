const [PLUS, MINUS, ZERO, LOWER_E] = [43, 45, 48, 101];

/** Every power of ten that a double holds exactly. */
const POWERS = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/**
 * The number in text[start, end) if it has only a sign, digits, `mark` and an exponent; else NaN.
 * The result is what `Number` gives: with both operands exact, one division rounds correctly.
 */
export function plainNumber(text: string, start: number, end: number, mark: number): number {
  if (start === end) return Number.NaN;
  const sign = text.charCodeAt(start);
  const first = sign === MINUS || sign === PLUS ? start + 1 : start;
  let digits = 0;
  let markAt = -1;
  let at = first;
  for (; at < end; at++) {
    const code = text.charCodeAt(at);
    const digit = code - ZERO;
    if (digit >= 0 && digit <= 9) digits = digits * 10 + digit;
    else if (code === mark && markAt < 0) markAt = at;
    else break;
  }
  if (at - first === (markAt < 0 ? 0 : 1)) return Number.NaN;
  const places = markAt < 0 ? 0 : at - markAt - 1;
  if (at === end && digits < 2 ** 53 - 10 && places < POWERS.length) {
    const size = digits / (POWERS[places] as number);
    return sign === MINUS ? -size : size;
  }
  // A whole number this long may be an identifier, which inference keeps as text.
  if (at === end ? markAt < 0 : (text.charCodeAt(at) | 32) !== LOWER_E) return Number.NaN;
  const cell = text.slice(start, end);
  return Number(markAt < 0 || text[markAt] === "." ? cell : cell.replace(",", "."));
}
