import { severalIn, writeSeveral } from "../exhibits/controls.js";
import type { Control } from "../exhibits/exhibit.js";
import { Input, Select } from "../ui/fields.js";

interface ControlsProps {
  controls: Control[];
  onChange(control: Control, value: string): void;
}

function Several({ control, onChange }: { control: Control; onChange(value: string): void }) {
  const { label, value, choices = [] } = control;
  const ticked = severalIn(value) ?? [];
  const toggle = (one: string) =>
    ticked.includes(one) ? ticked.filter((other) => other !== one) : [...ticked, one];
  return (
    <fieldset class="several">
      <legend>{label}</legend>
      {choices.map((choice) => (
        <label key={choice.value}>
          <input
            type="checkbox"
            checked={ticked.includes(choice.value)}
            onChange={() => onChange(writeSeveral(toggle(choice.value)))}
          />
          {choice.label}
        </label>
      ))}
    </fieldset>
  );
}

function ControlView({ control, onChange }: { control: Control; onChange(value: string): void }) {
  const { kind, label, value, choices, placeholder } = control;
  if (kind === "several") return <Several control={control} onChange={onChange} />;
  if (choices) return <Select label={label} value={value} onChange={onChange} items={choices} />;
  return <Input {...{ label, value, onChange, placeholder }} numeric={kind === undefined} />;
}

const foldOf = ({ minor }: Control) => (minor === true ? "Values held fixed" : minor || undefined);

export function Controls({ controls, onChange }: ControlsProps) {
  if (controls.length === 0) return null;
  const fieldsIn = (fold?: string) =>
    controls
      .filter((control) => foldOf(control) === fold)
      .map((control) => (
        <ControlView
          key={control.key}
          control={control}
          onChange={(value) => onChange(control, value)}
        />
      ));
  const folds = new Set(controls.flatMap((control) => foldOf(control) ?? []));
  return (
    <div class="controls">
      {fieldsIn(undefined)}
      {[...folds].map((fold) => (
        <details key={fold}>
          <summary>{fold}</summary>
          <div class="controls">{fieldsIn(fold)}</div>
        </details>
      ))}
    </div>
  );
}
