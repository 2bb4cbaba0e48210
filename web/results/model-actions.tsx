import { type Model, nameOf, putInForm, removeModel } from "../document/analysis.js";
import { isInForm } from "../document/form.js";
import { isKnownSpec } from "../families/index.js";
import type { Session } from "../session/session.js";

interface ModelProps {
  session: Session;
  model: Model;
}

export const RemoveButton = ({ session, model }: ModelProps) => (
  <button
    type="button"
    class="quiet"
    onClick={() => session.edit(`removing ${nameOf(model)}`, removeModel(model.id))}
  >
    Remove<span class="unseen">: {nameOf(model)}</span>
  </button>
);

export function BackInForm({ session, model }: ModelProps) {
  const { form, dataset } = session.state;
  if (!dataset || !isKnownSpec(model.spec) || isInForm(model.spec, form, dataset.table))
    return null;
  return (
    <p class="aside">
      The form now holds a different model.{" "}
      <button
        type="button"
        class="quiet"
        onClick={() => session.edit(`putting ${nameOf(model)} in the form`, putInForm(model.spec))}
      >
        Put this one back in the form
      </button>
      {session.state.step === "describe" && (
        <button type="button" class="quiet" onClick={() => session.show("form")}>
          Describe the form’s, with no fit
        </button>
      )}
    </p>
  );
}
