import { subjectOf } from "../article/contents.js";
import { setDraft, setPicks } from "../document/analysis.js";
import { draftOf } from "../document/draft.js";
import { profiles } from "../exhibits/inference.js";
import { hasOtherData } from "../session/handing-on.js";
import { replaceFile } from "../session/opening.js";
import { type Remedy, remediesFor } from "../session/remedies.js";
import type { Session } from "../session/session.js";
import type { Result } from "../session/state.js";
import { FileButton } from "../ui/file-button.js";
import { useComputed } from "../ui/hooks.js";

/** Buttons for what the warnings above them advise. */
export function Remedies({ session, result }: { session: Session; result: Result }) {
  const { fit, recipe } = result;
  const { value: remedies = [] } = useComputed(() => remediesFor(result), [fit]);
  function refit({ spec }: Remedy) {
    session.edit("the remedy", setDraft(draftOf(spec)));
    session.fitModel({ spec, recipe });
  }
  function showProfiles() {
    session.edit(`opening “${profiles.title}”`, setPicks(result.id, profiles.id, {}));
    requestAnimationFrame(() =>
      document.querySelector(`[data-exhibit="${profiles.id}"]`)?.scrollIntoView(),
    );
  }
  const wantsProfiles =
    fit.warnings.some(({ code }) => code === "multiple-maxima") &&
    profiles.applies?.(subjectOf(result));
  return (
    <p class="remedies">
      {hasOtherData(result) && (
        <FileButton label="Try another file" onFile={(file) => replaceFile(session, file)} />
      )}
      {remedies.map((remedy) => (
        <button key={remedy.label} type="button" onClick={() => refit(remedy)}>
          {remedy.label}
        </button>
      ))}
      {wantsProfiles && (
        <button type="button" onClick={showProfiles}>
          Show profile-likelihood intervals
        </button>
      )}
    </p>
  );
}
