import type { Column } from "ogive";
import { brief, count, counted } from "../text/format.js";
import { extent } from "./columns.js";

/** A few words on what a column holds. */
export function describeColumn(column: Column): string {
  if (column.fault) return "needs attention";
  const { min, max, missing } = extent(column);
  if (min > max) return "empty";
  const gaps = missing > 0 ? `, ${count(missing)} missing` : "";
  if (column.type === "text") return counted(column.labels.length, "category", "categories") + gaps;
  return (column.date ? "dates" : `${brief(min)} to ${brief(max)}`) + gaps;
}
