// A fit that came as a file, without its data, judged on the data that are open here.
import { type Fit, summary } from "ogive";
import type { ComponentChildren } from "preact";
import type { Dataset } from "../data/recipe.js";
import { checkedRecipe } from "../document/checks.js";
import { titleOf } from "../families/index.js";
import { Validation } from "../results/validation.js";
import { brief, count, listed } from "../text/format.js";
import { FileButton } from "../ui/file-button.js";
import { useComputed } from "../ui/hooks.js";
import { Failure } from "../ui/notices.js";

interface ReceivedProps {
  file: File;
  dataset?: Dataset;
  onFile(file: File): void;
  /** Shows the data, with a way back. */
  onAside(): void;
  onClose(): void;
  children: ComponentChildren;
}

async function read(file: File) {
  const parsed = await file
    .text()
    .then((text) => JSON.parse(text))
    .catch((cause) => {
      throw new Error("It is cut short or damaged. Ask for the file again.", { cause });
    });
  const { steps = [], ...rest } = parsed;
  const fit: Fit = rest;
  // This refuses a fit that is not whole.
  summary(fit);
  return { fit, title: titleOf(fit), steps: checkedRecipe({}, steps).steps };
}

function Needs({ fit }: { fit: Fit }) {
  return (
    <ul>
      {fit.predictors.map((one) => (
        <li key={one.name}>
          <code>{one.name}</code>:{" "}
          {one.type === "factor"
            ? listed(one.levels.map((level) => `“${level}”`))
            : `a number, from about ${brief(one.min)} to ${brief(one.max)} where the model was fitted`}
        </li>
      ))}
    </ul>
  );
}

export function ReceivedModel({
  file,
  dataset,
  onFile,
  onAside,
  onClose,
  children,
}: ReceivedProps) {
  const { value: model, error, busy } = useComputed(() => read(file), [file]);
  return (
    <main class="article received" aria-busy={busy}>
      {children}
      <header>
        <div class="exhibit-head">
          <p class="eyebrow">A saved model · {file.name}</p>
          <div class="exports">
            <button type="button" class="quiet" onClick={onClose}>
              Close the model
            </button>
          </div>
        </div>
        <h1>{model?.title ?? "A saved model"}</h1>
      </header>
      {error && <Failure title={`${file.name} could not be opened.`}>{error}</Failure>}
      {model && (
        <>
          <p>
            <code>{model.fit.spec.formula}</code> was fitted elsewhere, to {count(model.fit.nobs)}{" "}
            observations. To see how well it predicts yours, open data with that outcome and these
            predictors
            {model.steps.length > 0 && ", or with the columns that its steps make them from"}. They
            stay on your machine.
          </p>
          <Needs fit={model.fit} />
          {Array.isArray(model.fit.state.keptAt) && (
            <p class="aside">It predicts only at {listed(model.fit.state.keptAt.map(String))}.</p>
          )}
          <p class="received-data">
            <FileButton
              look={dataset ? undefined : "primary"}
              label={dataset ? "Choose other data" : "Choose your data"}
              onFile={onFile}
            />
            {dataset && (
              <button type="button" onClick={onAside}>
                Look at or prepare {dataset.file.name}
              </button>
            )}
          </p>
          {dataset?.halt && (
            <Failure title="A step on the Data tab failed.">{dataset.halt.message}</Failure>
          )}
          {dataset && !dataset.halt && (
            <Validation
              key={file}
              fit={model.fit}
              steps={model.steps}
              table={dataset.table}
              fileName={dataset.file.name}
            />
          )}
        </>
      )}
    </main>
  );
}
