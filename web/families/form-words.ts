// The module's messages name keys of the spec. Beside the form, they should name its controls.
import type { Spec } from "ogive";
import type { Option } from "../model/options.js";
import { familyOf, QUESTIONS } from "./index.js";

/** Controls that no family declares as an option. */
const FIXED: Record<string, string> = {
  levels: "the list of categories",
  cluster: "“Rows belong together by”",
  quadrature: "“Quadrature points” (in Advanced options)",
};

const placeOf = ({ label, prominent }: Option) =>
  `“${label}”${prominent ? "" : " (in Advanced options)"}`;

function modelNamed(model: string): string | undefined {
  const question = QUESTIONS.find(({ families }) => families.some((one) => one.model === model));
  return question && `“${familyOf({ model }).label}” (under “${question.title}”)`;
}

const MENTION =
  /\b(set) "?([\w.]+)"? to "([\w-]+)"|\b(method|variance|baseline|link|type|family|correlation|distribution|model) "([\w-]+)"|((?:\bthe )?\boption )?"([\w.]+)"/gi;

/** A quoted word that names one of the `columns` is the user's own, and stays. */
export function inFormWords(message: string, spec: Spec, columns: string[]): string {
  const optionFor = (key: string) => familyOf(spec).options.find((one) => one.key === key);
  function choice(key: string, value: string) {
    const option = optionFor(key);
    if (option?.kind !== "choice") return undefined;
    const label = option.choices(spec).find((one) => one.value === value)?.label;
    return label && { label: `“${label}”`, place: placeOf(option) };
  }
  return message
    .replace(MENTION, (whole, verb, setKey, setValue, kind, value, prefix, key) => {
      if (verb) {
        const found = choice(setKey, setValue);
        return found ? `${verb} ${found.place} to ${found.label}` : whole;
      }
      if (kind) {
        if (columns.includes(value)) return whole;
        if (kind === "model") return modelNamed(value) ?? whole;
        const found = choice(kind.toLowerCase(), value);
        return found ? `${found.label} for ${found.place}` : whole;
      }
      // Unannounced, a plain word such as "scale" could as well be a label in the data.
      const isKey =
        prefix || (/^(breaks|serial|[a-z]+[A-Z.]\w+)$/.test(key) && !columns.includes(key));
      if (!isKey) return whole;
      const option = optionFor(key);
      if (option) return placeOf(option);
      return (Object.hasOwn(FIXED, key) && FIXED[key]) || whole;
    })
    .replace(/^the /, "The ");
}
