import type { Column, ColumnType, TableWarning } from "ogive";
import { useState } from "preact/hooks";
import { Warnings } from "../article/prose.js";
import { cellText, columnOf, isMissing } from "../data/columns.js";
import { describeColumn } from "../data/describe.js";
import { findSample } from "../data/examples.js";
import type { Dataset } from "../data/recipe.js";
import { setColumnReading, setReading, setSteps } from "../document/analysis.js";
import { download } from "../exports/download.js";
import { inReadingWords, withoutPlace } from "../families/form-words.js";
import { entryOf } from "../model/spec.js";
import { titleOf } from "../reading/titles.js";
import type { Note } from "../reading/warnings.js";
import type { Session } from "../session/session.js";
import { count, counted, listed } from "../text/format.js";
import { Action } from "../ui/action.js";
import { Select } from "../ui/fields.js";
import { Scroller } from "../ui/notices.js";
import { MarksField, ReadingOptions } from "./reading-options.js";
import { StepList } from "./steps/step-list.js";

const ROWS_SHOWN = 10;
const COLUMNS_SHOWN = 50;
const FORMATS = {
  csv: "Delimited text",
  excel: "Workbook",
  spss: "SPSS",
  stata: "Stata",
  sas: "SAS",
  r: "R",
  parquet: "Parquet",
  arrow: "Arrow",
  json: "JSON",
};
const TYPES = [
  { value: "number", label: "Number" },
  { value: "text", label: "Category" },
  { value: "date", label: "Date" },
];

const typeOf = (column: Column): ColumnType =>
  column.type === "number" && column.date ? "date" : column.type;

interface DataProps {
  session: Session;
  dataset: Dataset;
}

function ReadingControls({ session, column }: { session: Session; column: Column }) {
  const { name, fault } = column;
  const { types, missingByColumn } = session.state.analysis.recipe.reading;
  const chosen = entryOf(types, name);
  const found = TYPES.find(({ value }) => value === typeOf(column))?.label;
  const automatic = chosen ? "Automatic" : fault ? "Choose…" : `${found} (auto)`;
  return (
    <>
      <Select
        bare
        label={`Type of ${name}`}
        value={chosen ?? ""}
        items={[{ value: "", label: automatic }, ...TYPES]}
        onChange={(type) =>
          session.edit(`the type of ${name}`, setColumnReading("types", name, type || undefined))
        }
      />
      <MarksField
        bare
        label={`Missing codes of ${name}`}
        placeholder="Missing codes"
        marks={entryOf(missingByColumn, name) ?? []}
        onChange={(marks) =>
          session.edit(
            `the missing codes of ${name}`,
            setColumnReading("missingByColumn", name, marks),
          )
        }
      />
    </>
  );
}

/** A column that a step made has no reading to set. */
function ColumnHead({ session, dataset, column }: DataProps & { column: Column }) {
  const { name, fault } = column;
  const asRead = columnOf(dataset.source, name);
  const title = titleOf(name, column);
  const madeBy = (dataset.table.steps ?? []).findIndex(({ writes }) => writes.includes(name));
  return (
    <th scope="col" class={fault && "faulty"}>
      {name}
      <small>{describeColumn(column)}</small>
      {asRead ? (
        <ReadingControls session={session} column={asRead} />
      ) : (
        <small>from step {madeBy + 1}</small>
      )}
      {title !== name && <small class="column-title">{title}</small>}
    </th>
  );
}

function TreatAsMissing({
  session,
  column,
  values,
}: { session: Session } & Pick<TableWarning, "column" | "values">) {
  const { dataset, analysis } = session.state;
  if (column === undefined || !values) return null;
  const known = entryOf(analysis.recipe.reading.missingByColumn, column) ?? [];
  const edit =
    dataset && columnOf(dataset.source, column)
      ? setColumnReading("missingByColumn", column, [...known, ...values])
      : setSteps([...analysis.recipe.steps, { missing: column, codes: values }]);
  return (
    <span class="buttons">
      {" "}
      <button type="button" onClick={() => session.edit(`the missing codes of ${column}`, edit)}>
        Treat{" "}
        {listed(values.map((value) => (typeof value === "string" ? `“${value}”` : String(value))))}{" "}
        as missing in {column}
      </button>
    </span>
  );
}

function Preview({ session, dataset }: DataProps) {
  const { table } = dataset;
  const [most, setMost] = useState(COLUMNS_SHOWN);
  const columns = table.columns.slice(0, most);
  const rows = Array.from({ length: Math.min(ROWS_SHOWN, table.rowCount) }, (_, row) => row);
  return (
    <section>
      <h2>
        The first {counted(rows.length, "row")}
        {table !== dataset.source && ", as prepared"}
      </h2>
      <Scroller label="Preview of the data">
        <table class="preview">
          <thead>
            <tr>
              <th scope="col">Row</th>
              {columns.map((column) => (
                <ColumnHead key={column.name} session={session} dataset={dataset} column={column} />
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map((row) => (
              <tr key={row}>
                <th scope="row">{table.rowNumbers?.[row] ?? row + 1}</th>
                {columns.map((column) => (
                  <td key={column.name}>
                    {isMissing(column, row) ? <i>missing</i> : cellText(column, row)}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </Scroller>
      {table.columns.length > most && (
        <button type="button" class="quiet" onClick={() => setMost(most + COLUMNS_SHOWN)}>
          Show more of the {count(table.columns.length)} columns
        </button>
      )}
    </section>
  );
}

export function DataSheet({ session, dataset }: DataProps) {
  const { file, table } = dataset;
  const { analysis } = session.state;
  const example = findSample(analysis.example);
  const faults = table.columns.flatMap(({ fault }) =>
    fault ? [{ ...fault, code: "needs-attention" }] : [],
  );
  const found: (Note & Pick<TableWarning, "column" | "values">)[] = [
    ...faults,
    ...(table.warnings ?? []).filter(({ step }) => step === undefined),
  ];
  const warnings = found.map((warning) => ({
    ...warning,
    message: withoutPlace(inReadingWords(warning.message, table), "on the Data tab"),
  }));
  return (
    <article class="article">
      <header>
        <div class="exhibit-head">
          <p class="eyebrow">Data{example && ` · ${file.name}`}</p>
          <div class="exports">
            <Action
              quiet
              label="Download"
              subject={file.name}
              run={() => download(file.name, file)}
            />
          </div>
        </div>
        <h1>{example?.title ?? file.name}</h1>
        {example && (
          <p class="prose">
            {example.about} Source: {example.credit}.{" "}
            {!("spec" in example) && (
              <a
                href={`manual/studies.html#${example.title.toLowerCase().replaceAll(" ", "-")}`}
                target="ogive-manual"
              >
                Read the guide
              </a>
            )}
          </p>
        )}
        <dl class="facts">
          {[
            ["Rows", count(table.rowCount)],
            ["Columns", count(table.columns.length)],
            ["Format", FORMATS[table.detected?.format ?? "csv"]],
          ].map(([label, value]) => (
            <div key={label}>
              <dt>{label}</dt>
              <dd>{value}</dd>
            </div>
          ))}
        </dl>
      </header>
      <Warnings
        explained
        warnings={warnings}
        remedy={(warning) => <TreatAsMissing session={session} {...warning} />}
      />
      <StepList session={session} dataset={dataset} />
      <Preview session={session} dataset={dataset} />
      <section>
        <h2>How the file was read</h2>
        <ReadingOptions
          options={analysis.recipe.reading}
          detected={table.detected}
          onChange={(label, change) => session.edit(label, setReading(change))}
        />
      </section>
    </article>
  );
}
