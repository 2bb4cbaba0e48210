import { typeFormula } from "../document/draft-edits.js";
import { unfinished } from "../model/formula.js";
import type { Session } from "../session/session.js";
import type { Failure as Failed } from "../session/state.js";
import { Field } from "../ui/fields.js";
import { Failure, Working } from "../ui/notices.js";
import type { FormProps } from "./props.js";

export const submitTo = (session: Session) => (event: Event) => {
  event.preventDefault();
  session.fit();
};

function FormulaField({ draft, edit }: FormProps) {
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
          value={draft.formula}
          onInput={(event) =>
            edit({ label: "the typing", isTyping: true }, typeFormula(event.currentTarget.value))
          }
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

/** The choices that the model will be fitted without. */
function SetAside({ aside, draft, worded, edit }: FormProps) {
  if (aside.length === 0 || unfinished(draft.formula)) return null;
  return (
    <details class="set-aside notice">
      <summary>
        <b>Set aside.</b> {aside.map(({ label }) => label).join("; ")}
      </summary>
      <p class="help">The model is fitted without these. Each comes back when it applies again.</p>
      <ul>
        {aside.map(({ label, reason, forget }) => (
          <li key={label}>
            <b>{label}.</b> {worded(reason)}{" "}
            <button type="button" class="quiet" onClick={() => edit(`forgetting ${label}`, forget)}>
              Forget it<span class="unseen">: {label}</span>
            </button>
          </li>
        ))}
      </ul>
    </details>
  );
}

/** The formula, the button, and how the fit is going or what stopped it. */
export function FitBar({
  session,
  props,
  failure,
}: {
  session: Session;
  props: FormProps;
  failure?: Failed;
}) {
  const { task } = session.state;
  const { obstacle, worded } = props;
  // Whatever comes and goes lies above the formula and the button, so that neither moves under the pointer.
  return (
    <div class="fit-bar">
      <div class="remarks">
        {failure?.during === "fit" && (
          <Failure title="The model was not fitted.">{worded(failure.message)}</Failure>
        )}
        {task?.during === "fit" && <Working task={task} onCancel={() => session.cancel()} />}
        <div aria-live="polite">
          <SetAside {...props} />
        </div>
        <p class="help next-step" role="status">
          {obstacle && worded(obstacle)}
        </p>
      </div>
      <FormulaField {...props} />
      <button type="submit" class="primary" aria-disabled={Boolean(obstacle)}>
        Fit model
      </button>
    </div>
  );
}
