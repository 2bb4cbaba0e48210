// A fit judged on data that it was not fitted to.
import { assess, type CallOptions, type Fit, type Step, type Table } from "ogive";
import { useState } from "preact/hooks";
import { Warnings } from "../article/prose.js";
import { type Joined, takeStep } from "../data/recipe.js";
import type { Content, Control, Picks } from "../exhibits/exhibit.js";
import { limitControl, pointsControl, pointsIn } from "../exhibits/performance.js";
import {
  calibrationContent,
  columnOf,
  decisionContent,
  type Judged,
  performanceContent,
  targetOf,
} from "../exhibits/performance-content.js";
import { stepWording } from "../reading/steps.js";
import "../styles/validation.css";
import { messageOf } from "../text/format.js";
import { type Pending, useComputed, useIsSlow } from "../ui/hooks.js";
import { Failure, Working } from "../ui/notices.js";
import { ContentView, ExhibitTitle } from "./content-view.js";
import { Controls } from "./controls.js";

interface ValidationProps {
  fit: Fit;
  table: Table;
  fileName: string;
  /** Those that the model's own data went through. */
  steps: Step[];
  joined?: Joined;
}

async function throughSteps({ table, steps, joined = {} }: ValidationProps, call: CallOptions) {
  let prepared = table;
  for (const [i, step] of steps.entries()) {
    prepared = await takeStep(prepared, step, joined, call).catch((cause) => {
      const problem = messageOf(cause).replace(/^Step \d+ \(\w+\): /, "");
      const remedy = "If these data are ready as they are, untick the steps.";
      throw new Error(`The model’s step ${i + 1} failed. ${problem} ${remedy}`, {
        cause,
      });
    });
  }
  return prepared;
}

function StepsSwitch(props: { steps: Step[]; isOn: boolean; onChange(isOn: boolean): void }) {
  return (
    <div>
      <label>
        <input
          type="checkbox"
          checked={props.isOn}
          onChange={({ currentTarget }) => props.onChange(currentTarget.checked)}
        />{" "}
        First take the steps that prepared the model’s data
      </label>
      <ol class="aside">
        {props.steps.map(stepWording).map((wording) => (
          <li key={wording?.join()}>
            {wording?.[0]} {wording?.[1] && <code>{wording[1]}</code>}
          </li>
        ))}
      </ol>
    </div>
  );
}

function controlsOf(fit: Fit, picks: Picks, found?: Judged): Control[] {
  const controls = pointsControl(fit, picks);
  if (fit.spec.subset) {
    const choices = [
      { value: "subset", label: `Those with ${fit.spec.subset}` },
      { value: "all", label: "All" },
    ];
    controls.push({ key: "rows", label: "Rows", value: picks.rows ?? "subset", choices });
  }
  const columns = found?.assessment.columns.map(String) ?? [];
  if (!found || columns.length < 2) return controls;
  const choices = columns.map((value, k) => ({ value, label: targetOf(found, k) }));
  const value = columns[columnOf(found.assessment, picks.column)] ?? "";
  return [...controls, { key: "column", label: "Figures for", value, choices }];
}

function shown(pending: Pending<Judged>, build: () => Content): Pending<Content> {
  try {
    return { ...pending, value: build(), busy: false };
  } catch (error) {
    return { ...pending, value: undefined, busy: false, error: messageOf(error) };
  }
}

export function Validation(props: ValidationProps) {
  const { fit, table, fileName, steps } = props;
  const [picks, setPicks] = useState<Picks>({});
  const [takesSteps, setTakesSteps] = useState(true);
  const pending = useComputed(
    async (call): Promise<Judged> => {
      const options = {
        ...pointsIn(fit, picks),
        ...(picks.rows === "all" && { subset: false as const }),
      };
      const rows = takesSteps ? await throughSteps(props, call) : table;
      return { fit, assessment: await assess(fit, rows, options, call), where: `in ${fileName}` };
    },
    [fit, table, takesSteps, picks.at, picks.rows],
  );
  const { value: found, error, busy, progress, cancel, isCancelled, retry } = pending;
  const isSlow = useIsSlow(busy);
  const onChange = ({ key }: Control, value: string) => setPicks({ ...picks, [key]: value });
  const part = (id: string, title: string, build: () => Content, controls: Control[] = []) => (
    <section data-exhibit={`external-${id}`}>
      <ContentView
        pending={shown(pending, build)}
        latest={build}
        worded={(message) => message}
        title={`${title} in ${fileName}`}
        stem={`${fileName.replace(/\.\w+$/, "")}-${id}`}
        heading={<ExhibitTitle title={`${title} in ${fileName}`} />}
      >
        <Controls controls={controls} onChange={onChange} />
      </ContentView>
    </section>
  );
  return (
    <div class="validation" aria-busy={busy}>
      {steps.length > 0 && <StepsSwitch steps={steps} isOn={takesSteps} onChange={setTakesSteps} />}
      <Controls controls={controlsOf(fit, picks, found)} onChange={onChange} />
      {isSlow && <Working task={{ label: "Assessing", progress }} onCancel={cancel} />}
      {isCancelled && (
        <button type="button" onClick={() => retry()}>
          Assess it
        </button>
      )}
      {error && <Failure title={`The model cannot be judged on ${fileName}.`}>{error}</Failure>}
      {found && (
        <>
          <Warnings warnings={found.assessment.warnings} />
          {part("performance", "Predictive performance", () => performanceContent(found))}
          {part("calibration", "Calibration", () => calibrationContent(found, picks.column))}
          {found.assessment.netBenefit &&
            part(
              "decision",
              "Decision curve",
              () => decisionContent(found, picks.column, picks.limit),
              [limitControl(picks)],
            )}
        </>
      )}
    </div>
  );
}
