import type { Column } from "ogive";
import { useState } from "preact/hooks";
import { describeColumn } from "../data/describe.js";
import { familyOf } from "../families/index.js";
import { columnsIn, splitFormula } from "../model/formula.js";
import { readGrouping } from "../model/grouping.js";
import {
  addPredictor,
  FORMS,
  type Form,
  formOf,
  hasPredictor,
  isRandom,
  mainEffects,
  removePredictor,
  setForm,
  termsOf,
  withTerm,
  withTerms,
} from "../model/predictors.js";
import { levelsOf } from "../model/spec.js";
import { Field, Select } from "../ui/fields.js";
import type { DraftProps } from "./draft.js";
import { ReferenceLevel } from "./levels.js";

/** A wider table gets a search box, and lists only this many of its unticked columns. */
const MOST_LISTED = 15;

function Coding({ column, ...draft }: DraftProps & { column: Column }) {
  const { spec, onChange } = draft;
  if (column.fault) return <p class="notice warning">{column.fault.message}</p>;
  const written = termsOf(spec)
    .map((term) => formOf(term, column.name))
    .find(Boolean);
  const form =
    written === "linear" && column.type === "number" && levelsOf(spec, column.name)
      ? "factor"
      : written;
  const forms: [string, { label: string }][] =
    column.type === "number"
      ? Object.entries(FORMS).filter(([name]) => name !== "strata")
      : [["linear", FORMS.factor]];
  if (familyOf(spec).hasStrata) forms.push(["strata", FORMS.strata]);
  return (
    <div class="coding">
      {forms.length > 1 && form && (
        <Select
          bare
          label={`How ${column.name} enters`}
          value={form}
          items={forms.map(([value, { label }]) => ({ value, label }))}
          onChange={(next) => onChange(setForm(spec, column.name, next as Form))}
        />
      )}
      {(column.type === "text" ? form !== "strata" : form === "factor") && (
        <ReferenceLevel column={column} {...draft} />
      )}
    </div>
  );
}

/** Interactions, and whatever else the formula holds beyond single columns. */
function OtherTerms({ spec, onChange }: DraftProps) {
  const terms = termsOf(spec);
  const mains = mainEffects(spec);
  const pairs = mains
    .filter((term) => !term.startsWith("strata("))
    .slice(0, MOST_LISTED)
    .flatMap((a, i, all) => all.slice(i + 1).map((b) => [a, b]));
  const items = pairs
    .filter(
      (pair) => !terms.includes(pair.join(":")) && !terms.includes(pair.toReversed().join(":")),
    )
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
                onClick={() =>
                  onChange(
                    withTerms(
                      spec,
                      terms.filter((one) => one !== term),
                    ),
                  )
                }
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
          onChange={(term) => term && onChange(withTerm(spec, term))}
        />
      )}
    </>
  );
}

export function Predictors(draft: DraftProps) {
  const { spec, table, onChange } = draft;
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
                      onChange((isUsed ? removePredictor : addPredictor)(spec, column.name))
                    }
                  />
                  <span class="name">{column.name}</span>
                </label>
                <small>{describeColumn(column)}</small>
              </div>
              {isUsed && <Coding column={column} {...draft} />}
            </li>
          );
        })}
      </ul>
      <OtherTerms {...draft} />
    </>
  );
}
