// The policy forbids evaluating text, so a page's examples are made into a module beforehand.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { parseSync } from "vite";
import { root } from "../lib/commands.mjs";

/**
 * An example may use any reference data set by its name, as `colonTrial` for colon-trial.csv.
 * @param {string} name
 */
const pathOf = (name) => `tests/reference/data/${name.replace(/[A-Z]/g, "-$&").toLowerCase()}.csv`;

/**
 * An example without its imports, and with `show` around each value that it leaves unused.
 * @param {string} code
 */
function instrument(code) {
  const { program, errors } = parseSync("example.js", code, { sourceType: "module" });
  if (errors[0]) throw new Error(`${errors[0].message} in the example:\n${code}`);
  /** @param {{ start: number, end: number }} node */
  const source = ({ start, end }) => code.slice(start, end);
  const statements = program.body.map((node, at) => {
    if (node.type === "ImportDeclaration") return "";
    if (node.type === "ExpressionStatement" && !source(node).startsWith("console.")) {
      const expression = source(node.expression);
      return `show(${expression}, ${JSON.stringify(expression)});`;
    }
    const last =
      at === program.body.length - 1 &&
      node.type === "VariableDeclaration" &&
      node.declarations.at(-1)?.id;
    return last
      ? `${source(node)}\nshow(${source(last)}, ${JSON.stringify(source(last))});`
      : source(node);
  });
  return statements.join("\n");
}

/**
 * A module whose generator runs one example at each step. Each sees those before it.
 * @param {string} markdown
 * @param {Map<string, string>} exported The entry of each of the package's names, which an example need not import.
 * @returns {string | undefined}
 */
export function examplesModule(markdown, exported) {
  const blocks = [...markdown.matchAll(/^```js\n(.*?)^```/gms)].map(([, code = ""]) => code);
  if (blocks.length === 0) return undefined;
  const code = blocks.join("\n");
  const words = new Set(code.replace(/\/\/.*|"[^"\n]*"/g, "").match(/(?<![\w.])\w+/g));
  const sets = [...words].filter((word) => existsSync(join(root, pathOf(word))));
  const named = [...(code.match(/(?<=readFile\(")(?:public|tests)\/[^"]+/g) ?? [])];
  const paths = [...new Set([pathOf("wine"), ...sets.map(pathOf), ...named])];
  return [
    ...[...exported]
      .filter(([name]) => words.has(name) || name === "readTable")
      .map(([name, entry]) => `import { ${name} } from "${entry}";`),
    ...paths.map(
      (path, at) => `import file${at} from ${JSON.stringify(`${join(root, path)}?url`)};`,
    ),
    `const addresses = { ${paths.map((path, at) => `${JSON.stringify(path)}: file${at}`).join(", ")} };`,
    "const readFile = async (path) => (await fetch(addresses[path])).blob();",
    "export default async function* (show) {",
    "const console = { log: (...values) => values.forEach((value) => show(value)) };",
    `const file = await readFile("${pathOf("wine")}");`,
    ...sets.map((name) => `const ${name} = await readTable(await readFile("${pathOf(name)}"));`),
    ...blocks.map((block) => `{\n${instrument(block)}\nyield;`),
    "}".repeat(blocks.length + 1),
  ].join("\n");
}
