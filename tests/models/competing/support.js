import { readFileSync } from "node:fs";

/** Written by peers.R. */
export const peers = JSON.parse(readFileSync(new URL("peers.json", import.meta.url)));
export const { data } = peers;
export const competing = "cause == 2";
export const times = [1, 4, 8];
export const patient = [{ x: 0.5, arm: "b", site: "south" }];

export const rowsOf = (columns) =>
  columns.x.map((_, i) =>
    Object.fromEntries(Object.entries(columns).map(([name, values]) => [name, values[i]])),
  );
