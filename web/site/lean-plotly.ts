// Plotly's smallest ready-made bundle is a quarter of a first plot, and much of it is for toolbars,
// sliders and selections. This builds it from its source without them.
import type { Plugin } from "vite";

const SOURCE = "/node_modules/plotly.js/src/";
const IDLE = "module.exports = function () {};";

/** Components that Plotly looks up by name, and does without if they are not registered. */
const UNREGISTERED = [
  ...["annotations3d", "selections", "updatemenus", "sliders"],
  ...["rangeslider", "rangeselector", "grid", "colorbar"],
];

/** Modules that it imports outright, with what takes their place. */
const REPLACED: Record<string, string> = {
  "components/images/draw.js": IDLE,
  "components/modebar/buttons.js": "",
  "components/modebar/manage.js": IDLE,
  "components/selections/index.js":
    "exports.clearOutline = exports.prepSelect = exports.selectOnClick = function () {};",
  "components/shapes/display_outlines.js": IDLE,
  "fonts/ploticon.js": "",
  "plot_api/template_api.js": "",
  "plot_api/validate.js": IDLE,
  "plots/cartesian/transition_axes.js": IDLE,
  "snapshot/download.js": IDLE,
  "snapshot/index.js": "",
};

/** The imports of single files that are dropped. */
const DROPPED: Record<string, string[]> = {
  "core.js": [
    "require('native-promise-only');",
    ...UNREGISTERED.map((name) => `require('./components/${name}')`),
  ],
  "registry.js": ["require('maplibre-gl/dist/maplibre-gl.css');"],
};

/** By file, the functions that are emptied. Figures are never zoomed, animated or restyled. */
const HOLLOW: Record<string, RegExp> = {
  "plot_api/plot_api.js":
    /^(animate|addFrames|deleteFrames|(extend|prepend|add|delete|move)Traces|_?restyle|update)$/,
  "plots/plots.js":
    /^(_?transition|transitionFromReact|computeFrame|extend(Trace|Layout)|modifyFrames|graphJson|sendDataToCloud)$/,
  "plots/cartesian/dragbox.js":
    /^(zoom(Prep|Move|Done|Wheel)|plotDrag|updateSubplots|doubleClick|dragTail|ticksAndAnnotations)$/,
};
const HOLLOW_IN_D3 =
  /^d3([._](geom|layout|svg|random)[._].*|\.(dsv|nest|behavior\.zoom|interpolateZoom)|\.scale\.(?!linear).*|_xhr)$/;

interface Node {
  type?: string;
  id?: Node;
  key?: Node;
  left?: Node;
  right?: Node;
  value?: Node;
  body?: Node;
  name?: string;
  start: number;
  end: number;
}

/** The manual's text for an attribute, or the body of a function that is to be emptied. */
function wasteIn(node: Node, code: string, hollow?: RegExp): [Node, string] | undefined {
  const { type, id, key, value, left, right } = node;
  const isText = value && !["ObjectExpression", "Identifier"].includes(value.type ?? "");
  if (key?.name === "description" && isText) return [value, '""'];
  const isAssigned = type === "AssignmentExpression" && right?.type === "FunctionExpression";
  const name =
    isAssigned && left ? code.slice(left.start, left.end).replace(/^plots\./, "") : id?.name;
  const body = isAssigned ? right.body : type === "FunctionDeclaration" ? node.body : undefined;
  return body && hollow?.test(name ?? "") ? [body, "{}"] : undefined;
}

function trimmed(code: string, program: object, hollow?: RegExp): string {
  const search = (node: Node | null): [Node, string][] => {
    if (typeof node !== "object" || node === null) return [];
    const waste = wasteIn(node, code, hollow);
    return waste ? [waste] : Object.values(node).flatMap(search);
  };
  return search(program as Node)
    .sort(([a], [b]) => b.start - a.start)
    .reduce((text, [{ start, end }, by]) => text.slice(0, start) + by + text.slice(end), code);
}

export const leanPlotly: Plugin = {
  name: "lean-plotly",
  enforce: "pre",
  transform: {
    filter: { id: /node_modules\/(plotly\.js\/src|@plotly\/d3|has-hover)\/.*\.js$/ },
    handler(source, id) {
      if (id.includes("/@plotly/d3/")) return trimmed(source, this.parse(source), HOLLOW_IN_D3);
      // This helper of Plotly's expects a bundler to define Node's `global`.
      if (!id.includes(SOURCE)) return source.replaceAll("global.", "globalThis.");
      const file = id.slice(id.lastIndexOf(SOURCE) + SOURCE.length);
      if (file in REPLACED) return REPLACED[file];
      let code = source;
      for (const text of DROPPED[file] ?? []) {
        if (!code.includes(text)) this.error(`Plotly's ${file} no longer has ${text}`);
        code = code.replace(`${text},`, "").replace(text, "");
      }
      const hasWaste = code.includes("description:") || file in HOLLOW;
      return hasWaste ? trimmed(code, this.parse(code), HOLLOW[file]) : code;
    },
  },
};
