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
  "components/modebar/manage.js": IDLE,
  "components/selections/index.js":
    "exports.clearOutline = exports.prepSelect = exports.selectOnClick = function () {};",
  "components/shapes/display_outlines.js": IDLE,
  "fonts/ploticon.js": "",
  "plot_api/template_api.js": "",
  "plot_api/validate.js": IDLE,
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

interface Node {
  type?: string;
  key?: { name?: string };
  value?: Node;
  start: number;
  end: number;
}

/** The manual's text for each attribute, in the order of the source. */
function descriptionsIn(node: Node | null): Node[] {
  if (typeof node !== "object" || node === null) return [];
  const isText = node.key?.name === "description" && node.value?.type !== "ObjectExpression";
  if (isText && node.value && node.value.type !== "Identifier") return [node.value];
  return Object.values(node)
    .flatMap(descriptionsIn)
    .sort((a, b) => a.start - b.start);
}

export const leanPlotly: Plugin = {
  name: "lean-plotly",
  enforce: "pre",
  transform: {
    filter: { id: /node_modules\/(plotly\.js\/src|has-hover)\/.*\.js$/ },
    handler(source, id) {
      // This helper of Plotly's expects a bundler to define Node's `global`.
      if (!id.includes(SOURCE)) return source.replaceAll("global.", "globalThis.");
      const file = id.slice(id.lastIndexOf(SOURCE) + SOURCE.length);
      if (file in REPLACED) return REPLACED[file];
      let code = source;
      for (const text of DROPPED[file] ?? []) {
        if (!code.includes(text)) this.error(`Plotly's ${file} no longer has ${text}`);
        code = code.replace(`${text},`, "").replace(text, "");
      }
      if (code.includes("description:"))
        for (const { start, end } of descriptionsIn(this.parse(code)).reverse())
          code = `${code.slice(0, start)}""${code.slice(end)}`;
      return code;
    },
  },
};
