import { Field } from "../ui/fields.js";
import type { DraftProps } from "./draft.js";

export function FormulaField({ spec, onChange }: Omit<DraftProps, "table">) {
  return (
    <Field
      label="Formula"
      control={(wiring) => (
        <textarea
          {...wiring}
          class="formula-field"
          rows={1}
          spellcheck={false}
          autocapitalize="off"
          autocomplete="off"
          value={spec.formula}
          onInput={(event) => onChange({ ...spec, formula: event.currentTarget.value })}
          onKeyDown={(event) => {
            if (event.key !== "Enter" || event.isComposing) return;
            event.preventDefault();
            event.currentTarget.form?.requestSubmit();
          }}
        />
      )}
    />
  );
}
