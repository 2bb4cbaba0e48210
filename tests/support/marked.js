import { readFileSync } from "node:fs";

/** Every name and cell that no export may hold has this in it. */
export const MARK = /secret|7654321/i;

/** The ways in which a message or a label names a single row. */
export const ONE_ROW = /\brows? \d/i;

/** The wine ratings under a title, with gaps, a missing code, and columns that cause warnings. */
export function markedWine() {
  const text = readFileSync(new URL("../../public/examples/wine.csv", import.meta.url), "utf8");
  const [names, ...rows] = text.trim().split(/\r?\n/);
  const wards = ["Secret A", "secret a", "Secret gone"];
  const lines = rows.map((row, i) => {
    const cells = row.split(",");
    if (i === 4) cells[1] = "-99";
    if (i === 9) cells[1] = "";
    const dose = i === 7 ? "secret typo" : 7654321 + i;
    return [...cells, wards[i % 3], dose, `${i}%`].join(",");
  });
  return ["Secret study", `${names},secret_ward,secret_dose,secret_share`, ...lines].join("\n");
}
