import type { StepKind, StepsByKind } from "ogive";
import type { ComponentType } from "preact";
import { NEW_CONDITION, testOf } from "../../model/conditions.js";
import * as column from "./column-fields.js";
import type { FieldsProps } from "./controls.js";
import { JoinFields, type JoinProps, LongFields, SplitFields } from "./row-fields.js";

interface Kind<Given> {
  Fields: ComponentType<FieldsProps<Given> & JoinProps>;
  /** The keys without which there is nothing to preview. */
  needs: (keyof Given)[];
  fresh?: Partial<Given>;
}

export const KINDS: { [Name in StepKind]: Kind<StepsByKind[Name]> } = {
  keep: { Fields: column.KeepFields, needs: ["keep"], fresh: { keep: testOf([NEW_CONDITION]) } },
  complete: { Fields: column.CompleteFields, needs: ["complete"] },
  derive: { Fields: column.DeriveFields, needs: ["derive", "as"] },
  recode: { Fields: column.RecodeFields, needs: ["recode", "to"] },
  band: { Fields: column.BandFields, needs: ["band", "at"] },
  missing: { Fields: column.MissingFields, needs: ["missing", "codes"] },
  label: { Fields: column.LabelFields, needs: ["label"] },
  long: { Fields: LongFields, needs: ["long", "time"], fresh: { time: "occasion" } },
  split: {
    Fields: SplitFields,
    needs: ["split", "event", "at", "into"],
    fresh: { into: "period" },
  },
  join: { Fields: JoinFields, needs: ["join", "by"] },
};

/** The module's messages name a step's keys. These are the controls that set them. */
const CONTROLS: [RegExp, string][] = [
  [/^Step \d+(?: \(\w+\))?: /, ""],
  [/^"at" must be a list of increasing (\w+).*/, "Give increasing $1, with commas between them."],
  [/^Give the label in "as".*/, "Give a label, a unit or both."],
  [/^"labels"/, "“Names of the bands”"],
  [/^"times"/, "“Occasions”"],
  [/Say in "censored" which/, "Say which"],
  [/give it as "entry"/, "choose it in “Follow-up starts at”"],
  [/set "many" to true to get a row for each match/, "let a row with several matches be repeated"],
  [
    /Give the added columns a "prefix".*/,
    "Start the added names with a prefix, or tick only the columns that are wanted.",
  ],
];

export const inStepWords = (message: string) =>
  CONTROLS.reduce((text, [from, to]) => text.replace(from, to), message);
