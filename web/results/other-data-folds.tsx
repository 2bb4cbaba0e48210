import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { canBeAssessed } from "../exhibits/performance.js";
import { late } from "../ui/late.js";
import type { ResultProps } from "./result-view.js";

const SecondFile = late(async () => (await import("./other-data.js")).SecondFile);
const SendModel = late(async () => (await import("./other-data.js")).SendModel);

function Fold(props: { title: string; asks: string; children: ComponentChildren }) {
  const [isOpen, setOpen] = useState(false);
  return (
    <details class="fold" onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary>
        {props.title} <small>{props.asks}</small>
      </summary>
      {isOpen && props.children}
    </details>
  );
}

export function OtherDataFolds(props: ResultProps) {
  if (!canBeAssessed(props.result.fit)) return null;
  return (
    <section class="folds">
      <h2>On other data</h2>
      <Fold
        title="Validate on a second file"
        asks="Does it predict for people that it has not seen?"
      >
        <SecondFile {...props} />
      </Fold>
      <Fold title="Send the model to another site" asks="The model travels, and the data do not">
        <SendModel {...props} />
      </Fold>
    </section>
  );
}
