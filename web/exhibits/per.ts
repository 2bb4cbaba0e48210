import type { Fit } from "ogive";
import { entryOf } from "../model/spec.js";
import { linearColumns, rescaled } from "../reading/per.js";
import { columnTitle } from "../reading/titles.js";
import { PER } from "./controls.js";
import type { Control, Picks } from "./exhibit.js";

export const perControls = (fit: Fit, picks: Picks): Control[] =>
  linearColumns(fit).map((name) => ({
    key: PER + name,
    label: `${columnTitle(name, fit)}, per`,
    value: entryOf(picks, PER + name) ?? "",
    placeholder: "1",
    minor: "Units",
  }));

/** The fit with its slopes for the steps that the reader has set. */
export const asPicked = (fit: Fit, picks: Picks = {}) =>
  rescaled(
    fit,
    Object.fromEntries(
      Object.entries(picks).flatMap(([key, value]) =>
        key.startsWith(PER) ? [[key.slice(PER.length), Number(value)]] : [],
      ),
    ),
  );
