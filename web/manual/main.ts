import { restoreTheme } from "../ui/theme.js";
import { offerExamples } from "./examples.js";
import { offerSearch } from "./search.js";

restoreTheme();
offerSearch(document.querySelector("search") as HTMLElement);
offerExamples([...document.querySelectorAll(".example")], document.body.dataset.page ?? "");

const contents = document.querySelector(".contents details") as HTMLDetailsElement;
const beside = matchMedia("(min-width: 56rem)");
contents.open = beside.matches;
beside.addEventListener("change", () => {
  contents.open = beside.matches;
});
const current = contents.querySelector<HTMLElement>("[aria-current]")?.offsetTop ?? 0;
if (current > 0.8 * innerHeight) contents.parentElement?.scrollTo(0, current - innerHeight / 2);

// Where service workers are blocked, the manual still works online.
navigator.serviceWorker
  ?.register("../offline.js")
  .then(() => navigator.serviceWorker.ready)
  .then(({ active }) => active?.postMessage("store the manual"))
  .catch(() => {});
