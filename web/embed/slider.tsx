import { useId, useRef, useState } from "preact/hooks";

interface SliderProps {
  label: string;
  min: number;
  max: number;
  step: number;
  /** Where it starts. */
  value: number;
  shown?(value: number): string;
  onMove(value: number): void;
}

/** Long enough for a small fit or a prediction to end before the next begins. */
const PAUSE_MS = 120;

/** The thumb and its number move at once. `onMove` hears the latest value, at a pace that it can keep. */
export function Slider({ label, value: start, shown = String, onMove, ...range }: SliderProps) {
  const id = useId();
  const [value, setValue] = useState(start);
  const waiting = useRef<(() => void) | null>(null);
  function move(next: number) {
    setValue(next);
    if (!waiting.current)
      setTimeout(() => {
        waiting.current?.();
        waiting.current = null;
      }, PAUSE_MS);
    waiting.current = () => onMove(next);
  }
  return (
    <div class="slider">
      <label for={id}>{label}</label>
      <input
        id={id}
        type="range"
        {...range}
        value={value}
        aria-valuetext={shown(value)}
        onInput={({ currentTarget }) => move(currentTarget.valueAsNumber)}
      />
      <span aria-hidden="true">{shown(value)}</span>
    </div>
  );
}
