import { familyOf } from "../families/index.js";
import { choiceIndex, type Option, offered } from "../model/options.js";
import { settingOf, withSetting } from "../model/spec.js";
import { Input, itemsOf, Select } from "../ui/fields.js";
import type { DraftProps } from "./draft.js";
import { TermsField } from "./terms-field.js";

function OptionField({ option, spec, table, onChange }: DraftProps & { option: Option }) {
  const { label, help } = option;
  const setting = settingOf(spec, option.key);
  const text = typeof setting === "object" ? JSON.stringify(setting) : String(setting ?? "");
  const set = (value: unknown) => onChange(withSetting(spec, option.key, value));

  if (option.kind === "terms") return <TermsField {...{ option, spec, table, onChange }} />;
  if (option.kind === "choice") {
    const choices = option.choices(spec, table);
    if (choices.length < 2 && choiceIndex(option, spec, table) === 0) return null;
    const values = choices.map(({ value }) =>
      typeof value === "object" ? JSON.stringify(value) : String(value),
    );
    return (
      <Select
        label={label}
        help={help}
        value={values[choiceIndex(option, spec, table)] ?? text}
        items={choices.map((choice, i) => ({ value: values[i] ?? "", label: choice.label }))}
        onChange={(value) =>
          set(value === values[0] ? undefined : choices[values.indexOf(value)]?.value)
        }
      />
    );
  }
  if (option.kind === "column") {
    const names = table.columns
      .filter(({ type }) => !option.numeric || type === "number")
      .map(({ name }) => name);
    const items = [{ value: "", label: "None" }, ...itemsOf(names)];
    return (
      <Select
        label={label}
        help={help}
        value={text}
        items={items}
        onChange={(name) => set(name || undefined)}
      />
    );
  }
  return (
    <Input
      label={label}
      help={help}
      numeric
      placeholder={option.placeholder ?? "Automatic"}
      value={text}
      onChange={(value) => set(value === "" ? undefined : Number(value))}
    />
  );
}

export function OptionFields({
  prominent = false,
  ...draft
}: DraftProps & { prominent?: boolean }) {
  return offered(familyOf(draft.spec).options, draft.spec)
    .filter((option) => Boolean(option.prominent) === prominent)
    .map((option) => <OptionField key={option.label} option={option} {...draft} />);
}
