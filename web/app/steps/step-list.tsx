import type { Step, StepKind } from "ogive";
import { useRef, useState } from "preact/hooks";
import type { Dataset } from "../../data/recipe.js";
import { setJoined, setSteps } from "../../document/analysis.js";
import { inReadingWords } from "../../families/form-words.js";
import { isSame } from "../../model/spec.js";
import { effectOf, kindOf, STEP_NAMES, stepWording } from "../../reading/steps.js";
import { stagesFor } from "../../session/computed.js";
import { snapshot } from "../../session/opening.js";
import type { Session } from "../../session/session.js";
import { counted } from "../../text/format.js";
import { FileButton } from "../../ui/file-button.js";
import { inStepWords } from "./kinds.js";
import { StepEditor } from "./step-editor.js";
import { StepWarnings } from "./step-preview.js";
import { TypedSteps } from "./typed-steps.js";
import "../../styles/steps.css";

interface ListProps {
  session: Session;
  dataset: Dataset;
}

/** The dataset may be a moment behind the steps. Only the stages that hold for them are given. */
function progressOf({ session, dataset }: ListProps) {
  const { recipe } = session.state.analysis;
  const halt = isSame(dataset.recipe, recipe) ? dataset.halt : undefined;
  return { steps: recipe.steps, stages: stagesFor(recipe, dataset), halt };
}

function StepRow({ index, onEdit, ...props }: ListProps & { index: number; onEdit(): void }) {
  const { session } = props;
  const { steps, stages, halt } = progressOf(props);
  const step = steps[index] as Step;
  const [before, after] = stages.slice(index);
  const report = after?.steps?.at(-1);
  const wording = stepWording(step);
  const [words, code] = wording ?? ["", JSON.stringify(step)];
  const name = `step ${index + 1}`;
  const failure = before && !after ? halt : undefined;
  // A typed step may have a value of a kind that no form could show.
  const isMisshapen =
    /: "\w+" (must be|has no meaning)/.test(failure?.message ?? "") &&
    failure?.code === "bad-option";
  const button = (label: string, isOn: unknown, onClick: () => void) => (
    <button type="button" class="quiet" aria-disabled={!isOn} onClick={() => isOn && onClick()}>
      {label}
      <span class="unseen">: {name}</span>
    </button>
  );
  const moveTo = (place: number) =>
    session.edit(`moving ${name}`, setSteps(steps.toSpliced(index, 1).toSpliced(place, 0, step)));
  const awaited = "join" in step && !Object.hasOwn(session.state.analysis.joined ?? {}, step.join);
  return (
    <div class={after || failure ? "flow-row" : "flow-row flow-waiting"}>
      <span class="flow-number">{index + 1}</span>
      <p>
        {words} {code && <code>{code}</code>}
      </p>
      <span class="flow-count">{report ? counted(report.rowCount, "row") : "–"}</span>
      <div class="flow-under">
        <span>
          {button("Edit", before && wording && !isMisshapen, onEdit)}
          {button("Up", index > 0, () => moveTo(index - 1))}
          {button("Down", index < steps.length - 1, () => moveTo(index + 1))}
          {button("Remove", true, () =>
            session.edit(`removing ${name}`, setSteps(steps.toSpliced(index, 1))),
          )}
        </span>
        {report && <small>{effectOf(report)}</small>}
      </div>
      {after && <StepWarnings table={after} />}
      {failure && (
        <p class="notice error" role="alert">
          <b>This step fails, so nothing can be fitted.</b>{" "}
          {inReadingWords(inStepWords(failure.message), before)}
          {awaited && (
            <span class="buttons">
              <FileButton
                label="Choose that file"
                onFile={async (file) =>
                  session.edit("the second file", setJoined(step.join, await snapshot(file)))
                }
              />
            </span>
          )}
        </p>
      )}
    </div>
  );
}

/** The steps between the file and the table, with the rows that each leaves. */
export function StepList(props: ListProps) {
  const { session, dataset } = props;
  const { steps, stages } = progressOf(props);
  const [open, setOpen] = useState<{ kind: StepKind; index: number; over?: Step }>();
  const [isMenuOpen, setMenuOpen] = useState(false);
  const section = useRef<HTMLElement>(null);
  const index = open && (open.over ? steps.indexOf(open.over) : steps.length);
  const table = index === undefined ? undefined : stages[index];

  function close() {
    setOpen(undefined);
    requestAnimationFrame(() =>
      section.current?.querySelector<HTMLElement>(".add-step button")?.focus(),
    );
  }
  const editor = open && table && index !== undefined && (
    <StepEditor
      key={`${open.kind} ${open.index}`}
      kind={open.kind}
      given={open.over}
      table={table}
      joined={session.state.analysis.joined ?? {}}
      onCancel={close}
      onDone={(step, file) => {
        session.edit(`${open.over ? "changing" : "adding"} step ${index + 1}`, (analysis) => {
          const next = setSteps(steps.toSpliced(index, 1, step))(analysis);
          return file && "join" in step ? setJoined(step.join, file)(next) : next;
        });
        close();
      }}
    />
  );
  const isAdding = Boolean(editor) && !open?.over;
  return (
    <section ref={section} data-steps>
      <h2>Preparing the data</h2>
      {steps.length === 0 ? (
        <p class="aside">
          Choose rows, compute or recode columns, reshape, or join another file. Your file itself
          never changes.
        </p>
      ) : (
        <ol class="flow" aria-label="Steps">
          <li class="flow-row">
            <span />
            <p>As read from the file</p>
            <span class="flow-count">{counted(dataset.source.rowCount, "row")}</span>
          </li>
          {steps.map((step, i) => (
            <li key={i}>
              <StepRow
                {...props}
                index={i}
                onEdit={() => setOpen({ kind: kindOf(step) as StepKind, index: i, over: step })}
              />
              {i === index && editor}
            </li>
          ))}
        </ol>
      )}
      {isAdding && editor}
      {!isAdding && !dataset.halt && (
        <div class="add-step">
          <button type="button" aria-expanded={isMenuOpen} onClick={() => setMenuOpen(!isMenuOpen)}>
            Add a step
          </button>
          {isMenuOpen && (
            <ul class="step-menu">
              {Object.entries(STEP_NAMES).map(([kind, name]) => (
                <li key={kind}>
                  <button
                    type="button"
                    class="quiet"
                    onClick={() => {
                      setMenuOpen(false);
                      setOpen({ kind: kind as StepKind, index: steps.length });
                    }}
                  >
                    {name}
                  </button>
                </li>
              ))}
            </ul>
          )}
        </div>
      )}
      <TypedSteps steps={steps} onChange={(typed) => session.edit("the steps", setSteps(typed))} />
    </section>
  );
}
