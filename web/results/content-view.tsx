import type { ComponentChildren } from "preact";
import { GridTable } from "../article/grid-table.js";
import type { Content } from "../exhibits/exhibit.js";
import { copy, gridAsHtml, gridAsText } from "../exports/clipboard.js";
import { toCsv } from "../exports/csv.js";
import { download } from "../exports/download.js";
import { PRINT } from "../plots/look.js";
import { imageOf } from "../plots/plotly.js";
import { Action } from "../ui/action.js";
import type { Pending } from "../ui/hooks.js";
import { Failure } from "../ui/notices.js";
import { PlotView } from "./plot-view.js";

interface ContentProps {
  title: string;
  /** The name of a download, without its extension. */
  stem: string;
}

function Exports({ content, title, stem }: ContentProps & { content: Content }) {
  const csv = () => new Blob([toCsv(content.numbers)], { type: "text/csv" });
  return (
    <div class="exports">
      {"grid" in content ? (
        <Action
          quiet
          label="Copy for Word"
          done="Copied"
          subject={title}
          run={() => copy(gridAsText(content.grid), gridAsHtml(content.grid))}
        />
      ) : (
        (["svg", "png"] as const).map((format) => (
          <Action
            key={format}
            quiet
            label={format.toUpperCase()}
            subject={title}
            run={async () =>
              download(`${stem}.${format}`, await imageOf(content.plot(PRINT), format))
            }
          />
        ))
      )}
      <Action quiet label="CSV" subject={title} run={() => download(`${stem}.csv`, csv())} />
    </div>
  );
}

/** A table or figure with its heading, caption and exports. Its controls are the children. */
export function ContentView(
  props: ContentProps & {
    pending: Pending<Content>;
    heading?: ComponentChildren;
    children?: ComponentChildren;
  },
) {
  const { title, stem } = props;
  const { value: content, error, busy } = props.pending;
  return (
    <div class="exhibit" aria-busy={busy}>
      <div class="exhibit-head">
        {props.heading}
        {content && <Exports content={content} title={title} stem={stem} />}
      </div>
      {props.children}
      {error && <Failure title="Not available.">{error}</Failure>}
      {!content && busy && <p class="placeholder">Computing…</p>}
      {content && (
        <>
          {"grid" in content ? (
            <GridTable grid={content.grid} label={title} />
          ) : (
            <PlotView plot={content.plot} label={`${title}. ${content.caption}`} />
          )}
          <p class="caption">{content.caption}</p>
        </>
      )}
    </div>
  );
}

export function ExhibitTitle({ label, title }: { label?: string; title: string }) {
  return (
    <h2 class="exhibit-title">
      {label && <b>{label}</b>} {title}
    </h2>
  );
}
