import { readFileSync } from "node:fs";
import { fit, readTable } from "ogive";
import { exampleNamed } from "../../web/data/examples.ts";
import { allAbilities } from "../../web/document/abilities.ts";
import { editDraft, setDraft } from "../../web/document/analysis.ts";
import { draftOf } from "../../web/document/draft.ts";
import { answer, switchModel } from "../../web/document/draft-edits.ts";
import { QUESTIONS } from "../../web/families/index.ts";
import { openFile } from "../../web/session/opening.ts";
import { Session } from "../../web/session/session.ts";

const bytesOf = (id) =>
  readFileSync(
    new URL(`../../public/examples/${exampleNamed(id).data ?? id}.csv`, import.meta.url),
  );

export const tableOf = (id) => readTable(bytesOf(id));

/** An example's data and fit, with any changes to its spec. */
export async function subjectOf(id, changes = {}) {
  const table = await tableOf(id);
  return { table, fit: await fit(table, { ...exampleNamed(id).spec, ...changes }) };
}

export const fileOf = (id) => new File([bytesOf(id)], `${id}.csv`);

/** A session with a file open, and ways to act on it as the form does. */
export async function sessionWith(file, spec) {
  const session = new Session();
  await openFile(session, typeof file === "string" ? fileOf(file) : file);
  const user = {
    session,
    async edit(...edits) {
      for (const edit of edits) session.edit("an edit", edit);
      await session.idle();
      return session.state;
    },
    /** Resolves to the form. */
    draft: async (...edits) => (await user.edit(...edits.map(editDraft))).form,
    async answer(id) {
      const question = QUESTIONS.find((one) => one.id === id);
      const edit = answer(question, await allAbilities());
      return (await user.edit(setDraft(edit(session.state.analysis.draft)))).form;
    },
    switchTo: async (model) => user.draft(switchModel(model, (await allAbilities())[model])),
    /** Resolves to the result on show. */
    async fit() {
      await session.fit();
      const { results, view, failure, form } = session.state;
      if (failure || form.obstacle) throw new Error(failure?.message ?? form.obstacle);
      return results.find(({ id }) => id === view);
    },
  };
  if (spec) await user.edit(setDraft(draftOf(spec)));
  return user;
}

export const slopeOf = ({ fit }, term) => fit.coefficients.find((one) => one.term === term);
