// The calculator's two pictures. They are drawn by hand, since a plotting library would double the file.
import type { Point } from "./answer.js";

const [WIDTH, HEIGHT] = [360, 230];
const MARGIN = { left: 42, right: 14, top: 10, bottom: 42 };

function ticksFor(low: number, high: number): number[] {
  const least = (high - low || 1) / 5;
  const power = 10 ** Math.floor(Math.log10(least));
  const step = ([1, 2, 5].find((one) => one * power >= least) ?? 10) * power;
  const [first, last] = [Math.floor(low / step + 1e-9), Math.ceil(high / step - 1e-9)];
  return Array.from({ length: Math.max(last - first, 1) + 1 }, (_, k) =>
    Number(((first + k) * step).toPrecision(10)),
  );
}

const scaleOf = (ticks: number[], from: number, to: number) => (value: number) =>
  from +
  ((to - from) * (value - (ticks[0] as number))) /
    ((ticks.at(-1) as number) - (ticks[0] as number));

const valuesOf = (points: Point[]) =>
  points.flatMap(({ estimate, low, high }) => [estimate, low, high]).filter(Number.isFinite);

interface CurveProps {
  points: Point[];
  chosen: Point;
  axis: string;
  label: string;
}

/** Only the dots are predictions. The lines join them. */
export function Curve({ points, chosen, axis, label }: CurveProps) {
  const places = points.map(({ at }) => at as number);
  const across = ticksFor(Math.min(...places), Math.max(...places));
  const up = ticksFor(0, Math.min(1, Math.max(0.01, ...valuesOf(points))));
  const x = scaleOf(across, MARGIN.left, WIDTH - MARGIN.right);
  const y = scaleOf(up, HEIGHT - MARGIN.bottom, MARGIN.top);
  const path = (some: Point[], key: "estimate" | "low" | "high") =>
    some.map((one) => `${x(one.at as number)},${y(one[key])}`).join(" ");
  const bounded = points.filter(({ low, high }) => Number.isFinite(low + high));
  return (
    <svg viewBox={`0 0 ${WIDTH} ${HEIGHT}`} role="img" aria-label={label}>
      {up.map((tick) => (
        <g key={tick}>
          <line class="rule" x1={MARGIN.left} x2={WIDTH - MARGIN.right} y1={y(tick)} y2={y(tick)} />
          <text x={MARGIN.left - 6} y={y(tick) + 4} text-anchor="end">
            {Number((100 * tick).toPrecision(6))}%
          </text>
        </g>
      ))}
      {across.map((tick) => (
        <text key={tick} x={x(tick)} y={HEIGHT - MARGIN.bottom + 16} text-anchor="middle">
          {tick}
        </text>
      ))}
      <text x={(MARGIN.left + WIDTH) / 2} y={HEIGHT - 6} text-anchor="middle">
        {axis}
      </text>
      <polygon
        class="band"
        points={`${path(bounded, "low")} ${path([...bounded].reverse(), "high")}`}
      />
      <polyline class="line" points={path(points, "estimate")} />
      {points.map((one) => (
        <circle
          key={one.at}
          class="dot"
          cx={x(one.at as number)}
          cy={y(one.estimate)}
          r={one === chosen ? 5 : 2}
        />
      ))}
    </svg>
  );
}

/** One estimate with its interval, on a scale that all of `among` share. */
export function Bar({
  point: { estimate, low, high },
  among,
  isShare,
}: {
  point: Point;
  among: Point[];
  isShare: boolean;
}) {
  const values = valuesOf(among);
  const x = scaleOf(
    isShare ? [0, 1] : ticksFor(Math.min(0, ...values), Math.max(0, ...values)),
    0,
    100,
  );
  const [from, to] = [x(Math.min(0, estimate)), x(Math.max(0, estimate))];
  return (
    <svg class="bar" aria-hidden="true">
      <rect class="track" width="100%" height="100%" />
      {Number.isFinite(estimate) && (
        <rect class="fill" x={`${from}%`} width={`${to - from}%`} height="100%" />
      )}
      {Number.isFinite(low + high) && (
        <line class="whisker" x1={`${x(low)}%`} x2={`${x(high)}%`} y1="50%" y2="50%" />
      )}
    </svg>
  );
}
