// A model's two ways to other data: a second file here, or a file of the model to send.
import { type CallOptions, coarsen, type Fit, type ReadOptions } from "ogive";
import { useState } from "preact/hooks";
import { Warnings } from "../article/prose.js";
import { prepared } from "../data/recipe.js";
import { numbersIn } from "../exhibits/controls.js";
import type { Picks } from "../exhibits/exhibit.js";
import { pointsControl } from "../exhibits/performance.js";
import { download } from "../exports/download.js";
import { inFormWords } from "../families/form-words.js";
import { modelToHandOn } from "../session/handing-on.js";
import { snapshot } from "../session/opening.js";
import { listed } from "../text/format.js";
import { Action } from "../ui/action.js";
import { FileButton } from "../ui/file-button.js";
import { useComputed, useIsSlow } from "../ui/hooks.js";
import { Failure, Working } from "../ui/notices.js";
import { Controls } from "./controls.js";
import { stemFor } from "./exhibit-view.js";
import type { ResultProps } from "./result-view.js";
import { Validation } from "./validation.js";

/** So that a second file is still there after a look at another page. */
const secondFiles = new WeakMap<Fit, File>();

/** Sheets, headers and delimiters belong to a file, but codes for missing to a study. */
const codesIn = ({ missing, missingByColumn, notMissing }: ReadOptions): ReadOptions =>
  JSON.parse(JSON.stringify({ missing, missingByColumn, notMissing }));

export function SecondFile({ session, result }: ResultProps) {
  const { fit } = result;
  const [file, setFile] = useState(secondFiles.get(fit));
  const { value, error, busy, progress, cancel } = useComputed(
    async (call) => {
      if (!file) return undefined;
      const { steps, reading } = (await modelToHandOn(result)).recipe;
      const { table } = await prepared(file, { reading: codesIn(reading), steps: [] }, call);
      return { table, steps, fileName: file.name };
    },
    [file],
  );
  const isSlow = useIsSlow(busy);
  async function choose(given: File) {
    const copy = await snapshot(given);
    secondFiles.set(fit, copy);
    setFile(copy);
  }
  return (
    <div class="other-data" aria-busy={busy}>
      <p class="aside">
        Choose a file with the same outcome and predictors. It is not saved with the analysis and is
        not in the report, so copy or download what you need from here.
      </p>
      <p>
        <FileButton label={file ? "Choose another file" : "Choose a second file"} onFile={choose} />
      </p>
      {isSlow && <Working task={{ label: `Reading ${file?.name}`, progress }} onCancel={cancel} />}
      {error && <Failure title={`${file?.name} could not be opened.`}>{error}</Failure>}
      {value && !busy && (
        <>
          <Warnings warnings={value.table.warnings ?? []} />
          <Validation fit={fit} joined={session.state.analysis.joined} {...value} />
        </>
      )}
    </div>
  );
}

export function SendModel({ result }: ResultProps) {
  const { fit } = result;
  const [picks, setPicks] = useState<Picks>({});
  const controls = fit.spec.model === "censored" ? [] : pointsControl(fit, picks);
  const copy = (call?: CallOptions) => {
    const at = numbersIn(picks.at, controls[0]?.label ?? "");
    return coarsen(fit, at.length > 0 ? { at } : {}, call);
  };
  const { value, error, busy } = useComputed(copy, [fit, picks.at]);
  async function save() {
    const { steps } = (await modelToHandOn(result)).recipe;
    const { fit: coarse } = await copy();
    // The other site should judge it on the same kind of rows.
    const text = JSON.stringify({
      ...coarse,
      spec: { ...coarse.spec, subset: fit.spec.subset },
      steps,
    });
    download(`${stemFor(result)}.fit.json`, new Blob([text], { type: "application/json" }));
  }
  return (
    <div class="other-data" aria-busy={busy}>
      <p>
        Someone with other data can open this file in Ogive and see how well the model predicts
        them. Neither of you sends any data.
      </p>
      <p class="aside">
        It holds the formula and estimates, the labels of factors, rounded ranges, the knots of any
        spline, and your subset and steps as you wrote them. It holds no row, no time of an event
        and no cluster’s name or effect.
      </p>
      {Boolean(value?.fit.state.keptAt ?? picks.at) && (
        <>
          <Controls controls={controls} onChange={({ key }, next) => setPicks({ [key]: next })} />
          {value?.at && (
            <p class="aside">It can be judged only at {listed(value.at.map(String))}.</p>
          )}
        </>
      )}
      {error ? (
        <Failure title="This model cannot be sent safely.">
          {inFormWords(error, result.spec, result.dataset.table)}
        </Failure>
      ) : (
        <p>
          <Action label="Save the model" run={save} />
        </p>
      )}
    </div>
  );
}
