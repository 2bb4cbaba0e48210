import { readFileSync } from "node:fs";
import { readTable } from "ogive";
import { seededRandom } from "../../support/random.js";

export const example = (name) =>
  readTable(readFileSync(new URL(`../../reference/data/${name}.csv`, import.meta.url)));

/** Rows with a four-category rating `y`, a censored `time`, numbers x and z and factors a and b. */
export function sample(size, seed = 1) {
  const { uniform, normal, logistic } = seededRandom(seed);
  return Array.from({ length: size }, (_, i) => {
    const [x, z] = [normal(), 1 + uniform()];
    const latent = 0.8 * x + (i % 3 === 1 ? 0.5 : 0) + logistic();
    const [event, end] = [Math.ceil(10 * Math.exp(-latent / 2)), Math.ceil(30 * uniform())];
    const y = [-1, 0, 1].filter((cut) => latent > cut).length;
    const [a, b] = [["p", "q", "r"][i % 3], ["u", "v"][i % 2]];
    return { y, latent, time: Math.min(event, end), status: +(event <= end), x, z, a, b };
  });
}

export const slopes = (model) => model.coefficients.filter((c) => c.part === "location");
export const termsOf = (model) => slopes(model).map((c) => c.term);
export const coefficient = (model, term) => model.coefficients.find((c) => c.term === term);
export const warningOf = (result, code) => result.warnings.find((w) => w.code === code)?.message;

/** The rows as a table, with some columns labelled by code as a Stata file would have them. */
export async function labelled(rows, labelsByColumn) {
  const table = await readTable(JSON.stringify(rows), { name: "rows.json" });
  const columns = table.columns.map((column) => {
    const { name } = column;
    if (!labelsByColumn[name]) return column;
    const numberCodes = Object.keys(labelsByColumn[name]).map(Number);
    const codes = Int32Array.from(rows, (row) => numberCodes.indexOf(row[name]));
    const labels = Object.values(labelsByColumn[name]);
    return { name, type: "text", codes, labels, numberCodes, ordered: true };
  });
  return { ...table, columns };
}
