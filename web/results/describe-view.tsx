import { entriesOf } from "../article/contents.js";
import type { Dataset } from "../data/recipe.js";
import { FORM_ID } from "../document/analysis.js";
import { specText } from "../document/spec-text.js";
import { DESCRIPTIONS } from "../families/exhibit-lists.js";
import { inFormWords } from "../families/form-words.js";
import { keyOf } from "../model/spec.js";
import { outlineOf } from "../session/outline.js";
import type { Session } from "../session/session.js";
import { counted } from "../text/format.js";
import { useComputed } from "../ui/hooks.js";
import { Failure } from "../ui/notices.js";
import { ExhibitView, Folds } from "./exhibit-view.js";

/** Describes the columns that the form names, as it is filled in. Nothing is fitted. */
export function DescribeView({ session, dataset }: { session: Session; dataset: Dataset }) {
  const { form, analysis } = session.state;
  const { draft, picks = {} } = analysis;
  const obstacle = dataset.halt
    ? "A step on the Data tab failed. Mend or remove it first."
    : form
      ? form.obstacle
      : "Say in the form what your outcome is, and tick the columns that might explain it.";
  const { value, error, busy } = useComputed(
    async (call) =>
      form && draft && !obstacle
        ? { dataset, fit: await outlineOf(draft, form.spec, dataset.table, call) }
        : undefined,
    [dataset, keyOf(form?.spec), obstacle],
  );
  const result = value && {
    ...value,
    id: FORM_ID,
    recipe: value.dataset.recipe,
    spec: value.fit.spec,
    picks,
  };
  const entries = result ? entriesOf(DESCRIPTIONS[result.spec.model], result) : [];
  const worded = (message: string) =>
    form ? inFormWords(message, form.spec, dataset.table) : message;
  return (
    <article class="article">
      <header>
        <p class="eyebrow">{dataset.file.name}</p>
        <h1>The data, with no model</h1>
        {result && (
          <p class="formula">
            <code>{specText(result.spec)}</code>
          </p>
        )}
        <div aria-busy={busy}>
          <p class="aside">
            {obstacle && worded(obstacle)}
            {result &&
              `${counted(result.fit.rows.used, "row")}. This page follows the form, and a model that you fit takes its settings into the report.`}
          </p>
        </div>
      </header>
      {error && <Failure title="The data could not be described.">{worded(error)}</Failure>}
      {result && (
        <>
          {entries
            .filter(({ exhibit }) => !exhibit.folded)
            .map((one) => (
              <ExhibitView key={one.exhibit.id} session={session} result={result} {...one} />
            ))}
          <Folds heading="More" session={session} result={result} entries={entries} />
        </>
      )}
    </article>
  );
}
