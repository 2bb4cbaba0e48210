// The attribute `simulate`: invented data, fitted again as the reader changes the truth.
import { type Fit, fit, prepare } from "ogive";
import { useEffect, useState } from "preact/hooks";
import { GridTable } from "../article/grid-table.js";
import type { Exhibit, Subject } from "../exhibits/exhibit.js";
import { EXHIBITS } from "../families/exhibit-lists.js";
import { PlotView } from "../results/plot-view.js";
import { percent, ratioText } from "../text/format.js";
import { useComputed } from "../ui/hooks.js";
import { Failure } from "../ui/notices.js";
import { Slider } from "./slider.js";
import { LIMITS, sampleOf, type Trial, type Truth } from "./trial.js";

interface Props {
  trial: Trial;
  start: Truth;
  parts?: string[];
  onFit(fit: Fit): void;
}

/** These fits are quick, and cancelling one would cost a worker. */
async function analyse(trial: Trial, truth: Truth, exhibits: Exhibit[]) {
  const table = await prepare(sampleOf(trial, truth), []);
  const subject: Subject = { table, fit: await fit(table, trial.spec) };
  const shown = [];
  for (const exhibit of exhibits)
    if (exhibit.applies?.(subject) ?? true)
      shown.push({ exhibit, content: await exhibit.build(subject, {}) });
  return { ...subject, truth, shown };
}

function verdictOn(
  { coefficients, converged, level, events }: Fit,
  { effect }: Truth,
  name: string,
): string {
  const ratio = coefficients.at(-1)?.ratio;
  if (!converged || !ratio) return `This sample is too small to give a finite ${name}.`;
  const [estimate, interval] = ratioText(ratio);
  const covers = (ratio.low ?? 0) <= effect && effect <= (ratio.high ?? Infinity);
  const basis = events === undefined ? "" : `, from ${events} events`;
  return `The estimated ${name} is ${estimate}${basis}. Its ${percent(level)} interval, ${interval}, ${covers ? "covers" : "misses"} the true ${effect.toFixed(2)}.`;
}

export function Simulation({ trial, start, parts = trial.parts, onFit }: Props) {
  const [truth, setTruth] = useState(start);
  const change = (next: Partial<Truth>) => setTruth((before) => ({ ...before, ...next }));
  const exhibits = parts.flatMap((id) => EXHIBITS[trial.spec.model].filter((one) => one.id === id));
  const { value, error, busy } = useComputed(() => analyse(trial, truth, exhibits), [truth]);
  useEffect(() => value && onFit(value.fit), [value]);
  const ratioAt = (power: number) => Number((2 ** power).toFixed(2));
  const [[fewest, most], [, mostCensored]] = [LIMITS.size, LIMITS.censoring];
  return (
    <main class="panel">
      <div class="sliders">
        <Slider
          label={`True ${trial.ratio}`}
          min={-2}
          max={2}
          step={0.05}
          value={Math.log2(start.effect)}
          shown={(power) => ratioAt(power).toFixed(2)}
          onMove={(power) => change({ effect: ratioAt(power) })}
        />
        <Slider
          label="Sample size"
          min={fewest}
          max={most}
          step={10}
          value={start.size}
          onMove={(size) => change({ size })}
        />
        {trial.spec.model === "cox" && (
          <Slider
            label="Censored"
            min={0}
            max={mostCensored}
            step={0.05}
            value={start.censoring}
            shown={percent}
            onMove={(censoring) => change({ censoring })}
          />
        )}
        <button type="button" onClick={() => change({ seed: truth.seed + 1 })}>
          Draw another sample
        </button>
      </div>
      {error && (
        <Failure title="This sample could not be fitted.">Draw another, or a larger one.</Failure>
      )}
      {value && (
        <div class="article" aria-busy={busy}>
          <p role="status" class="prose">
            {verdictOn(value.fit, value.truth, trial.ratio)}
          </p>
          {value.shown.map(({ exhibit: { id, title }, content }) => (
            <section key={id} data-exhibit={id}>
              {"grid" in content ? (
                <GridTable grid={content.grid} label={title} />
              ) : (
                <PlotView plot={content.plot} label={`${title}. ${content.caption}`} />
              )}
              <p class="caption">{content.caption}</p>
            </section>
          ))}
        </div>
      )}
    </main>
  );
}
