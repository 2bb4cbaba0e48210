import type { Spec, Table } from "ogive";
import type { ComponentChildren } from "preact";
import { nextStep } from "../document/readiness.js";
import { inFormWords } from "../families/form-words.js";
import { familyOf, hasGroupedQuestion, QUESTIONS, questionOf } from "../families/index.js";
import type { Session } from "../session/session.js";
import type { State } from "../session/state.js";
import { Select } from "../ui/fields.js";
import { Failure, Working } from "../ui/notices.js";
import { answering, type DraftProps, editDraft, inFamily } from "./draft.js";
import { FormulaField } from "./formula-field.js";
import { GroupingFields } from "./grouping.js";
import { OptionFields } from "./option-fields.js";
import { Outcome } from "./outcome.js";
import { Predictors } from "./predictors.js";

function Step({ title, children }: { title: string; children: ComponentChildren }) {
  return (
    <fieldset class="step">
      <legend>{title}</legend>
      {children}
    </fieldset>
  );
}

function Questions({ spec, onChange }: { spec?: Spec; onChange(spec: Spec): void }) {
  const current = spec && questionOf(spec);
  return (
    <div class={current ? "questions answered" : "questions"}>
      {QUESTIONS.map((question) => (
        <label key={question.id}>
          <input
            type="radio"
            name="question"
            checked={question === current}
            onChange={() => onChange(answering(question, spec))}
          />
          <span>
            {question.title} <small>{question.hint}</small>
          </span>
        </label>
      ))}
    </div>
  );
}

function ModelChoice({ spec, onChange }: DraftProps) {
  const families = questionOf(spec)?.families ?? [];
  if (families.length < 2) return null;
  return (
    <Select
      label="Kind of model"
      value={spec.model}
      items={families.map(({ model, label }) => ({ value: model, label }))}
      onChange={(model) => onChange(inFamily(familyOf({ model }), spec))}
    />
  );
}

/** The formula, the button, and how the fit is going or what stopped it. */
export function FitBar({
  session,
  waitingFor,
  failure,
}: {
  session: Session;
  waitingFor?: string;
  failure: State["failure"];
}) {
  const { dataset, draft, results, task } = session.state;
  const columns = dataset?.table.columns.map(({ name }) => name) ?? [];
  // Before the first fit it waits at the end of the form, so that no step is skipped.
  const isPinned = results.length > 0 || task || failure;
  return (
    <div class={isPinned ? "fit-bar pinned" : "fit-bar"}>
      {draft && <FormulaField spec={draft} onChange={(next) => editDraft(session, next)} />}
      {failure?.during === "fit" && (
        <Failure title="The model was not fitted.">
          {draft ? inFormWords(failure.message, draft, columns) : failure.message}
        </Failure>
      )}
      <button type="submit" class="primary" aria-disabled={Boolean(waitingFor || task)}>
        Fit model
      </button>
      <p class="help" role="status">
        {waitingFor}
      </p>
      {task?.during === "fit" && <Working task={task} onCancel={() => session.cancel()} />}
    </div>
  );
}

export function Builder({ session, table }: { session: Session; table: Table }) {
  const { draft: spec } = session.state;
  const onChange = (next: Spec) => editDraft(session, next);
  const draft = spec && { spec, table, onChange };
  function onSubmit(event: Event) {
    event.preventDefault();
    const { draft: latest, task } = session.state;
    if (latest && !task && !nextStep(latest, table)) session.fit();
  }
  return (
    <form class="builder" aria-label="Model" onSubmit={onSubmit}>
      <Step title="What is your outcome?">
        <Questions spec={spec} onChange={onChange} />
      </Step>
      {draft && (
        <>
          <Step title="Which columns hold it?">
            <Outcome {...draft} />
            {questionOf(draft.spec)?.grouped && <GroupingFields {...draft} />}
          </Step>
          <Step title="What might explain it?">
            <Predictors {...draft} />
          </Step>
          <Step title="The model">
            <ModelChoice {...draft} />
            <OptionFields {...draft} prominent />
            {!hasGroupedQuestion(draft.spec) && <GroupingFields {...draft} />}

            <details class="fold">
              <summary>Advanced options</summary>
              <OptionFields {...draft} />
            </details>
          </Step>
          <FitBar
            session={session}
            failure={session.state.failure}
            waitingFor={nextStep(draft.spec, table)}
          />
        </>
      )}
    </form>
  );
}
