import type { Spec } from "ogive";
import { subjectOf } from "../article/contents.js";
import { profiles } from "../exhibits/inference.js";
import { withSetting } from "../model/spec.js";
import type { Session } from "../session/session.js";
import type { Result } from "../session/state.js";
import { Action } from "../ui/action.js";

/** The module's warning names a setting exactly when it would accept it. */
const REFITS: { code: string; names: string; label: string; change: Partial<Spec> }[] = [
  {
    code: "separation",
    names: '"firth"',
    label: "Fit again with Firth’s penalty",
    change: { penalty: "firth" },
  },
  {
    code: "rows-dropped",
    names: '"missing" to "model"',
    label: "Fit again, keeping those rows",
    change: { missing: "model", method: undefined, variance: undefined },
  },
];

export function Remedies({ session, result }: { session: Session; result: Result }) {
  const { fit, spec } = result;
  const warns = (code: string, names = "") =>
    fit.warnings.some((one) => one.code === code && one.message.includes(names));
  const actions = REFITS.filter(({ code, names }) => warns(code, names)).map(
    ({ label, change }) => ({
      label,
      run(): Promise<void> | void {
        const draft = Object.entries(change).reduce(
          (next, [key, value]) => withSetting(next, key, value),
          spec,
        );
        session.update({ draft });
        return session.fit();
      },
    }),
  );
  if (warns("multiple-maxima") && profiles.applies?.(subjectOf(result))) {
    actions.push({
      label: "Show profile-likelihood intervals",
      run() {
        session.pick(result, profiles.id, {});
        requestAnimationFrame(() =>
          document.querySelector(`[data-exhibit="${profiles.id}"]`)?.scrollIntoView(),
        );
      },
    });
  }
  return actions.map((action) => (
    <p key={action.label} class="remedy">
      <Action {...action} />
    </p>
  ));
}
