import { columnsIn, joinTerms, quoteName } from "../model/formula.js";
import { type TermsOption, termsIn, termsOffered } from "../model/options.js";
import { withSetting } from "../model/spec.js";
import { Select } from "../ui/fields.js";
import type { DraftProps } from "./draft.js";

/** Edits a one-sided formula, such as `scale`. */
export function TermsField({
  option,
  spec,
  table,
  onChange,
}: DraftProps & { option: TermsOption }) {
  const chosen = termsIn(spec, option.key);
  const terms = termsOffered(option, spec);
  const used = [...columnsIn(spec.formula), ...chosen.flatMap(columnsIn), spec.weights];
  const others = table.columns.filter(({ name }) => !used.includes(name));
  const set = (next: string[]) =>
    onChange(withSetting(spec, option.key, next.length > 0 ? `~ ${joinTerms(next)}` : option.bare));
  return (
    <fieldset class="field terms">
      <legend>{option.label}</legend>
      {terms.map((term) => (
        <label key={term}>
          <input
            type="checkbox"
            checked={chosen.includes(term)}
            onChange={() =>
              set(chosen.includes(term) ? chosen.filter((one) => one !== term) : [...chosen, term])
            }
          />
          <span class="name">
            <span class="unseen">{option.label}: </span>
            {term}
          </span>
        </label>
      ))}
      {others.length > 0 && (
        <Select
          bare
          label={`${option.label}: another column`}
          value=""
          items={[
            { value: "", label: "Another column…" },
            ...others.map(({ name }) => ({ value: quoteName(name), label: name })),
          ]}
          onChange={(term) => term && set([...chosen, term])}
        />
      )}
    </fieldset>
  );
}
