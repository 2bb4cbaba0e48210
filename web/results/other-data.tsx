// A model's two ways to other data: a second file here, or a file of the model to send.
import { type Fit, type ReadOptions, shareable } from "ogive";
import { useMemo, useState } from "preact/hooks";
import { Warnings } from "../article/prose.js";
import { prepared } from "../data/recipe.js";
import { download } from "../exports/download.js";
import { modelToHandOn } from "../session/handing-on.js";
import { snapshot } from "../session/opening.js";
import { Action } from "../ui/action.js";
import { FileButton } from "../ui/file-button.js";
import { useComputed, useIsSlow } from "../ui/hooks.js";
import { Failure, Working } from "../ui/notices.js";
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

function Listed({ title, items }: { title: string; items: string[] }) {
  if (items.length === 0) return null;
  return (
    <>
      <h3>{title}</h3>
      <ul>
        {items.map((item) => (
          <li key={item}>{item}</li>
        ))}
      </ul>
    </>
  );
}

export function SendModel({ result }: ResultProps) {
  const { fit, removed, kept } = useMemo(() => shareable(result.fit), [result.fit]);
  async function save() {
    const { steps } = (await modelToHandOn(result)).recipe;
    const text = JSON.stringify({ ...fit, steps });
    download(`${stemFor(result)}.fit.json`, new Blob([text], { type: "application/json" }));
  }
  return (
    <div class="other-data">
      <p class="aside">
        Someone with other data can open this file in Ogive and see how well the model predicts
        them. Neither of you sends any data.
      </p>
      <Listed
        title="The file holds"
        items={["The estimates, and the steps that made the columns that the model uses.", ...kept]}
      />
      <Listed title="It leaves out" items={["Your rows.", ...removed]} />
      <p>
        <Action label="Save the model" run={save} />
      </p>
    </div>
  );
}
