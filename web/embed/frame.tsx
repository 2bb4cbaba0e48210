import type { Fit } from "ogive";
import { render } from "preact";
import { adopt, EMPTY } from "../document/analysis.js";
import { BLANK, hasBlank } from "../model/formula.js";
import { openAnalysis, openExample } from "../session/opening.js";
import { Session } from "../session/session.js";
import { messageOf } from "../text/format.js";
import { applyTheme } from "../ui/theme.js";
import { partsFrom, picksFrom, recipeFrom, specFrom } from "./attributes.js";
import { failureIn, type Setting } from "./discretion.js";
import { Panel } from "./panel.js";
import { type FromFrame, GREETING, type Request, type ToFrame } from "./protocol.js";
import { Simulation } from "./simulation.js";
import { trialFrom } from "./trial.js";

type Reply = (message: FromFrame) => void;

const root = document.body.appendChild(document.createElement("div"));
let current: Session | undefined;

function reportTo(reply: Reply, session: Session, setting: Setting): void {
  let seen: { fit?: Fit; error?: string } = {};
  session.subscribe(() => {
    const { results, view } = session.state;
    const fit = results.find(({ id }) => id === view)?.fit;
    const error = failureIn(session, setting)?.message;
    if (fit && fit !== seen.fit)
      reply({ fit: { ...fit, warnings: fit.warnings.map(({ rows: _, ...rest }) => rest) } });
    if (error && error !== seen.error) reply({ error });
    seen = { fit, error };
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
  const editable = attributes.editable !== undefined && attributes.editable !== "false";
  const setting: Setting = { editable, columns: attributes.columns };
  reportTo(reply, session, setting);
  let parts: string[] | undefined;
  try {
    if (attributes.simulate !== undefined) {
      const [trial, truth] = trialFrom(attributes);
      const shown = { trial, start: truth, parts: partsFrom(attributes, trial.spec) };
      render(<Simulation key={session} {...shown} onFit={(fit) => reply({ fit })} />, root);
      return;
    }
    if ("error" in data) throw new Error(data.error);
    const spec = specFrom(attributes);
    parts = partsFrom(attributes, spec);
    // Only a reader with a form can finish a model that has a blank in it.
    if (!editable && hasBlank(spec.formula))
      throw new Error(`Put a column in place of the ${BLANK} in the formula.`);
    const model = { spec, recipe: recipeFrom(attributes), picks: picksFrom(attributes) };
    if ("file" in data) openAnalysis(session, adopt(model)({ ...EMPTY, file: data.file }));
    else openExample(session, data.example, model);
  } catch (error) {
    session.fail({ during: "read", message: messageOf(error) });
  }
  render(
    <Panel key={session} session={session} {...setting} parts={parts} slider={attributes.slider} />,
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
