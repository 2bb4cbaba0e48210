import type { Step, StepKind, Table } from "ogive";
import type { ComponentType } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { type Joined, takeStep } from "../../data/recipe.js";
import { inReadingWords } from "../../families/form-words.js";
import { hasBlank } from "../../model/formula.js";
import { entryOf } from "../../model/spec.js";
import { STEP_NAMES } from "../../reading/steps.js";
import { snapshot } from "../../session/opening.js";
import { useComputed } from "../../ui/hooks.js";
import type { FieldsProps } from "./controls.js";
import { inStepWords, KINDS } from "./kinds.js";
import type { JoinProps } from "./row-fields.js";
import { StepPreview } from "./step-preview.js";

type Keys = Record<string, unknown>;

interface EditorProps {
  kind: StepKind;
  /** Absent for a new step. */
  given?: Step;
  table: Table;
  joined: Joined;
  onDone(step: Step, file?: File): void;
  onCancel(): void;
}

/** A preview waits this long for the next key. */
const PAUSE_MS = 200;

/** A name that no other file has in the analysis, since earlier models go on using those. */
function freeName(name: string, joined: Joined): string {
  let free = name;
  for (let n = 2; Object.hasOwn(joined, free); n++) free = name.replace(/(\.\w+)?$/, ` (${n})$1`);
  return free;
}

/** One step's form, with what it would do. Nothing changes until it is confirmed. */
export function StepEditor({ kind, given, table, joined, onDone, onCancel }: EditorProps) {
  const { needs, fresh } = KINDS[kind];
  const Fields = KINDS[kind].Fields as ComponentType<FieldsProps<Keys> & JoinProps>;
  const [keys, setKeys] = useState<Keys>({ [kind]: undefined, ...(given ?? fresh) });
  const [chosen, setChosen] = useState<File>();
  const set = (change: Keys) => setKeys((before) => ({ ...before, ...change }));
  const text = JSON.stringify(keys);
  const step: Step = JSON.parse(text);
  const file = chosen ?? entryOf(joined, String(keys.join));
  const isWhole = needs.every((key) => keys[key]) && !hasBlank(String(keys.keep));

  const apply = (signal?: AbortSignal) =>
    takeStep(table, step, file ? { [String(keys.join)]: file } : {}, { signal });
  const preview = useComputed(
    async ({ signal }) => {
      if (!isWhole) return undefined;
      await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
      signal?.throwIfAborted();
      return { before: table, after: await apply(signal) };
    },
    [text, table, file],
  );
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => heading.current?.focus(), []);

  async function onSubmit(event: Event) {
    event.preventDefault();
    // A preview that is still on its way will show why the step failed.
    if (isWhole && (!preview.busy ? !preview.error : await apply().catch(() => false)))
      onDone(step, chosen);
  }
  async function onFile(picked: File) {
    setChosen(await snapshot(picked));
    const isAwaited = given && "join" in given && !Object.hasOwn(joined, given.join);
    set({ join: isAwaited ? given.join : freeName(picked.name, joined) });
  }
  return (
    <form class="step-editor" aria-label={STEP_NAMES[kind]} noValidate onSubmit={onSubmit}>
      <h3 ref={heading} tabIndex={-1}>
        {STEP_NAMES[kind]}
      </h3>
      <div class="step-fields">
        <Fields step={keys} table={table} set={set} file={file} onFile={onFile} />
      </div>
      <div class="step-preview" aria-busy={preview.busy}>
        {!isWhole && <p class="aside">A preview appears here once the step is filled in.</p>}
        {isWhole && preview.value && <StepPreview {...preview.value} />}
        {preview.error && (
          <p class="notice error" role="alert">
            {inReadingWords(inStepWords(preview.error), table)}
          </p>
        )}
      </div>
      <div class="step-buttons">
        <button type="submit" class="primary" aria-disabled={!isWhole || Boolean(preview.error)}>
          {given ? "Update the step" : "Add the step"}
        </button>
        <button type="button" onClick={onCancel}>
          Cancel
        </button>
      </div>
    </form>
  );
}
