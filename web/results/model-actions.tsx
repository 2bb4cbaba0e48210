import { type Model, nameOf, removeModel, setDraft } from "../document/analysis.js";
import { draftOf } from "../document/draft.js";
import { restated } from "../document/form.js";
import { checkedSpec } from "../families/index.js";
import { isSame } from "../model/spec.js";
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

/** A damaged file can hold a spec that the form cannot show. */
function canBeShown({ spec }: Model): boolean {
  try {
    return Boolean(checkedSpec(spec));
  } catch {
    return false;
  }
}

export function BackInForm({ session, model }: ModelProps) {
  const { form, dataset } = session.state;
  if (!dataset || !canBeShown(model)) return null;
  if (
    form &&
    [model.spec, restated(model.spec, dataset.table)].some((spec) => isSame(spec, form.spec))
  )
    return null;
  return (
    <p class="aside">
      The form now holds a different model.{" "}
      <button
        type="button"
        class="quiet"
        onClick={() =>
          session.edit(`putting ${nameOf(model)} in the form`, setDraft(draftOf(model.spec)))
        }
      >
        Put this one back in the form
      </button>
    </p>
  );
}
