import { exhibitsOf, methodsFor, stepsBehind } from "../article/contents.js";
import { EquationView, Facts, Sentences } from "../article/prose.js";
import { EXAMPLES } from "../data/examples.js";
import type { Recipe } from "../data/recipe.js";
import { nameOf, stepsProper } from "../document/analysis.js";
import { restated } from "../document/form.js";
import { writeLink } from "../document/link.js";
import { copy } from "../exports/clipboard.js";
import { download, stemOf } from "../exports/download.js";
import { stepsInR } from "../exports/r-steps.js";
import { scriptOf } from "../exports/script.js";
import { titleOf } from "../families/index.js";
import { isSame } from "../model/spec.js";
import { modelToHandOn } from "../session/handing-on.js";
import { comparedIn } from "../session/same-rows.js";
import type { Session } from "../session/session.js";
import type { Result } from "../session/state.js";
import { Action } from "../ui/action.js";
import { useComputed } from "../ui/hooks.js";
import { Scroller } from "../ui/notices.js";
import { ExhibitView, FoldedExhibit, latestOf } from "./exhibit-view.js";
import { FitWarnings } from "./fit-warnings.js";
import { BackInForm, RemoveButton } from "./model-actions.js";

interface ResultProps {
  session: Session;
  result: Result;
}

const stemFor = (result: Result) => `${stemOf(result.dataset.file)}-model-${result.id}`;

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
    const { reportOf } = await import("../exports/report.js");
    const credit = EXAMPLES.find(({ id }) => id === analysis.example)?.credit;
    const context = { compared: comparedIn(session.state), credit };
    download(
      `${stemFor(result)}-report.html`,
      await reportOf(latestOf(session, result), context, { signal }),
    );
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

interface CodeProps {
  title: string;
  language: string;
  fileName: string;
  /** Whatever `write` depends on. */
  source: unknown;
  write(): string | Promise<string>;
}

function CodeFold({ title, language, fileName, source, write }: CodeProps) {
  const { value: code = "" } = useComputed(write, [source]);
  const save = async () => download(fileName, new Blob([await write()]));
  return (
    <details class="fold">
      <summary>{title}</summary>
      <div class="exhibit-head">
        <div class="exports">
          <Action
            quiet
            label="Copy"
            done="Copied"
            subject={language}
            run={async () => copy(await write())}
          />
          <Action quiet label="Download" subject={language} run={save} />
        </div>
      </div>
      <Scroller label={language}>
        <pre>{code}</pre>
      </Scroller>
    </details>
  );
}

function ForThePaper({ result }: { result: Result }) {
  const methods = methodsFor(result);
  const steps = stepsBehind(result);
  return (
    <section>
      <div class="exhibit-head">
        <h2>Methods</h2>
        <div class="exports">
          <Action quiet label="Copy" done="Copied" subject="methods" run={() => copy(methods)} />
        </div>
      </div>
      <p class="prose">{methods}</p>
      <CodeFold
        title="JavaScript that reproduces this fit"
        language="JavaScript"
        fileName={`${stemFor(result)}.mjs`}
        source={result.fit}
        write={() => scriptOf(result)}
      />
      {steps.length > 0 && (
        <CodeFold
          title="R that prepares the data"
          language="R"
          fileName={`${stemFor(result)}-steps.R`}
          source={result.fit}
          write={() => stepsInR(steps)}
        />
      )}
    </section>
  );
}

export function ResultView({ session, result }: ResultProps) {
  const { fit } = result;
  const exhibits = exhibitsOf(result);
  const shown = exhibits
    .filter(({ exhibit }) => !exhibit.folded)
    .map((one) => <ExhibitView key={one.exhibit.id} session={session} result={result} {...one} />);
  const afterForest = exhibits.findIndex(({ exhibit }) => exhibit.id === "forest") + 1;
  return (
    <article class="article">
      <Heading session={session} result={result} />
      <FitWarnings session={session} result={result} />
      {shown.slice(0, afterForest)}
      <section>
        <h2>In words</h2>
        <Sentences fit={fit} />
      </section>
      {shown.slice(afterForest)}
      <section>
        <h2>Fitted equation</h2>
        <EquationView fit={fit} />
      </section>
      <section>
        <h2>Details and checks</h2>
        {exhibits
          .filter(({ exhibit }) => exhibit.folded)
          .map((one) => (
            <FoldedExhibit key={one.exhibit.id} session={session} result={result} {...one} />
          ))}
      </section>
      <ForThePaper result={result} />
    </article>
  );
}
