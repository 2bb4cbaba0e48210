import type { Coefficient, Fit } from "ogive";
import { type Piece, piecesOf, placeOf, termLabel } from "../reading/terms.js";
import type { GridRow } from "./exhibit.js";

/** As journals print them: a factor heads its levels, and the reference comes first. */
export function slopeRows(
  fit: Fit,
  slopes: Coefficient[],
  cellsOf: (slope: Coefficient) => string[],
  referenceRow: (piece: Piece) => string[],
): GridRow[] {
  let heading: string | undefined;
  return slopes.flatMap((slope): GridRow[] => {
    const cells = cellsOf(slope);
    const [piece, ...others] = piecesOf(slope.term, fit);
    const previous = heading;
    const isLevel = piece?.level !== undefined && others.length === 0;
    const label = termLabel(slope.term, fit);
    if (slope.category !== undefined) heading = label;
    else heading = isLevel ? (piece.title ?? piece.variable) : undefined;
    if (heading === undefined) return [{ cells: [label, ...cells] }];
    const row: GridRow = {
      kind: "nested",
      cells: [placeOf(slope, fit) ?? piece?.level ?? "", ...cells],
    };
    if (heading === previous) return [row];
    const hasReference = piece && slope.category === undefined && piece.level !== piece.reference;
    const against = isLevel && !hasReference ? ` (against ${piece.reference})` : "";
    return [
      { kind: "heading", cells: [heading + against] },
      ...(hasReference ? [{ kind: "nested" as const, cells: referenceRow(piece) }] : []),
      row,
    ];
  });
}
