import type { Power } from "../types/power.js";
import { fixed, magnitude } from "./numbers.js";
import { alignColumns, printable } from "./text.js";

/** A power curve as plain text. */
export function powerText(result: Power): string {
  const { tested, unit, alpha, replicates, curve, needed, warnings } = result;
  const effects = tested.map(({ category, term, effect, ratio }) => {
    const value = ratio ? `${ratio.name} ${magnitude(ratio.value)}` : magnitude(effect);
    return `${[category, term].filter(Boolean).join("/")} (${value})`;
  });
  const hasEvents = curve.some(({ events }) => events !== undefined);
  const rows = curve.map(({ size, power, events, failed }) => [
    String(size),
    fixed(power.estimate, 3),
    fixed(power.stdError, 3),
    ...(hasEvents ? [fixed(events, 1)] : []),
    String(failed),
  ]);
  const head = [`Size (${unit})`, "Power", "Monte Carlo SE", ...(hasEvents ? ["Events"] : [])];
  const smallest =
    needed &&
    `A power of ${result.power} needs size ${needed.estimate} (${needed.low} to ${needed.high}, allowing for Monte Carlo error).`;
  return [
    printable(`Power of the Wald test of ${effects.join(", ")}`),
    `Two-sided at level ${alpha}, from ${replicates} simulated studies of each size`,
    "",
    ...alignColumns([[...head, "Failed"], ...rows]),
    ...(smallest ? ["", smallest] : []),
    ...warnings.map(({ code, message }) => printable(`Warning (${code}): ${message}`)),
  ].join("\n");
}
