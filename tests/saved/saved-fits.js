import { readdirSync, readFileSync } from "node:fs";

const folder = new URL("fixtures/", import.meta.url);

/** Each has a `fit`, and the `prediction` that it gave for some `rows` and `options`. */
export const saved = readdirSync(folder)
  .filter((file) => file.endsWith(".jsonl"))
  .flatMap((file) =>
    readFileSync(new URL(file, folder), "utf8")
      .trim()
      .split("\n")
      .map((line) => ({ file, ...JSON.parse(line) })),
  );
