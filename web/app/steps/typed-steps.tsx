import type { Step } from "ogive";
import { useState } from "preact/hooks";
import { isRecord } from "../../model/spec.js";
import { messageOf } from "../../text/format.js";
import { Field } from "../../ui/fields.js";

const textOf = (steps: Step[]) =>
  steps.length > 0 ? `[\n${steps.map((step) => `  ${JSON.stringify(step)}`).join(",\n")}\n]` : "";

/** All the steps as the JSON that the module and the command take. */
export function TypedSteps({ steps, onChange }: { steps: Step[]; onChange(steps: Step[]): void }) {
  const [typed, setTyped] = useState<{ over: Step[]; text: string; error?: string }>();
  const { text, error } = typed?.over === steps ? typed : { text: textOf(steps), error: undefined };
  function use() {
    try {
      const given = [JSON.parse(text.trim() || "[]")].flat();
      if (!given.every(isRecord)) throw new Error("each step goes in braces");
      onChange(given as unknown as Step[]);
      setTyped(undefined);
    } catch (cause) {
      setTyped({ over: steps, text, error: `This is not a list of steps: ${messageOf(cause)}.` });
    }
  }
  return (
    <details class="fold">
      <summary>Type, copy or paste the steps</summary>
      <Field
        bare
        label="The steps as JSON"
        control={(wiring) => (
          <textarea
            {...wiring}
            class="formula-field"
            spellcheck={false}
            placeholder='[{"keep": "age >= 40"}, {"derive": "years", "as": "days / 365.25"}]'
            value={text}
            onInput={({ currentTarget }) => setTyped({ over: steps, text: currentTarget.value })}
          />
        )}
      />
      <p class="buttons">
        <button type="button" onClick={use}>
          Use these steps
        </button>
        {error && (
          <span role="alert" class="action-error">
            {error}
          </span>
        )}
      </p>
    </details>
  );
}
