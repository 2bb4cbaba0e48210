import { element } from "./element.js";

type Show = (value: unknown, source?: string) => void;
type Program = (show: Show) => AsyncGenerator<void>;

const PROGRAMS = import.meta.glob<Program>("/examples/*.js", { import: "default" });

/** Gives each example a button. One builds on those above it, so they run first. */
export function offerExamples(examples: Element[], page: string): void {
  const views = examples.map((example, at) => {
    const button = element("button", { type: "button", onclick: () => runUpTo(at) }, "Run");
    const output = element("output", {});
    example.append(button, output);
    return { button, output };
  });
  let program: AsyncGenerator<void> | undefined;
  let next = 0;

  async function start() {
    const [run, { printed }] = await Promise.all([
      PROGRAMS[`/examples/${page}.js`]?.(),
      import("./printed.js"),
    ]);
    return run?.((value, source) => {
      const heading = source ? [element("code", {}, source.replace(/\s+/g, " "))] : [];
      views[next]?.output.append(...heading, element("pre", { tabIndex: 0 }, printed(value)));
    });
  }

  async function runUpTo(last: number) {
    const { button, output } = views[last] as (typeof views)[number];
    if (button.ariaDisabled) return;
    for (const view of views) view.button.ariaDisabled = "true";
    button.textContent = "Running…";
    try {
      if (!program || next > last) [program, next] = [await start(), 0];
      for (; next <= last; next++) {
        views[next]?.output.replaceChildren();
        await program?.next();
      }
    } catch (error) {
      program = undefined;
      output.replaceChildren(
        element("p", { role: "alert" }, error instanceof Error ? error.message : String(error)),
      );
    }
    for (const view of views) view.button.ariaDisabled = null;
    button.textContent = "Run again";
  }
}
