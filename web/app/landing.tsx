import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { EXAMPLES, type Sample, STUDIES } from "../data/examples.js";
import type { Analysis } from "../document/analysis.js";
import { writeLink } from "../document/link.js";
import { QUESTIONS, questionOf } from "../families/index.js";
import { FileButton } from "../ui/file-button.js";
import { late } from "../ui/late.js";

const TUTORIALS = {
  ordinal: "Ordered outcomes",
  survival: "Time to an event",
  clustered: "Clustered data",
};

/** Decoration: the curves that give Ogive its name. */
function Ogives() {
  const curve = (middle: number) =>
    `M40 236 H${middle - 110} C${middle + 8} 236 ${middle - 8} 24 ${middle + 110} 24 H440`;
  return (
    <svg class="ogives" viewBox="0 0 450 262" aria-hidden="true">
      <path class="rule" d="M40 24H440M40 130H440" />
      {[150, 205, 260, 330].map((middle) => (
        <g key={middle}>
          <path class="drop" d={`M${middle} 130V244`} />
          <path class="curve" d={curve(middle)} />
          <circle cx={middle} cy="130" r="4" />
        </g>
      ))}
      <path class="axis" d="M32 24V236M27 24h5M27 130h5M27 236h5M40 244H440" />
      <text x="20" y="28">
        1
      </text>
      <text x="20" y="134">
        ½
      </text>
      <text x="20" y="240">
        0
      </text>
    </svg>
  );
}

function Samples({ list }: { list: Sample[] }) {
  return (
    <ul>
      {list.map(({ id, title, about, credit }) => (
        <li key={id}>
          <a href={writeLink({ example: id })}>{title}</a>
          <p>{about}</p>
          <small>{credit}</small>
        </li>
      ))}
    </ul>
  );
}

const TrialPlanner = late(async () => (await import("../results/trial-planner.js")).TrialPlanner);

function Planning() {
  const [isOpen, setOpen] = useState(false);
  return (
    <div class="shelf-row">
      <h3>No data yet</h3>
      <details class="fold" onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
        <summary>Plan a trial: power and sample size</summary>
        {isOpen && <TrialPlanner />}
      </details>
    </div>
  );
}

function Examples() {
  return (
    <section class="shelf">
      <h2>Or start from an example</h2>
      {QUESTIONS.map((question) => (
        <div key={question.id} class="shelf-row">
          <h3>{question.title}</h3>
          <Samples list={EXAMPLES.filter(({ spec }) => questionOf(spec) === question)} />
        </div>
      ))}
      <div class="shelf-row">
        <h3>Whole studies, with guides</h3>
        <Samples list={STUDIES} />
      </div>
      <div class="shelf-row">
        <h3>Five-minute tutorials</h3>
        <ul>
          {Object.entries(TUTORIALS).map(([id, title]) => (
            <li key={id}>
              <a href={`tutorials/${id}.html`}>{title}</a>
            </li>
          ))}
        </ul>
      </div>
      <Planning />
    </section>
  );
}

interface LandingProps {
  /** What came in a link, or was saved without its data. */
  waiting: Analysis;
  onFile(file: File): void;
  children?: ComponentChildren;
}

export function Landing({ waiting: { models, draft }, onFile, children }: LandingProps) {
  const formulas =
    models.length > 0 ? models.map(({ spec }) => spec.formula) : draft ? [draft.formula] : [];
  return (
    <main class="landing">
      <section class="opening">
        <div>
          <h1>Regression for ratings, choices and survival times</h1>
          <p class="lede">
            From your spreadsheet to a table and a figure fit for a paper. Everything is computed in
            this browser, so your data never leave your machine.
          </p>
          {formulas.length > 0 && (
            <p class="notice">
              <b>
                {formulas.length > 1
                  ? "These models came without their data."
                  : "This model came without its data."}
              </b>{" "}
              Open the file to fit
              {[...new Set(formulas)].map((formula) => (
                <code key={formula}>{formula}</code>
              ))}
            </p>
          )}
          <div class="dropzone">
            <FileButton look="primary" label="Choose a file" onFile={onFile} />
            <p>
              or drop one here, or paste cells from a spreadsheet.
              <small>
                CSV, Excel, SPSS, Stata, SAS, R, Parquet, JSON, or a saved analysis or model
              </small>
            </p>
          </div>
          {children}
        </div>
        <Ogives />
      </section>
      <Examples />
    </main>
  );
}
