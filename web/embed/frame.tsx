import { render } from "preact";
import { Session } from "../session/session.js";
import { messageOf } from "../text/format.js";
import { applyTheme } from "../ui/theme.js";
import { partsFrom, specFrom } from "./attributes.js";
import { discreetMessage } from "./discretion.js";
import { Panel, tableIn } from "./panel.js";
import { type FromFrame, GREETING, type Request, type ToFrame } from "./protocol.js";

type Reply = (message: FromFrame) => void;

const root = document.body.appendChild(document.createElement("div"));
let current: Session | undefined;

function reportTo(reply: Reply, session: Session, columns?: string): void {
  let seen = session.state;
  session.subscribe(() => {
    const { results, view, failure } = session.state;
    const result = results.find(({ id }) => id === view);
    if (result && view !== seen.view) reply({ fit: result.fit });
    if (failure && failure !== seen.failure)
      reply({ error: discreetMessage(failure, tableIn(session, columns)) });
    seen = session.state;
  });
}

function reportHeight(reply: Reply): void {
  let reported = 0;
  const measure = () => {
    const height = Math.ceil(root.getBoundingClientRect().height);
    if (height !== reported) reply({ height });
    reported = height;
  };
  new ResizeObserver(measure).observe(root);
  // A frame that is out of view gets no resize notices, and would jump when scrolled to.
  new MutationObserver(measure).observe(root, { childList: true, subtree: true });
}

function start({ attributes, data }: Request, reply: Reply): void {
  current?.cancel();
  const session = new Session();
  current = session;
  reportTo(reply, session, attributes.columns);
  let parts: string[] | undefined;
  try {
    if ("error" in data) throw new Error(data.error);
    const spec = specFrom(attributes);
    parts = partsFrom(attributes, spec);
    if ("file" in data) session.openSource({ file: data.file, options: {} }, spec);
    else session.openExample(data.example, spec);
  } catch (error) {
    session.update({ failure: { during: "read", message: messageOf(error) } });
  }
  const editable = attributes.editable !== undefined && attributes.editable !== "false";
  render(
    <Panel session={session} editable={editable} parts={parts} columns={attributes.columns} />,
    root,
  );
}

addEventListener("message", ({ source, data, ports: [port] }) => {
  if (source !== parent || data !== GREETING || !port) return;
  const reply: Reply = (message) => port.postMessage(message);
  port.onmessage = ({ data: message }: MessageEvent<ToFrame>) => {
    applyTheme(message.dark ? "dark" : "light");
    if ("attributes" in message) start(message, reply);
  };
  reportHeight(reply);
});
