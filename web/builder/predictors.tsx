import type { Column } from "ogive";
import { useState } from "preact/hooks";
import { describeColumn } from "../data/describe.js";
import { addTerm, enterAs, removeTerm, tickPredictor } from "../document/draft-edits.js";
import { inReadingWords } from "../families/form-words.js";
import { columnsIn, splitFormula } from "../model/formula.js";
import { readGrouping } from "../model/grouping.js";
import {
  FORMS,
  type Form,
  formIn,
  hasPredictor,
  hasTerm,
  isRandom,
  isStrata,
  mainEffects,
  termsOf,
} from "../model/predictors.js";
import { entryOf } from "../model/spec.js";
import { Field, Select } from "../ui/fields.js";
import { ReferenceLevel } from "./levels.js";
import type { FormProps } from "./props.js";

/** A wider table gets a search box, and lists only this many of its unticked columns. */
const MOST_LISTED = 15;

function Coding({ column, ...props }: FormProps & { column: Column }) {
  const { draft, spec, table, can, edit } = props;
  if (column.fault)
    return <p class="notice warning">{inReadingWords(column.fault.message, table)}</p>;
  const written = formIn(spec, column.name);
  const isNumber = column.type === "number";
  const isFactor =
    isNumber &&
    written === "linear" &&
    draft.categorical.includes(column.name) &&
    entryOf(spec.levels, column.name);
  const form = isFactor ? "factor" : !isNumber && written === "factor" ? "linear" : written;
  // A term such as relevel() or cut() says for itself how the column enters.
  const hasReference = isNumber
    ? form === "factor"
    : form === "linear" || termsOf(spec).includes(".");
  const forms: [string, { label: string }][] =
    column.type === "number"
      ? Object.entries(FORMS).filter(([name]) => name !== "strata")
      : [["linear", FORMS.factor]];
  if (can?.strata || form === "strata") forms.push(["strata", FORMS.strata]);
  return (
    <div class="coding">
      {forms.length > 1 && form && (
        <Select
          bare
          label={`How ${column.name} enters`}
          value={form}
          items={forms.map(([value, { label }]) => ({ value, label }))}
          onChange={(next) => edit(`how ${column.name} enters`, enterAs(column.name, next as Form))}
        />
      )}
      {hasReference && <ReferenceLevel column={column} {...props} />}
    </div>
  );
}

/** Interactions, and whatever else the formula holds beyond single columns. */
function OtherTerms({ spec, edit }: FormProps) {
  const terms = termsOf(spec);
  const mains = mainEffects(spec);
  const pairs = mains
    .filter((term) => !isStrata(term))
    .slice(0, MOST_LISTED)
    .flatMap((a, i, all) => all.slice(i + 1).map((b) => [a, b]));
  const items = pairs
    .filter((pair) => !hasTerm(spec, pair.join(":")) && !hasTerm(spec, pair.toReversed().join(":")))
    .map((pair) => ({ value: pair.join(":"), label: pair.join(" × ") }));
  const others = terms.filter(
    (term) => !mains.includes(term) && !(isRandom(term) && readGrouping(spec)),
  );
  return (
    <>
      {others.length > 0 && (
        <ul class="chips" aria-label="Other terms">
          {others.map((term) => (
            <li key={term}>
              <code>{term}</code>
              <button
                type="button"
                class="quiet"
                aria-label={`Remove ${term}`}
                onClick={() => edit(`removing ${term}`, removeTerm(term))}
              >
                ×
              </button>
            </li>
          ))}
        </ul>
      )}
      {items.length > 0 && (
        <Select
          bare
          label="Add an interaction"
          value=""
          items={[{ value: "", label: "Add an interaction…" }, ...items]}
          onChange={(term) => term && edit("the interaction", addTerm(term))}
        />
      )}
    </>
  );
}

export function Predictors(props: FormProps) {
  const { spec, table, edit } = props;
  const [search, setSearch] = useState("");
  const taken = [
    ...columnsIn(splitFormula(spec.formula).response),
    spec.weights,
    readGrouping(spec)?.column,
  ];
  const named = mainEffects(spec).flatMap(columnsIn);
  const columns = table.columns.filter(({ name }) => !taken.includes(name) || named.includes(name));
  const isWide = columns.length > MOST_LISTED;
  const query = isWide ? search.trim().toLowerCase() : "";
  const matching = columns.filter(({ name }) => name.toLowerCase().includes(query));
  const first = new Set(matching.slice(0, MOST_LISTED));
  const listed = columns.filter((column) => first.has(column) || hasPredictor(spec, column.name));
  const hidden = matching.filter((column) => !listed.includes(column)).length;
  return (
    <>
      {isWide && (
        <Field
          label="Find a column"
          help={hidden > 0 ? `${hidden} more are not listed. Type part of a name.` : undefined}
          control={(wiring) => (
            <input
              {...wiring}
              type="search"
              value={search}
              onInput={(event) => setSearch(event.currentTarget.value)}
            />
          )}
        />
      )}
      <ul class="predictors">
        {listed.map((column) => {
          const isUsed = hasPredictor(spec, column.name);
          return (
            <li key={column.name}>
              <div class="predictor">
                <label>
                  <input
                    type="checkbox"
                    checked={isUsed}
                    onChange={() =>
                      edit(
                        `${isUsed ? "removing" : "adding"} ${column.name}`,
                        tickPredictor(column.name, !isUsed),
                      )
                    }
                  />
                  <span class="name">{column.name}</span>
                </label>
                <small>{describeColumn(column)}</small>
              </div>
              {isUsed && <Coding column={column} {...props} />}
            </li>
          );
        })}
      </ul>
      <OtherTerms {...props} />
    </>
  );
}
