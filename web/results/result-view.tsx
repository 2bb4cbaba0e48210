import { asRead, exhibitsOf } from "../article/contents.js";
import { EquationView, Facts, Sentences } from "../article/prose.js";
import type { Recipe } from "../data/recipe.js";
import { nameOf, stepsProper } from "../document/analysis.js";
import { restated } from "../document/form.js";
import { writeLink } from "../document/link.js";
import { stepOf } from "../exhibits/exhibit.js";
import { copy } from "../exports/clipboard.js";
import { titleOf } from "../families/index.js";
import { isSame } from "../model/spec.js";
import { modelToHandOn } from "../session/handing-on.js";
import type { Session } from "../session/session.js";
import type { Result } from "../session/state.js";
import { Action } from "../ui/action.js";
import { late } from "../ui/late.js";
import { ExhibitView, Folds, latestOf } from "./exhibit-view.js";
import { FitWarnings } from "./fit-warnings.js";
import { BackInForm, RemoveButton } from "./model-actions.js";
import { OtherDataFolds } from "./other-data-folds.js";

export interface ResultProps {
  session: Session;
  result: Result;
}

function differenceOf(own: Recipe, current: Recipe): string | undefined {
  if (!isSame(own.reading, current.reading)) return "reads the file";
  const isAlike = [own.steps, stepsProper(own)].some((steps) => isSame(steps, current.steps));
  const isRefit =
    isSame(own.steps.slice(0, -1), current.steps) && own.steps.length > stepsProper(own).length;
  return isAlike || isRefit ? undefined : "prepares the data";
}

function Heading({ session, result }: ResultProps) {
  const { fit, dataset } = result;
  const { analysis, dataset: current } = session.state;
  const difference = current && differenceOf(result.recipe, current.recipe);
  async function copyLink() {
    const { id: _, ...model } = await modelToHandOn(latestOf(session, result));
    await copy(new URL(writeLink({ example: analysis.example, ...model }), location.href).href);
  }
  async function report(signal: AbortSignal) {
    const { downloadReport } = await import("./downloads.js");
    await downloadReport(session, result, signal);
  }
  return (
    <header>
      <div class="exhibit-head">
        <p class="eyebrow">
          {nameOf(result)} · {dataset.file.name}
        </p>
        <div class="exports">
          <Action quiet cancellable label="Download report" run={report} />
          <Action quiet label="Copy link" done="Copied, without your data" run={copyLink} />
          <RemoveButton session={session} model={result} />
        </div>
      </div>
      <h1>{titleOf(fit)}</h1>
      <Facts fit={fit} spec={result.spec} />
      {current && difference && (
        <p class="aside">
          This model {difference} in another way than the Data tab does.{" "}
          <button
            type="button"
            class="quiet"
            onClick={() =>
              session.fitModel({
                spec: restated(result.spec, current.table),
                recipe: current.recipe,
              })
            }
          >
            Fit it to the data as they are now
          </button>
        </p>
      )}
      <BackInForm session={session} model={result} />
    </header>
  );
}

const ReportStep = late(async () => (await import("./report-step.js")).ReportStep);

const FOLD_HEADINGS = { describe: "More", model: "Details", check: "Checks" };

/** Only the exhibits of the step on show are computed. */
function Exhibits({ session, result, step }: ResultProps & { step: keyof typeof FOLD_HEADINGS }) {
  const { fit } = result;
  const entries = exhibitsOf(result).filter(({ exhibit }) => stepOf(exhibit) === step);
  const main = entries.filter(({ exhibit }) => !exhibit.folded);
  const shown = main.map((one) => (
    <ExhibitView key={one.exhibit.id} session={session} result={result} {...one} />
  ));
  const afterForest = main.findIndex(({ exhibit }) => exhibit.id === "forest") + 1;
  return (
    <>
      {shown.slice(0, afterForest)}
      {step === "model" && (
        <section>
          <h2>In words</h2>
          <Sentences fit={asRead(result)} />
        </section>
      )}
      {shown.slice(afterForest)}
      {step === "model" && (
        <section>
          <h2>Fitted equation</h2>
          <EquationView fit={fit} />
        </section>
      )}
      <Folds heading={FOLD_HEADINGS[step]} session={session} result={result} entries={entries} />
    </>
  );
}

export function ResultView(props: ResultProps) {
  const { step } = props.session.state;
  return (
    <article class="article">
      <Heading {...props} />
      {step !== "describe" && <FitWarnings {...props} />}
      {step === "report" ? (
        <ReportStep {...props} />
      ) : (
        <Exhibits key={step} {...props} step={step} />
      )}
      {step === "check" && <OtherDataFolds {...props} />}
    </article>
  );
}
