import type { Fit, Spec } from "ogive";
import type { ComponentChildren } from "preact";
import { specText } from "../document/spec-text.js";
import { familyOf } from "../families/index.js";
import { factsOf } from "../families/methods.js";
import { sentencesOf } from "../reading/sentences.js";
import type { Note } from "../reading/warnings.js";
import { capitalised } from "../text/format.js";
import { ManualLink } from "../ui/manual-link.js";

/** `spec` is the model as it was asked for, without the defaults that the fit fills in. */
export function Facts({ fit, spec }: { fit: Fit; spec: Spec }) {
  return (
    <>
      <p class="formula">
        <code>{specText(spec)}</code>
      </p>
      <dl class="facts">
        {factsOf(fit).map(([label, value]) => (
          <div key={label}>
            <dt>{label}</dt>
            <dd>{value}</dd>
          </div>
        ))}
      </dl>
    </>
  );
}

const HEADINGS: Record<string, string> = {
  "suspect-missing": "Perhaps missing",
  "set-missing": "Set to missing",
};

/** `remedy` gives a warning its button. */
export function Warnings<T extends Note>({
  warnings,
  remedy,
  explained,
}: {
  warnings: T[];
  remedy?(warning: T): ComponentChildren;
  /** Each links to the manual, which only a page of the site can do. */
  explained?: boolean;
}) {
  if (warnings.length === 0) return null;
  return (
    <ul class="warnings" aria-label="Warnings">
      {warnings.map((warning) => (
        <li key={warning.message} class="notice warning">
          <b>{HEADINGS[warning.code] ?? capitalised(warning.code.replaceAll("-", " "))}.</b>{" "}
          {warning.message}
          {explained && <ManualLink to={`warnings.html#${warning.code}`} about="this warning" />}
          {remedy?.(warning)}
        </li>
      ))}
    </ul>
  );
}

/** Stands beside the effects when the data reject their being constant. */
export const Caution = ({ text }: { text?: string }) =>
  text ? (
    <p class="notice warning caution">
      <b>Not proportional.</b> {text}
    </p>
  ) : null;

export function Sentences({ fit }: { fit: Fit }) {
  const sentences = sentencesOf(fit, (slope) => familyOf(fit.spec).direction(fit, slope));
  if (sentences.length === 0) return <p class="prose">This model has no predictors.</p>;
  const isUnsafe = !fit.converged || fit.warnings.some(({ code }) => code === "separation");
  return (
    <>
      <dl class="sentences">
        {sentences.map(({ subject, text }) => (
          <div key={subject + text}>
            <dt>{subject}</dt>
            <dd>{text}</dd>
          </div>
        ))}
      </dl>
      <p class="caption">
        {isUnsafe && <b>Do not rely on these figures until the warning above is resolved. </b>}
        {fit.predictors.length > 1 && "Each holds the other predictors fixed. "}
        {fit.random.length > 0 &&
          (fit.frailty
            ? "Effects on the outcome compare subjects of equal frailty. "
            : "Each compares rows that have the same random effects. ")}
        {fit.serial &&
          "Each is conditional on the series’ earlier errors, and so larger than in a model without them. "}
        An association alone does not show a cause.
      </p>
    </>
  );
}

export function EquationView({ fit }: { fit: Fit }) {
  const { lines, note } = familyOf(fit.spec).equation(fit);
  return (
    <>
      <div class="equation">
        {lines.map((line) => (
          <p key={line}>{line}</p>
        ))}
      </div>
      <p class="caption">
        {note}
        {fit.random.length > 0 && !fit.frailty && " Each u is a random effect with mean zero."}
        {lines.some((line) => line.includes("[")) &&
          " A bracket is 1 where it is true, and otherwise 0."}
      </p>
    </>
  );
}
