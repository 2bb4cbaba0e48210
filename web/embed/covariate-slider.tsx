// The attribute `slider`: one predictor's value, for every part that holds it fixed.
import { useLayoutEffect } from "preact/hooks";
import { exhibitsOf, subjectOf } from "../article/contents.js";
import { type Edit, setPicks } from "../document/analysis.js";
import { columnTitle } from "../reading/titles.js";
import type { Session } from "../session/session.js";
import type { Result } from "../session/state.js";
import { Failure } from "../ui/notices.js";
import { Slider } from "./slider.js";

interface Props {
  session: Session;
  result: Result;
  name: string;
  parts: string[];
}

/** The parts start where the slider does, which is the mean rounded. */
function Started(props: Parameters<typeof Slider>[0]) {
  useLayoutEffect(() => props.onMove(props.value), []);
  return <Slider {...props} />;
}

export function CovariateSlider({ session, result, name, parts }: Props) {
  const predictor = result.fit.predictors.find((one) => one.name === name);
  const key = `at ${name}`;
  const moved = exhibitsOf(result).filter(
    ({ exhibit }) =>
      parts.includes(exhibit.id) &&
      exhibit
        .controls?.(subjectOf(result), { ...result.picks[exhibit.id], [key]: "" })
        .some((one) => one.key === key),
  );
  if (predictor?.type !== "number" || moved.length === 0)
    return (
      <Failure title={`There is no slider for “${name}”.`}>
        It must be a number in the model, which one of the parts on show holds fixed.
      </Failure>
    );
  const step = 10 ** Math.floor(Math.log10((predictor.max - predictor.min) / 20 || 1));
  const [min, max, value] = [
    Math.ceil(predictor.min / step),
    Math.floor(predictor.max / step),
    Math.round(predictor.mean / step),
  ].map((steps) => Number((steps * step).toPrecision(12))) as [number, number, number];
  const holdAt =
    (at: number): Edit =>
    (analysis) =>
      moved.reduce(
        (so, { exhibit }) => setPicks(result.id, exhibit.id, { [key]: String(at) })(so),
        analysis,
      );
  return (
    <Started
      label={columnTitle(name, result.fit)}
      {...{ min, max, step, value }}
      onMove={(at) => session.edit(`“${name}”`, holdAt(at))}
    />
  );
}
