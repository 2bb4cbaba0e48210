import { fit } from "ogive";
import { expect } from "vitest";

/**
 * The infinitesimal jackknife by the clusters in column `g`, which is what a sandwich estimates.
 * It uses point estimates only: each cluster's weights `w` are nudged and the model is refitted.
 */
export async function jackknifeErrors(rows, spec, read) {
  const nudge = 1e-3;
  const refit = async (cluster, factor) => {
    const nudged = rows.map((row) => (row.g === cluster ? { ...row, w: row.w * factor } : row));
    return read(await fit(nudged, { ...spec, weights: "w", tolerance: 1e-20 }));
  };
  const squares = [];
  for (const cluster of new Set(rows.map((row) => row.g))) {
    const [up, down] = [await refit(cluster, 1 + nudge), await refit(cluster, 1 - nudge)];
    up.forEach((value, j) => {
      squares[j] = (squares[j] ?? 0) + ((value - down[j]) / (2 * nudge)) ** 2;
    });
  }
  return squares.map(Math.sqrt);
}

/** Every number is within a relative `tolerance` of its counterpart. */
export function expectClose(actual, expected, tolerance) {
  expect(actual.length).toBe(expected.length);
  expect(actual.length).toBeGreaterThan(0);
  const gaps = actual.map((value, j) => (value === expected[j] ? 0 : value / expected[j] - 1));
  expect(Math.max(...gaps.map(Math.abs))).toBeLessThan(tolerance);
}
