// The refits that a warning can be answered with. Each is offered only if the module would take it.
import { allowed, type Spec } from "ogive";
import { draftOf } from "../document/draft.js";
import { choose, type DraftEdit, tickPredictor } from "../document/draft-edits.js";
import { formOf } from "../document/form.js";
import { allSlopes, isInfinite, piecesOf } from "../reading/terms.js";
import { listed } from "../text/format.js";
import type { Result } from "./state.js";

export interface Remedy {
  /** The code of the warning that it answers. */
  code: string;
  /** Words of the warning, where several share its code. */
  about?: string;
  label: string;
  spec: Spec;
}

type Offer = [code: string, label: string, edits: DraftEdit[], about?: string];

/** An algorithm or a kind of error that was chosen for the old model may not exist for the new. */
const UNSET: string[][] = [
  [],
  ["method", "accelerate"],
  ["method", "accelerate", "variance", "smallSample"],
];

async function ifAllowed(
  { spec, dataset }: Result,
  [code, label, edits, about]: Offer,
): Promise<Remedy[]> {
  for (const keys of UNSET) {
    const all = [...edits, ...keys.map((key) => choose(key, undefined))];
    const next = formOf(
      all.reduce((draft, edit) => edit(draft), draftOf(spec)),
      dataset.table,
    ).spec;
    if ((await allowed(next)).conflicts.length > 0) continue;
    const isReset = keys.some((key) => key in spec);
    return [
      {
        code,
        ...(about && { about }),
        label: isReset ? `${label} (and the usual algorithm and errors)` : label,
        spec: next,
      },
    ];
  }
  return [];
}

function separatingColumns({ fit }: Result): string[] {
  const infinite = allSlopes(fit).filter((slope) => isInfinite(slope, fit));
  return [
    ...new Set(
      infinite.flatMap(({ term }) => piecesOf(term, fit).flatMap(({ columns }) => columns)),
    ),
  ];
}

export async function remediesFor(result: Result): Promise<Remedy[]> {
  const { fit, spec } = result;
  const warns = (code: string) => fit.warnings.some((one) => one.code === code);
  const offers: Offer[] = [];
  if (warns("separation")) {
    if (spec.penalty !== "firth")
      offers.push(["separation", "Fit again with Firth’s penalty", [choose("penalty", "firth")]]);
    const columns = separatingColumns(result);
    const edits = columns.map((name) => tickPredictor(name, false));
    if (columns.length > 0)
      offers.push(["separation", `Fit again without ${listed(columns)}`, edits]);
  }
  // How the gaps can be filled depends on the data too, so the warning must point the way.
  const dropped = fit.warnings.find(({ code }) => code === "rows-dropped")?.message;
  const way = dropped?.match(/"missing" to "(model|impute)"/)?.[1];
  if (way) offers.push(["rows-dropped", "Fit again, keeping those rows", [choose("missing", way)]]);
  const about = "not all whole numbers";
  if (fit.warnings.some(({ message }) => message.includes(about))) {
    const moved = (["weights", "cluster"] as const).flatMap((key) => [
      choose(key, undefined),
      choose(`survey.${key}`, spec[key]),
    ]);
    offers.push(["assumed", "Fit again with them as sampling weights", moved, about]);
  }
  const remedies = [];
  for (const offer of offers) remedies.push(...(await ifAllowed(result, offer)));
  return remedies;
}
