// The last step: what goes into a paper, and the code behind it.

import { useState } from "preact/hooks";
import { methodsOfReport } from "../article/further-methods.js";
import { CALCULATOR, partsOf, REPORT } from "../article/manuscript.js";
import { setPicks } from "../document/analysis.js";
import { copy } from "../exports/clipboard.js";
import { download } from "../exports/download.js";
import { scriptOf } from "../exports/script.js";
import { comparedIn } from "../session/same-rows.js";
import { Action } from "../ui/action.js";
import { Input } from "../ui/fields.js";
import { useComputed } from "../ui/hooks.js";
import { Scroller } from "../ui/notices.js";
import { downloadCalculator, downloadReport, downloadWord } from "./downloads.js";
import { stemFor } from "./exhibit-view.js";
import type { ResultProps } from "./result-view.js";

interface CodeProps {
  language: string;
  fileName: string;
  /** Whatever `write` depends on. */
  source: unknown;
  write(): Promise<string>;
}

function Code({ language, fileName, source, write }: CodeProps) {
  const { value: code = "", error } = useComputed(write, [source]);
  const save = async () => download(fileName, new Blob([await write()]));
  return (
    <>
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
        <pre>{error ?? code}</pre>
      </Scroller>
    </>
  );
}

function CodeFold(props: CodeProps) {
  const [isOpen, setOpen] = useState(false);
  return (
    <details class="fold" onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary>{props.language} that reproduces this fit</summary>
      {isOpen && <Code {...props} />}
    </details>
  );
}

function Contents({ session, result }: ResultProps) {
  const parts = partsOf(result, comparedIn(session.state));
  const lists = (["table", "figure"] as const).map((kind) => (
    <fieldset key={kind}>
      <legend>{kind === "table" ? "Tables" : "Figures"}</legend>
      {parts
        .filter((part) => part.kind === kind)
        .map(({ id, title, isChosen }) => (
          <label key={id}>
            <input
              type="checkbox"
              checked={isChosen}
              onChange={() =>
                session.edit(
                  `“${title}” in the report`,
                  setPicks(result.id, REPORT, { [id]: isChosen ? "out" : "in" }),
                )
              }
            />
            {title}
          </label>
        ))}
    </fieldset>
  ));
  return (
    <section>
      <h2>Manuscript</h2>
      <p class="aside">
        The methods and the results in words, with what you tick here. Nothing that shows a single
        row goes in.
      </p>
      <div class="report-parts">{lists}</div>
      <div class="report-actions">
        <Action
          cancellable
          label="Download for Word"
          run={(signal) => downloadWord(session, result, signal)}
        />
        <Action
          cancellable
          label="Download as a web page"
          run={(signal) => downloadReport(session, result, signal)}
        />
      </div>
    </section>
  );
}

function Calculator({ session, result }: ResultProps) {
  const { title = "", at = "" } = result.picks[CALCULATOR] ?? {};
  const setting = (key: string, label: string) => ({
    label,
    onChange: (value: string) =>
      session.edit(`“${label}”`, setPicks(result.id, CALCULATOR, { [key]: value })),
  });
  const hasTimes = ["survival", "cox", "discrete-hazard"].includes(result.spec.model);
  return (
    <section>
      <h2>Risk calculator</h2>
      <p class="aside">
        One file with this model, a form and a plot, which works offline on a phone. It holds no row
        of your data: event times are merged and ranges are rounded. The labels of factors and the
        knots of splines stay.
      </p>
      <div class="report-actions">
        <Input
          {...setting("title", "Calculator’s title")}
          value={title}
          placeholder="Risk calculator"
        />
        {hasTimes && (
          <Input {...setting("at", "Times to offer")} value={at} placeholder="Round times" />
        )}
        <Action
          cancellable
          label="Download calculator"
          run={(signal) => downloadCalculator(session, result, signal)}
        />
      </div>
    </section>
  );
}

export function ReportStep(props: ResultProps) {
  const { session, result } = props;
  const methods = methodsOfReport(result);
  const { joined } = session.state.analysis;
  const code = () => import("../exports/code/index.js");
  const scripts = [
    { language: "R", ending: "R", write: async () => (await code()).codeInR(result, joined) },
    {
      language: "Stata",
      ending: "do",
      write: async () => (await code()).codeInStata(result, joined),
    },
    { language: "JavaScript", ending: "mjs", write: () => scriptOf(result) },
  ];
  return (
    <>
      <section>
        <div class="exhibit-head">
          <h2>Methods</h2>
          <div class="exports">
            <Action quiet label="Copy" done="Copied" subject="methods" run={() => copy(methods)} />
          </div>
        </div>
        <p class="prose">{methods}</p>
      </section>
      <Contents {...props} />
      <Calculator {...props} />
      <section class="folds">
        <h2>Code</h2>
        {scripts.map(({ ending, ...script }) => (
          <CodeFold
            key={ending}
            {...script}
            fileName={`${stemFor(result)}.${ending}`}
            source={result.fit}
          />
        ))}
      </section>
    </>
  );
}
