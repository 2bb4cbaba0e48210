import { withSetting } from "../model/spec.js";
import { itemsOf, Select } from "../ui/fields.js";
import { CHOOSE, type DraftProps } from "./draft.js";

export function Grouping({ spec, table, onChange, required }: DraftProps & { required?: boolean }) {
  const names = itemsOf(table.columns.map(({ name }) => name));
  return (
    <Select
      label="Rows belong together by"
      help="A patient, school or other unit that has several rows."
      value={spec.cluster ?? ""}
      items={[required ? CHOOSE : { value: "", label: "None" }, ...names]}
      onChange={(name) => onChange(withSetting(spec, "cluster", name || undefined))}
    />
  );
}
