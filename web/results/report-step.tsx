// The last step: what goes into a paper, and the code behind it.
import { methodsFor } from "../article/contents.js";
import { copy } from "../exports/clipboard.js";
import { download } from "../exports/download.js";
import { scriptOf } from "../exports/script.js";
import { Action } from "../ui/action.js";
import { useComputed } from "../ui/hooks.js";
import { Scroller } from "../ui/notices.js";
import { stemFor } from "./exhibit-view.js";
import type { ResultProps } from "./result-view.js";

interface CodeProps {
  title: string;
  language: string;
  fileName: string;
  /** Whatever `write` depends on. */
  source: unknown;
  write(): string | Promise<string>;
}

function CodeFold({ title, language, fileName, source, write }: CodeProps) {
  const { value: code = "" } = useComputed(write, [source]);
  const save = async () => download(fileName, new Blob([await write()]));
  return (
    <details class="fold">
      <summary>{title}</summary>
      <div class="exhibit-head">
        <div class="exports">
          <Action
            quiet
            label="Copy"
            done="Copied"
            subject={language}
            run={async () => copy(await write())}
          />
          <Action quiet label="Download" subject={language} run={save} />
        </div>
      </div>
      <Scroller label={language}>
        <pre>{code}</pre>
      </Scroller>
    </details>
  );
}

export function ReportStep({ session, result }: ResultProps) {
  const methods = methodsFor(result);
  const { joined } = session.state.analysis;
  const code = () => import("../exports/code/index.js");
  return (
    <section>
      <div class="exhibit-head">
        <h2>Methods</h2>
        <div class="exports">
          <Action quiet label="Copy" done="Copied" subject="methods" run={() => copy(methods)} />
        </div>
      </div>
      <p class="prose">{methods}</p>
      <CodeFold
        title="JavaScript that reproduces this fit"
        language="JavaScript"
        fileName={`${stemFor(result)}.mjs`}
        source={result.fit}
        write={() => scriptOf(result)}
      />
      <CodeFold
        title="R that reproduces this fit"
        language="R"
        fileName={`${stemFor(result)}.R`}
        source={result.fit}
        write={async () => (await code()).codeInR(result, joined)}
      />
      <CodeFold
        title="Stata that reproduces this fit"
        language="Stata"
        fileName={`${stemFor(result)}.do`}
        source={result.fit}
        write={async () => (await code()).codeInStata(result, joined)}
      />
    </section>
  );
}
