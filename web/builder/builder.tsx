import type { ComponentChildren } from "preact";
import { setDraft } from "../document/analysis.js";
import { answer, switchModel } from "../document/draft-edits.js";
import { familyOf, QUESTIONS, questionOf } from "../families/index.js";
import { SUBSET_FOLD, SURVEY_FOLD } from "../families/options.js";
import { unfinished } from "../model/formula.js";
import type { Session } from "../session/session.js";
import { Select } from "../ui/fields.js";
import { useComputed } from "../ui/hooks.js";
import { FitBar, submitTo } from "./fit-bar.js";
import { GroupingFields } from "./grouping.js";
import { AdvancedOptions, OptionFields, OptionFold } from "./option-fields.js";
import { Outcome } from "./outcome.js";
import { Predictors } from "./predictors.js";
import { type FormProps, formProps } from "./props.js";
import { countsInSubset } from "./row-counts.js";

function Step({ title, children }: { title: string; children: ComponentChildren }) {
  return (
    <fieldset class="step">
      <legend>{title}</legend>
      {children}
    </fieldset>
  );
}

const questionIn = ({ draft, spec }: FormProps) =>
  QUESTIONS.find(
    ({ id, families }) => id === draft.question && families.includes(familyOf(draft)),
  ) ?? questionOf(spec);

function Questions({ session, props }: { session: Session; props?: FormProps }) {
  const current = props && questionIn(props);
  return (
    <div class={current ? "questions answered" : "questions"}>
      {QUESTIONS.map((question) => (
        <label key={question.id}>
          <input
            type="radio"
            name="question"
            checked={question === current}
            onChange={() => {
              const edit = answer(question, props?.ruling?.abilities ?? {});
              session.edit("the kind of outcome", (analysis) =>
                setDraft(edit(analysis.draft))(analysis),
              );
            }}
          />
          <span>
            {question.title} <small>{question.hint}</small>
          </span>
        </label>
      ))}
    </div>
  );
}

function ModelChoice(props: FormProps) {
  const { families } = questionIn(props);
  if (families.length < 2) return null;
  return (
    <Select
      label="Kind of model"
      value={props.draft.model}
      items={families.map(({ model, label }) => ({ value: model, label }))}
      onChange={(model) =>
        props.edit(
          "the kind of model",
          switchModel(familyOf({ model }).model, props.ruling?.abilities[model]),
        )
      }
    />
  );
}

function useCounts(props?: FormProps): FormProps | undefined {
  const { spec, table } = props ?? {};
  const { value } = useComputed(
    async ({ signal }) =>
      spec && table && { table, counts: await countsInSubset(spec, table, signal) },
    [table, spec?.subset, spec?.weights],
  );
  return props && { ...props, counts: value?.table === table ? value?.counts : undefined };
}

export function Builder({ session }: { session: Session }) {
  const props = useCounts(formProps(session));
  const isGrouped = props && questionIn(props).grouped;
  return (
    <form class="builder" aria-label="Model" noValidate onSubmit={submitTo(session)}>
      <div class="pane">
        <fieldset class="steps" disabled={Boolean(props && unfinished(props.draft.formula))}>
          <Step title="What is your outcome?">
            <Questions session={session} props={props} />
          </Step>
          {props && (
            <>
              <Step title="Which columns hold it?">
                <div class="roles">
                  <Outcome {...props} />
                </div>
                {isGrouped && <GroupingFields {...props} />}
              </Step>
              <Step title="What might explain it?">
                <Predictors {...props} />
              </Step>
              <Step title="The model">
                <ModelChoice {...props} />
                <OptionFields {...props} prominent />
                {!isGrouped && <GroupingFields {...props} />}
                <OptionFold {...props} fold={SUBSET_FOLD} />
                <OptionFold {...props} fold={SURVEY_FOLD} />
                <AdvancedOptions {...props} />
              </Step>
            </>
          )}
        </fieldset>
      </div>
      {props && <FitBar session={session} props={props} failure={session.state.failure} />}
    </form>
  );
}
