import type { ComponentChildren } from "preact";
import { GridTable } from "../article/grid-table.js";
import type { Content } from "../exhibits/exhibit.js";
import { copy, gridAsHtml, gridAsText } from "../exports/clipboard.js";
import { toCsv } from "../exports/csv.js";
import { download } from "../exports/download.js";
import { withResolution } from "../exports/png.js";
import { PRINT } from "../plots/look.js";
import { imageOf } from "../plots/plotly.js";
import { Action } from "../ui/action.js";
import { type Pending, useIsSlow } from "../ui/hooks.js";
import { Failure, Working } from "../ui/notices.js";
import { PlotView } from "./plot-view.js";

interface ContentProps {
  title: string;
  /** The name of a download, without its extension. */
  stem: string;
  /** The content for the document as it is at this moment, which the screen may not show yet. */
  latest(): Content | Promise<Content>;
}

function Exports({ isTable, title, stem, latest }: ContentProps & { isTable: boolean }) {
  async function copyTable() {
    const content = await latest();
    if ("grid" in content) await copy(gridAsText(content.grid), gridAsHtml(content.grid));
  }
  async function saveImage(format: "svg" | "png") {
    const content = await latest();
    if ("grid" in content) return;
    const image = await imageOf(content.plot({ ...PRINT, standsAlone: true }), format);
    download(`${stem}.${format}`, format === "png" ? withResolution(image) : image);
  }
  const saveNumbers = async () =>
    download(`${stem}.csv`, new Blob([toCsv((await latest()).numbers)], { type: "text/csv" }));
  return (
    <div class="exports">
      {isTable ? (
        <Action quiet label="Copy for Word" done="Copied" subject={title} run={copyTable} />
      ) : (
        (["svg", "png"] as const).map((format) => (
          <Action
            key={format}
            quiet
            label={format.toUpperCase()}
            subject={title}
            run={() => saveImage(format)}
          />
        ))
      )}
      <Action quiet label="CSV" subject={title} run={saveNumbers} />
    </div>
  );
}

/** A table or figure with its heading, caption and exports. Its controls are the children. */
export function ContentView(
  props: ContentProps & {
    pending: Pending<Content>;
    /** Puts what the module says in the app's words. */
    worded(message: string): string;
    heading?: ComponentChildren;
    children?: ComponentChildren;
  },
) {
  const { title, worded } = props;
  const { value: content, error, busy, progress, isCancelled, cancel, retry } = props.pending;
  const isSlow = useIsSlow(busy);
  return (
    <div class="exhibit" aria-busy={busy}>
      <div class="exhibit-head">
        {props.heading}
        {content && <Exports {...props} isTable={"grid" in content} />}
      </div>
      {props.children}
      {error && <Failure title="Not available.">{worded(error)}</Failure>}
      {isSlow && <Working task={{ label: "Computing", progress }} onCancel={cancel} />}
      {!content && busy && !isSlow && <p class="placeholder">Computing…</p>}
      {isCancelled && (
        <p class="aside">
          Cancelled.{" "}
          <button type="button" class="quiet" onClick={() => retry()}>
            Compute it<span class="unseen">: {title}</span>
          </button>
        </p>
      )}
      {content && (
        <>
          {content.caution && <p class="notice warning caution">{content.caution}</p>}
          {"grid" in content ? (
            <GridTable grid={content.grid} label={title} />
          ) : (
            <PlotView plot={content.plot} label={`${title}. ${content.caption}`} />
          )}
          <p class="caption">{worded(content.caption)}</p>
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
