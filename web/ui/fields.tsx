import type { ComponentChildren } from "preact";
import { useId, useLayoutEffect, useRef } from "preact/hooks";
import { OptionLink } from "./manual-link.js";

interface FieldProps {
  label: string;
  help?: string;
  /** The label is for screen readers only. */
  bare?: boolean;
  onChange(value: string): void;
  value: string;
}

interface Wiring {
  id: string;
  "aria-describedby": string | undefined;
}

export function Field(
  props: Pick<FieldProps, "label" | "help" | "bare"> & {
    control(wiring: Wiring): ComponentChildren;
  },
) {
  const id = useId();
  const helpId = props.help ? `${id}-help` : undefined;
  return (
    <div class="field">
      <label for={id} class={props.bare ? "unseen" : undefined}>
        {props.label}
      </label>
      {!props.bare && <OptionLink label={props.label} />}
      {props.control({ id, "aria-describedby": helpId })}
      {props.help && (
        <p id={helpId} class="help">
          {props.help}
        </p>
      )}
    </div>
  );
}

export interface Item {
  value: string;
  label: string;
}

export const itemsOf = (values: string[]): Item[] =>
  values.map((value) => ({ value, label: value }));

/** A value that is not among the items is still shown, so that the form never hides a setting. */
export function Select({ items, value, onChange, ...field }: FieldProps & { items: Item[] }) {
  const all = items.some((item) => item.value === value)
    ? items
    : [{ value, label: value }, ...items];
  return (
    <Field
      {...field}
      control={(wiring) => (
        <select {...wiring} value={value} onChange={(event) => onChange(event.currentTarget.value)}>
          {all.map((item) => (
            <option key={item.value} value={item.value}>
              {item.label}
            </option>
          ))}
        </select>
      )}
    />
  );
}

/** Reports a value once it is complete: on Enter, or on leaving the field. A `live` one reports each key. */
export function Input({
  value,
  onChange,
  numeric,
  placeholder,
  live,
  ...field
}: FieldProps & { numeric?: boolean; placeholder?: string; live?: boolean }) {
  const input = useRef<HTMLInputElement>(null);
  // Set by hand, so that a redraw in mid-word does not put the old value back.
  useLayoutEffect(() => {
    const element = input.current;
    if (element && !(live && element === document.activeElement)) element.value = value;
  }, [value]);
  const report = () => onChange(input.current?.value ?? "");
  const restore = () => {
    if (input.current) input.current.value = value;
  };
  const shared = {
    ref: input,
    placeholder,
    spellcheck: false,
    ...(live ? { onInput: report, onBlur: restore } : { onChange: report }),
  };
  return (
    <Field
      {...field}
      control={(wiring) =>
        numeric ? (
          <input {...wiring} {...shared} type="number" step="any" />
        ) : (
          <input {...wiring} {...shared} type="text" />
        )
      }
    />
  );
}
