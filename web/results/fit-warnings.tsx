import { subjectOf, warningsOf } from "../article/contents.js";
import { Warnings } from "../article/prose.js";
import { putInForm, setPicks } from "../document/analysis.js";
import { isInForm } from "../document/form.js";
import { stepOf } from "../exhibits/exhibit.js";
import { profiles } from "../exhibits/inference.js";
import type { Note } from "../reading/warnings.js";
import { replaceFile } from "../session/opening.js";
import { type Remedy, remediesFor } from "../session/remedies.js";
import type { Session } from "../session/session.js";
import type { Result } from "../session/state.js";
import { listed } from "../text/format.js";
import { FileButton } from "../ui/file-button.js";
import { useComputed } from "../ui/hooks.js";

/** A fit's warnings, with the rows concerned and buttons for their advice. Neither is handed on. */
export function FitWarnings({ session, result }: { session: Session; result: Result }) {
  const { fit, recipe, dataset } = result;
  const { value: remedies = [] } = useComputed(() => remediesFor(result), [fit]);

  function refit({ spec }: Remedy) {
    // A form that has moved on to another model is left as it is.
    const { form, dataset: current = dataset } = session.state;
    if (isInForm(result.spec, form, current.table)) session.edit("the remedy", putInForm(spec));
    session.fitModel({ spec, recipe });
  }
  function showProfiles() {
    session.edit(`opening “${profiles.title}”`, setPicks(result.id, profiles.id, {}));
    session.show(result.id, stepOf(profiles));
    requestAnimationFrame(() =>
      document.querySelector(`[data-exhibit="${profiles.id}"]`)?.scrollIntoView(),
    );
  }
  const button = (label: string, onClick: () => void) => (
    <button key={label} type="button" onClick={onClick}>
      {label}
    </button>
  );
  function extras({ code, message }: Note) {
    const rows = fit.warnings.find((one) => one.code === code)?.rows ?? [];
    return (
      <>
        {rows.length > 0 && (
          <small>
            {" "}
            In the file, see {rows.length > 1 ? "rows" : "row"} {listed(rows.map(String))}.
          </small>
        )}
        <span class="buttons">
          {remedies
            .filter((one) => one.code === code && message.includes(one.about ?? ""))
            .map((one) => button(one.label, () => refit(one)))}
          {code === "multiple-maxima" &&
            profiles.applies?.(subjectOf(result)) &&
            button("Show profile-likelihood intervals", showProfiles)}
          {code === "other-data" && (
            <FileButton label="Try another file" onFile={(file) => replaceFile(session, file)} />
          )}
          {message.includes("the Data tab") &&
            button("Go to the Data tab", () => session.show("data"))}
        </span>
      </>
    );
  }
  return <Warnings explained warnings={warningsOf(result)} remedy={extras} />;
}
