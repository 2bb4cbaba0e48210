import { render } from "preact";
import { Keeper } from "../session/keeper.js";
import { Session } from "../session/session.js";
import { restoreTheme } from "../ui/theme.js";
import { bindAddress } from "./address.js";
import { App } from "./app.js";

/** Long enough that storing the whole site never slows the first screen. */
const OFFLINE_DELAY_MS = 1500;
const MANUAL_DELAY_MS = 60_000;

restoreTheme();
const session = new Session();
const keeper = new Keeper(session);
bindAddress(session, keeper);
addEventListener("beforeunload", (event) => {
  if (keeper.isAtRisk) event.preventDefault();
});
render(
  <App session={session} keeper={keeper} />,
  document.body.appendChild(document.createElement("div")),
);

if (import.meta.env.PROD) {
  // Where service workers are blocked, the app still works online.
  setTimeout(
    () => navigator.serviceWorker?.register("offline.js").catch(() => {}),
    OFFLINE_DELAY_MS,
  );
  setTimeout(
    () => navigator.serviceWorker?.controller?.postMessage("store the manual"),
    MANUAL_DELAY_MS,
  );
}
