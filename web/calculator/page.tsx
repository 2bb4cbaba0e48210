// The script of a calculator's file.
import { type Predictor, predictorFrom } from "ogive-standalone";
import { render } from "preact";
import { useMemo, useState } from "preact/hooks";
import { bytesOf } from "../text/base64.js";
import { brief, percent } from "../text/format.js";
import { answerTo, type Point, rangeText } from "./answer.js";
import { Bar, Curve } from "./chart.js";
import type { Contents, Field } from "./contents.js";

function shareText(share: number): string {
  if (share < 0.001 || share > 0.999) return share < 0.5 ? "<0.1%" : ">99.9%";
  return `${(100 * share).toFixed(share < 0.1 || share > 0.99 ? 1 : 0)}%`;
}

const textOf = (value: number, { isShare }: Contents) =>
  !Number.isFinite(value) ? "–" : isShare ? shareText(value) : brief(value);

const intervalOf = ({ low, high }: Point, contents: Contents) =>
  Number.isNaN(low + high)
    ? "not available"
    : `${textOf(low, contents)} to ${textOf(high, contents)}`;

interface EntryProps {
  id: string;
  field: Field;
  value: string;
  doubt?: string;
  onChange(value: string): void;
}

function Entry({ id, field, value, doubt, onChange }: EntryProps) {
  const onInput = (event: Event) => onChange((event.target as HTMLInputElement).value);
  // A phone's decimal keypad may have no minus sign.
  const inputMode = (field.range?.[0] ?? 0) < 0 ? "text" : "decimal";
  const common = { id, value, onInput, "aria-describedby": `${id}-hint` };
  return (
    <div class="entry">
      <label for={id}>{field.label}</label>
      {field.choices ? (
        <select {...common}>
          {field.choices.map((choice) => (
            <option key={choice} value={choice}>
              {choice}
            </option>
          ))}
        </select>
      ) : field.kind === "date" ? (
        <input {...common} type="date" />
      ) : (
        <input {...common} inputMode={inputMode} autocomplete="off" />
      )}
      <p id={`${id}-hint`} class={doubt ? "doubt" : "hint"} aria-live="polite">
        {doubt ?? (field.choices ? "" : rangeText(field))}
      </p>
    </div>
  );
}

function AlongCurve({ points, contents }: { points: Point[]; contents: Contents }) {
  const { quantity, curve = { axis: "", word: "" }, fit } = contents;
  const [wanted, setWanted] = useState(points[Math.floor((points.length - 1) / 2)]?.at);
  const chosen = points.find(({ at }) => at === wanted) ?? (points.at(-1) as Point);
  return (
    <>
      <div class="entry">
        <label for="at">{curve.axis}</label>
        <select
          id="at"
          value={String(chosen.at)}
          onInput={({ currentTarget }) => setWanted(Number(currentTarget.value))}
        >
          {points.map(({ at }) => (
            <option key={at} value={String(at)}>
              {at}
            </option>
          ))}
        </select>
      </div>
      <p role="status" class="headline">
        {quantity} {curve.word} {chosen.at} <b>{textOf(chosen.estimate, contents)}</b>{" "}
        {percent(fit.level)} interval {intervalOf(chosen, contents)}
      </p>
      <Curve
        points={points}
        chosen={chosen}
        axis={curve.axis}
        label={`${quantity}, against ${curve.axis}`}
      />
    </>
  );
}

const Listed = ({ points, contents }: { points: Point[]; contents: Contents }) => (
  <div role="status">
    <h2>
      {contents.quantity} <small>with its {percent(contents.fit.level)} interval</small>
    </h2>
    {points.map((point) => (
      <div key={point.at} class="listed">
        <span>{point.at}</span> <b>{textOf(point.estimate, contents)}</b>{" "}
        <small>{intervalOf(point, contents)}</small>
        <Bar point={point} among={points} isShare={contents.isShare} />
      </div>
    ))}
  </div>
);

function Calculator({ contents, predict }: { contents: Contents; predict: Predictor }) {
  const { title, about, fields, cautions, notes } = contents;
  const [values, setValues] = useState(fields.map(({ value }) => value));
  const { points, doubts, problem } = useMemo(() => answerTo(values, contents, predict), [values]);
  const Result = contents.curve ? AlongCurve : Listed;
  return (
    <>
      <header>
        <h1>{title}</h1>
        <p class="hint">{about}</p>
        {cautions.map((text) => (
          <p key={text} class="notice">
            {text}
          </p>
        ))}
      </header>
      <section class="form" aria-label="Values">
        {fields.map((field, k) => (
          <Entry
            key={field.name}
            id={`field-${k}`}
            field={field}
            value={values[k] as string}
            doubt={doubts.get(field)}
            onChange={(next) => setValues(values.map((one, i) => (i === k ? next : one)))}
          />
        ))}
      </section>
      <section class="result" aria-label="Result">
        {problem ? <p role="alert">{problem}</p> : <Result points={points} contents={contents} />}
        {!problem && doubts.size > 0 && (
          <p class="notice">A value is outside the range of the data.</p>
        )}
      </section>
      <footer class="hint">{notes.join(" ")}</footer>
    </>
  );
}

async function start(main: HTMLElement): Promise<void> {
  const held = (id: string) => document.getElementById(id)?.textContent ?? "";
  const engine = new Blob([bytesOf(held("engine"))])
    .stream()
    .pipeThrough(new DecompressionStream("gzip"));
  const predict = await predictorFrom(await new Response(engine).arrayBuffer());
  main.replaceChildren();
  render(<Calculator contents={JSON.parse(held("contents"))} predict={predict} />, main);
}

const main = document.querySelector("main") as HTMLElement;
start(main).catch(() => {
  main.textContent = "This browser cannot run the calculator. It needs one from 2023 or later.";
});
