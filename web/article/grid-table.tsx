import type { Grid } from "../exhibits/exhibit.js";
import { Scroller } from "../ui/notices.js";

/** A line may break only between an estimate and its bracket. */
function Cell({ text }: { text: string }) {
  const at = text.indexOf(" (");
  if (at < 0) return text;
  return (
    <span class="pair">
      <span>{text.slice(0, at)}</span> <span>{text.slice(at + 1)}</span>
    </span>
  );
}

export function GridTable({ grid: { head, rows }, label }: { grid: Grid; label: string }) {
  return (
    <Scroller label={label}>
      <table class="grid">
        <thead>
          <tr>
            {head.map((name, i) => (
              <th key={i} scope="col">
                {name}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map(({ cells: [name, ...cells], kind }, row) => (
            <tr key={row} class={kind}>
              <th scope="row" colSpan={kind === "heading" ? head.length : 1}>
                {name}
              </th>
              {cells.map((cell, i) => (
                <td key={i}>
                  <Cell text={cell} />
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </Scroller>
  );
}
