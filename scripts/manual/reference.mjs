// The API reference, from the declarations that the package ships.
import { posix } from "node:path";
import { parseSync } from "vite";
import { readText } from "./pages.mjs";

/** @typedef {{ name: string, file: string, nodes: any[], docs: string[] }} Declaration */

/** One declaration file: what it declares, imports and exports. */
class Module {
  /** @type {Map<string, Module>} */
  static #opened = new Map();

  /** @param {string} file */
  static open(file) {
    if (!Module.#opened.has(file)) Module.#opened.set(file, new Module(file));
    return /** @type {Module} */ (Module.#opened.get(file));
  }

  /** @param {string} file */
  constructor(file) {
    this.file = file;
    this.code = readText(file);
    const { program, comments } = parseSync(file, this.code);
    /** @type {any[]} */
    this.body = program.body;
    this.comments = comments;
    /** @type {Map<string, Declaration>} */
    this.declared = new Map();
    for (const statement of this.body) {
      const node = statement.declaration ?? statement;
      const name = (node.id ?? node.declarations?.[0].id)?.name;
      if (!name) continue;
      const { nodes = [], docs = [] } = this.declared.get(name) ?? {};
      this.declared.set(name, {
        name,
        file,
        nodes: [...nodes, node],
        docs: [...docs, this.docOf(statement)],
      });
    }
  }

  /** @param {{ start: number, end: number }} node */
  source({ start, end }) {
    return this.code.slice(start, end);
  }

  /** @param {{ start: number }} node */
  docOf({ start }) {
    const comment = this.comments.findLast(({ end }) => end <= start);
    const isNext = comment && this.code.slice(comment.end, start).trim() === "";
    return isNext
      ? comment.value
          .replace(/^\s*\* ?/gm, "")
          .replace(/\s+/g, " ")
          .trim()
      : "";
  }

  /** @param {any} statement */
  #from(statement) {
    return Module.open(
      posix.join(posix.dirname(this.file), statement.source.value.replace(/\.js$/, ".d.ts")),
    );
  }

  /** @returns {Declaration[]} */
  exported() {
    return this.body.flatMap((statement) => {
      if (statement.type === "ExportAllDeclaration") return this.#from(statement).exported();
      if (statement.type !== "ExportNamedDeclaration") return [];
      const { declaration: node, specifiers } = statement;
      const ids = node
        ? [node.id ?? node.declarations[0].id]
        : specifiers.map((/** @type {any} */ one) => one.exported);
      return ids.flatMap((/** @type {any} */ { name }) => this.find(name) ?? []);
    });
  }

  /**
   * @param {string} name
   * @returns {Declaration | undefined}
   */
  find(name) {
    if (this.declared.has(name)) return this.declared.get(name);
    for (const statement of this.body.filter(({ source }) => source?.value.startsWith("."))) {
      if (statement.type === "ExportAllDeclaration") {
        const found = this.#from(statement)
          .exported()
          .find((one) => one.name === name);
        if (found) return found;
      }
      const one = statement.specifiers?.find(
        (/** @type {any} */ each) => (each.exported ?? each.local).name === name,
      );
      if (one) return this.#from(statement).find((one.imported ?? one.local).name);
    }
    return undefined;
  }
}

/** @param {Declaration} declaration */
const isType = ({ nodes }) => /Interface|TypeAlias/.test(nodes[0].type);

/** What each of the package's entries exports. */
function packageExports() {
  /** @type {[string, { types: string }][]} */
  const entries = Object.entries(JSON.parse(readText("package.json")).exports);
  return entries.map(([path, { types }]) => ({
    entry: posix.join("ogive", path),
    all: [...new Set(Module.open(posix.normalize(types)).exported())],
  }));
}

/** The entry that exports each function and constant. */
export const entriesOfValues = () =>
  new Map(
    packageExports().flatMap(({ entry, all }) =>
      all.filter((one) => !isType(one)).map(({ name }) => [name, entry]),
    ),
  );

/**
 * A declaration as Markdown, with a link for each type that it mentions.
 * @param {Declaration} declaration
 * @param {(mentioned: Declaration) => string} anchorOf
 */
function section(declaration, anchorOf) {
  const { name, file, nodes, docs } = declaration;
  const module = Module.open(file);
  /** @param {string} code */
  const linked = (code) =>
    code
      .replace(/\/\*\*.*?\*\//gs, "")
      .replace(/^declare /, "")
      .replace(/\s+/g, " ")
      .split(/("[^"]*"|\b[A-Z]\w*)/)
      .map((part) => {
        const type = /^[A-Z]/.test(part) && module.find(part);
        return type ? `[${part}](#${anchorOf(type)})` : part.replace(/[!-/:-@[-`{-~]/g, "\\$&");
      })
      .join("");
  const parts = nodes.flatMap((node, at) => {
    /** @type {any[] | undefined} */
    const members = (node.body ?? node.typeAnnotation)?.[node.body ? "body" : "members"];
    if (!members) return [docs[at], `> ${linked(module.source(node).replace(/;$/, ""))}`];
    const bases = (node.extends ?? []).map((/** @type {any} */ base) =>
      linked(module.source(base)),
    );
    const rows = members.map((member) => {
      const [, key = "", type = ""] =
        /^(?:readonly )?([\w"$-]+\??|\[.*?\]|\w*):? ?(.*?);?$/s.exec(module.source(member)) ?? [];
      const shown = linked(type.replace(/ \| undefined$/, ""));
      return `| **${linked(key)}** | *${shown}* | ${module.docOf(member).replaceAll("|", "\\|")} |`;
    });
    const table =
      rows.length > 0 && ["| Member | Type | Meaning |", "|---|---|---|", ...rows].join("\n");
    return [docs[at], bases.length > 0 && `It has the members of ${bases.join(" and ")}.`, table];
  });
  return [`### ${name}${isType(declaration) ? " type" : ""}`, ...parts]
    .filter(Boolean)
    .join("\n\n");
}

/** @returns {import("./pages.mjs").Page} */
export function referencePage() {
  /** @type {Map<Declaration, string>} */
  const anchors = new Map();
  /** @param {Declaration} declaration */
  const anchorOf = (declaration) => {
    if (anchors.has(declaration)) return anchors.get(declaration) ?? "";
    const slug = `${declaration.name.toLowerCase()}${isType(declaration) ? "-type" : ""}`;
    const repeats = [...anchors.values()].filter(
      (other) => other.replace(/-\d+$/, "") === slug,
    ).length;
    anchors.set(declaration, repeats ? `${slug}-${repeats}` : slug);
    return anchors.get(declaration) ?? "";
  };
  const exports = packageExports();
  for (const declaration of exports.flatMap(({ all }) => all)) anchorOf(declaration);
  // The map grows as sections mention types that are not exported.
  /** @type {{ declaration: Declaration, text: string }[]} */
  const sections = [];
  for (const declaration of anchors.keys())
    sections.push({ declaration, text: section(declaration, anchorOf) });
  sections.sort((a, b) => a.declaration.name.localeCompare(b.declaration.name, "en"));
  const listed = new Set();
  const functions = exports.flatMap(({ entry, all }) => {
    const own = sections.filter(
      ({ declaration }) =>
        !isType(declaration) && all.includes(declaration) && !listed.has(declaration),
    );
    for (const { declaration } of own) listed.add(declaration);
    const links = own.map(
      ({ declaration }) => `[\`${declaration.name}\`](#${anchorOf(declaration)})`,
    );
    return [`## In \`${entry}\``, links.join(" · "), ...own.map(({ text }) => text)];
  });
  const markdown = [
    "# API reference",
    "Every function and type of the package. [The JavaScript API](api.md) explains how they go together.",
    ...functions,
    "## Types",
    ...sections.filter(({ declaration }) => !listed.has(declaration)).map(({ text }) => text),
  ].join("\n\n");
  return { name: "reference", title: "API reference", topic: "", markdown };
}
