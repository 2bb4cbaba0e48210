import { termsIn } from "../document/draft.js";
import { choose, toggleTerm } from "../document/draft-edits.js";
import { termsOffered } from "../document/offers.js";
import type { Option } from "../families/options.js";
import { columnsIn, quoteName } from "../model/formula.js";
import { Select } from "../ui/fields.js";
import { OptionLink } from "../ui/manual-link.js";
import type { FormProps } from "./props.js";

function Terms({ option, ...props }: FormProps & { option: Option }) {
  const { spec, settings, table, edit } = props;
  const { key, label } = option;
  const chosen = termsIn(settings[key]);
  const used = [
    ...columnsIn(spec.formula),
    ...chosen.flatMap(columnsIn),
    spec.weights,
    spec.cluster,
  ];
  const others = table.columns.filter(({ name }) => !used.includes(name));
  const toggle = (term: string) =>
    edit(`“${label}”`, toggleTerm(key, term, !chosen.includes(term)));
  return (
    <fieldset class="field terms">
      <legend>{label}</legend>
      <OptionLink label={label} />
      {termsOffered(option, props).map((term) => (
        <label key={term}>
          <input type="checkbox" checked={chosen.includes(term)} onChange={() => toggle(term)} />
          <span class="name">
            <span class="unseen">{label}: </span>
            {term}
          </span>
        </label>
      ))}
      {others.length > 0 && (
        <Select
          bare
          label={`${label}: another column`}
          value=""
          items={[
            { value: "", label: "Another column…" },
            ...others.map(({ name }) => ({ value: quoteName(name), label: name })),
          ]}
          onChange={(term) => term && toggle(term)}
        />
      )}
    </fieldset>
  );
}

/** Edits a one-sided formula, such as `scale`. */
export function TermsField(props: FormProps & { option: Option }) {
  const { key, switched } = props.option;
  if (!switched) return <Terms {...props} />;
  const isOn = key in props.settings;
  return (
    <>
      <Select
        label={switched.label}
        value={isOn ? "yes" : "no"}
        items={[
          { value: "no", label: "No" },
          { value: "yes", label: switched.on },
        ]}
        onChange={(answer) =>
          props.edit(`“${switched.label}”`, choose(key, answer === "yes" ? "~ 1" : undefined))
        }
      />
      {isOn && <Terms {...props} />}
    </>
  );
}
