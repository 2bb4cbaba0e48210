// Models that other programs fit on repeated rows.
import { type Action, assign, splitAt } from "./actions.js";
import type { Model } from "./model.js";
import { apply, choice, column, constant, lacks } from "./values.js";

export interface Stacked {
  actions: Action[];
  /** The cut or period that a row stands for. */
  piece: string;
  outcome: string;
}

/** A continuation ratio is a binary regression of being above each cut that a row reaches. */
export function byCuts({
  spec,
  names,
  categories = lacks("this model with so many categories"),
}: Model): Stacked {
  const [piece, outcome, place] = [
    names.fresh("cut"),
    names.fresh("above"),
    names.fresh("category"),
  ];
  const [cut, category] = [column(piece), column(place)];
  const isActive =
    spec.type === "continuation"
      ? apply(">=", category, cut)
      : apply("<=", category, apply("+", cut, 1));
  const actions: Action[] = [
    { do: "say", text: "One row for each cut that an observation reaches." },
    assign(place, apply("as.numeric", column(categories.name))),
    {
      do: "repeat",
      times: constant((categories.levels?.length ?? 2) - 1),
      row: names.fresh("row"),
      piece,
    },
    { do: "keep", test: isActive },
    assign(outcome, apply(">", category, cut)),
  ];
  return { actions, piece, outcome };
}

/** Cox's model with slopes that change is fitted to follow-up split where they do. */
export function byPeriods({ spec, fit, names, outcome }: Model) {
  const { time = "", event = "", entry: given } = outcome;
  const { breaks = [] } = spec;
  const [end = 0] = fit.state.followUp as number[];
  const cuts =
    typeof breaks === "number"
      ? Array.from({ length: Math.ceil(end / breaks) }, (_, k) => (k + 1) * breaks)
      : breaks.filter((at) => at > 0);
  const [entry, exit, status] = [names.fresh("from"), names.fresh("to"), names.fresh("status")];
  const spell = { entry, exit, row: names.fresh("row"), period: names.fresh("period") };
  const [split, isLast] = splitAt(cuts, spell, names);
  const actions: Action[] = [
    { do: "say", text: "Split follow-up where the effects change." },
    assign(entry, given ? column(given) : constant(0)),
    assign(exit, column(time)),
    ...split,
    assign(status, choice(isLast, column(event), 0)),
  ];
  return {
    actions,
    piece: spell.period,
    row: spell.row,
    outcome: { entry, time: exit, event: status },
  };
}
