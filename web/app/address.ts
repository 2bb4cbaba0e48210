import { EMPTY } from "../document/analysis.js";
import { readLink, writeLink } from "../document/link.js";
import { faultOf } from "../session/computed.js";
import type { Keeper } from "../session/keeper.js";
import { openAnalysis, openLink } from "../session/opening.js";
import type { Session } from "../session/session.js";

function follow(session: Session): void {
  try {
    const link = readLink(location.hash);
    if (link.example || link.spec) openLink(session, link);
    else if (session.state.analysis.example) openAnalysis(session, EMPTY);
  } catch (error) {
    session.fail({ during: "read", ...faultOf(error) });
  }
}

const exampleInAddress = () =>
  new URLSearchParams(location.hash.slice(1)).get("example") ?? undefined;

/**
 * Opens what the address names, and keeps it from naming an example that is no longer open. The
 * user's own model never goes in it, since the browser's history would keep that.
 */
export async function bindAddress(session: Session, keeper: Keeper): Promise<void> {
  let open = session.state.analysis.file;
  session.subscribe(() => {
    const { file, example } = session.state.analysis;
    if (file === open) return;
    open = file;
    if (example && exampleInAddress() === example) return;
    history.replaceState(
      null,
      "",
      example ? writeLink({ example }) : location.pathname + location.search,
    );
  });
  addEventListener("hashchange", () => follow(session));
  const kept = await keeper.restore();
  const { example } = kept?.history.present ?? {};
  const isReload = kept && (example ? exampleInAddress() === example : location.hash === "");
  if (isReload) await session.open("Restoring your analysis", () => kept);
  else follow(session);
}
