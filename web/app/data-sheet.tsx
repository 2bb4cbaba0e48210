import type { Column, ColumnType } from "ogive";
import { useState } from "preact/hooks";
import { Warnings } from "../article/prose.js";
import { cellText, isMissing } from "../data/columns.js";
import { describeColumn } from "../data/describe.js";
import { download } from "../exports/download.js";
import type { Session } from "../session/session.js";
import type { Dataset } from "../session/state.js";
import { count, counted } from "../text/format.js";
import { Action } from "../ui/action.js";
import { Select } from "../ui/fields.js";
import { Scroller } from "../ui/notices.js";
import { ReadingOptions } from "./reading-options.js";

const ROWS_SHOWN = 10;
const COLUMNS_SHOWN = 50;
const FORMATS = {
  csv: "Delimited text",
  excel: "Workbook",
  spss: "SPSS",
  stata: "Stata",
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

function Preview({ session, dataset }: DataProps) {
  const { table, options } = dataset;
  const [most, setMost] = useState(COLUMNS_SHOWN);
  const columns = table.columns.slice(0, most);
  const rows = Array.from({ length: Math.min(ROWS_SHOWN, table.rowCount) }, (_, row) => row);
  const setType = (name: string, type: string) =>
    session.openSource({
      ...dataset,
      options: { ...options, types: { ...options.types, [name]: type as ColumnType } },
    });
  return (
    <section>
      <h2>The first {counted(rows.length, "row")}</h2>
      <Scroller label="Preview of the data">
        <table class="preview">
          <thead>
            <tr>
              <th scope="col">Row</th>
              {columns.map((column) => (
                <th key={column.name} scope="col" class={column.fault && "faulty"}>
                  {column.name}
                  <small>{describeColumn(column)}</small>
                  <Select
                    bare
                    label={`Type of ${column.name}`}
                    value={column.fault ? "" : typeOf(column)}
                    items={column.fault ? [{ value: "", label: "Choose…" }, ...TYPES] : TYPES}
                    onChange={(type) => setType(column.name, type)}
                  />
                </th>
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
  const { file, table, example } = dataset;
  const { failure } = session.state;
  const faults = table.columns.flatMap(({ fault }) =>
    fault ? [{ ...fault, code: "needs-attention" }] : [],
  );
  const attempt = failure?.source?.file === file ? failure.source : dataset;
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
            {example.about} Source: {example.credit}.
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
      <Warnings warnings={[...faults, ...(table.warnings ?? [])]} />
      <Preview session={session} dataset={dataset} />
      <section>
        <h2>How the file was read</h2>
        <ReadingOptions
          source={attempt}
          detected={table.detected}
          onChange={(source) => session.openSource(source)}
        />
      </section>
    </article>
  );
}
