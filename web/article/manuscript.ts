// What a report holds, whatever its format. Nothing here needs a page.
import type { CallOptions } from "ogive";
import { nameOf } from "../document/analysis.js";
import { specText } from "../document/spec-text.js";
import { criteria, sideBySide } from "../exhibits/comparison.js";
import { type Content, type Exhibit, stepOf } from "../exhibits/exhibit.js";
import { parallelCaution } from "../exhibits/parallel-test.js";
import { inFormWords } from "../families/form-words.js";
import { titleOf } from "../families/index.js";
import { differencesOf } from "../session/same-rows.js";
import type { Result } from "../session/state.js";
import { contentOf, exhibitsOf, subjectOf } from "./contents.js";

/** Among a model's picks, those of the report: by a part's id, "in" or "out". */
export const REPORT = "report";

/** Among a model's picks, those of its calculator: `title`, and `at`, a typed list of times or values. */
export const CALCULATOR = "calculator";

/** A table or figure that a report can hold. */
export interface Part {
  id: string;
  kind: Exhibit["kind"];
  /** As on the screen, such as "Table 2". It may be empty. */
  label: string;
  title: string;
  step: ReturnType<typeof stepOf>;
  isChosen: boolean;
}

export interface Item extends Part {
  /** Absent if it could not be made. The reason may quote a row, so it is not given. */
  content?: Content;
  /** What a reader must know beside it. */
  cautions: string[];
}

export interface Manuscript {
  result: Result;
  /** Whose the data are. */
  credit?: string;
  items: Item[];
}

type Maker = Part & {
  make(call: CallOptions): Content | Promise<Content>;
  cautions?(call: CallOptions): Promise<string[]>;
};

/** More columns than this would not fit across a page. */
const MODELS_ACROSS = 4;

function comparisons(results: Result[], isChosen: (id: string) => boolean): Maker[] {
  if (results.length < 2) return [];
  const models = results.map((result) => ({ ...result, name: nameOf(result) }));
  const part = (id: string, title: string) =>
    ({ id, title, kind: "table", label: "", step: "check", isChosen: isChosen(id) }) as const;
  const formulas = models.map(
    ({ name, fit, spec }) => `${name}: ${titleOf(fit)}, ${specText(spec)}.`,
  );
  const makers: Maker[] = [
    {
      ...part("comparison", "Comparison of models"),
      async make(call) {
        const content = await criteria(models, call);
        return { ...content, caption: [content.caption, ...formulas].join(" ") };
      },
      cautions: async () => differencesOf(results),
    },
  ];
  const across = Math.ceil(models.length / Math.ceil(models.length / MODELS_ACROSS));
  for (let from = 0; from < models.length; from += across) {
    const title = `Effects side by side${from > 0 ? ", continued" : ""}`;
    makers.push({
      ...part("side-by-side", title),
      make: () => sideBySide(models.slice(from, from + across)),
    });
  }
  return makers;
}

function makersOf(result: Result, compared: Result[]): Maker[] {
  const choices = result.picks[REPORT] ?? {};
  const isChosen = (id: string, byDefault = true) =>
    choices[id] ? choices[id] === "in" : byDefault;
  const own = exhibitsOf(result)
    .filter(({ exhibit }) => !exhibit.showsRows)
    .map(({ exhibit, label, title }): Maker => {
      const { id, kind, folded } = exhibit;
      return {
        ...{ id, kind, label, title, step: stepOf(exhibit) },
        isChosen: isChosen(id, !folded || id === "parameters" || result.picks[id] !== undefined),
        make: (call) => contentOf(exhibit, result, call),
        async cautions(call) {
          const caution = id === "coefficients" && (await parallelCaution(subjectOf(result), call));
          return caution ? [caution] : [];
        },
      };
    });
  return [...own, ...comparisons(compared, isChosen)];
}

/** Each choice that a report offers. `compared` are the models that are ticked in Compare. */
export const partsOf = (result: Result, compared: Result[]): Part[] =>
  makersOf(result, compared).filter(
    ({ id }, k, all) => all.findIndex((one) => one.id === id) === k,
  );

export async function manuscriptOf(
  result: Result,
  { compared, credit }: { compared: Result[]; credit?: string },
  call: CallOptions = {},
): Promise<Manuscript> {
  const items: Item[] = [];
  for (const { make, cautions, ...part } of makersOf(result, compared)) {
    if (!part.isChosen) continue;
    const item: Item = { ...part, cautions: [] };
    try {
      const content = await make(call);
      item.content = {
        ...content,
        caption: inFormWords(content.caption, result.spec, result.dataset.table),
      };
      item.cautions = (await cautions?.(call)) ?? [];
    } catch {
      // The report says that it is not available.
    }
    call.signal?.throwIfAborted();
    items.push(item);
  }
  return { result, credit, items };
}

export const NOT_AVAILABLE = "Not available for these data.";
