import { readLink, writeLink } from "../session/link.js";
import type { Session } from "../session/session.js";
import { EMPTY } from "../session/state.js";
import { messageOf } from "../text/format.js";

function follow(session: Session): void {
  try {
    const { example, spec } = readLink(location.hash);
    const { dataset } = session.state;
    if (example) session.openExample(example, spec);
    else if (spec && dataset) {
      session.update({ draft: spec });
      session.fit();
    } else if (spec) session.update({ draft: spec });
    else if (dataset?.example) session.switchTo(EMPTY);
  } catch (error) {
    session.update({ failure: { during: "read", message: messageOf(error) } });
  }
}

/**
 * Opens what the address names, and keeps it from naming an example that is no longer open. The
 * user's own model never goes in it, since the browser's history would keep that.
 */
export function bindAddress(session: Session): void {
  let open = session.state.dataset;
  session.subscribe(() => {
    const { dataset } = session.state;
    if (dataset === open) return;
    open = dataset;
    const example = dataset?.example?.id;
    if (example && new URLSearchParams(location.hash.slice(1)).get("example") === example) return;
    history.replaceState(
      null,
      "",
      example ? writeLink({ example }) : location.pathname + location.search,
    );
  });
  addEventListener("hashchange", () => follow(session));
  follow(session);
}
