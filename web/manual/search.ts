import { element } from "./element.js";

export interface Section {
  /** Its address. */
  id: string;
  page: string;
  heading: string;
  text: string;
}

const MOST_FOUND = 12;
const BEFORE = 50;
const EXCERPT = 170;

async function loadIndex() {
  const [{ default: MiniSearch }, { default: address }] = await Promise.all([
    import("minisearch"),
    import("/sections.json?url"),
  ]);
  const fields = ["page", "heading", "text"];
  const index = new MiniSearch<Section>({
    fields,
    storeFields: fields,
    searchOptions: {
      prefix: true,
      fuzzy: (term) => term.length > 5 && 0.2,
      combineWith: "AND",
      boost: { heading: 4, page: 2 },
      // A page that explains a thing comes before the list of its members.
      boostDocument: (id) => (id.startsWith("reference") ? 0.4 : 1),
    },
  });
  index.addAll(await (await fetch(address)).json());
  return index;
}

/** The words around the first match, with every match marked. */
function excerpt(text: string, terms: string[]): (Node | string)[] {
  const pattern = new RegExp(
    `(?<![\\p{L}\\d])(${terms.map((term) => term.replace(/[^\p{L}\d]/gu, ".")).join("|")})`,
    "iu",
  );
  const start = text.lastIndexOf(" ", text.search(pattern) - BEFORE) + 1;
  const shown = `${start > 0 ? "…" : ""}${text.slice(start, start + EXCERPT)}${start + EXCERPT < text.length ? "…" : ""}`;
  return shown.split(pattern).map((part, at) => (at % 2 ? element("mark", {}, part) : part));
}

export function offerSearch(box: HTMLElement): void {
  const input = box.querySelector("input") as HTMLInputElement;
  const panel = box.querySelector(".found") as HTMLElement;
  const [status, list] = [...panel.children] as [HTMLElement, HTMLElement];
  let loading: ReturnType<typeof loadIndex> | undefined;

  async function search() {
    loading ??= loadIndex();
    const index = await loading.catch(() => undefined);
    if (!index) loading = undefined;
    const found = index?.search(input.value).slice(0, MOST_FOUND) ?? [];
    const items = found.map(({ id, page, heading, text, terms }) => {
      const title = element("b", {}, id.includes("#") ? `${page} › ${heading}` : heading);
      return element(
        "li",
        {},
        element("a", { href: id }, title, element("span", {}, ...excerpt(text, terms))),
      );
    });
    list.replaceChildren(...items);
    const nothing = index ? "No page has all of these words." : "The search could not be loaded.";
    status.textContent = found.length > 0 ? "" : nothing;
    panel.hidden = input.value.trim() === "";
  }
  input.addEventListener("focus", search);
  input.addEventListener("input", search);
  box.addEventListener("keydown", (event) => {
    const stops = [input, ...list.querySelectorAll("a")];
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step) {
      event.preventDefault();
      stops[stops.indexOf(event.target as HTMLInputElement) + step]?.focus();
    } else if (event.key === "Enter" && event.target === input) stops[1]?.click();
    else if (event.key === "Escape") panel.hidden = true;
  });
  for (const type of ["click", "focusin"]) {
    addEventListener(type, ({ target }) => {
      if (type === "click" ? target !== input : !box.contains(target as Node)) panel.hidden = true;
    });
  }
}
