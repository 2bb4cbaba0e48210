type Maybe = number | null | undefined;

export function fixed(value: Maybe, decimals: number): string {
  if (value == null) return "NA";
  return Math.abs(value) >= 1e9
    ? value.toExponential(3)
    : value.toFixed(decimals).replace(/^-(?=[0.]+$)/, "");
}

/** A count, which weights can make fractional. */
export const count = (value: number): string => String(Number(value.toPrecision(12)));

/** Four decimals where they show at least three digits. */
export function magnitude(value: Maybe): string {
  const isExtreme = value && (Math.abs(value) < 0.01 || Math.abs(value) >= 1e6);
  return isExtreme ? value.toExponential(3) : fixed(value, 4);
}

export function pValue(value: Maybe): string {
  if (value == null || value >= 1e-4) return fixed(value, 4);
  return value < 2e-16 ? "<2e-16" : value.toExponential(1);
}

/**
 * A format for a column of estimates, with enough decimals for three digits of every standard
 * error. A row whose error is tiny turns to exponents rather than widen the rest.
 */
export function formatFor(errors: Maybe[]): (value: Maybe, error: Maybe) => string {
  const isTiny = (error: Maybe) => error != null && error > 0 && error < 1e-4;
  const decimals = errors.reduce<number>(
    (most, error) =>
      error && !isTiny(error) ? Math.max(most, 2 - Math.floor(Math.log10(error))) : most,
    4,
  );
  return (value, error) =>
    value != null && isTiny(error ?? Math.abs(value))
      ? value.toExponential(3)
      : fixed(value, decimals);
}
