import { parseArgs } from "node:util";
import { isRecord } from "../data/shape.js";
import type { ReadOptions } from "../index.js";
import { links } from "../links.js";
import { COMMANDS, type Command } from "./commands.js";

/** A mistake in the command line itself, as opposed to the data or the model. */
export class UsageError extends Error {}

export interface Invocation {
  command: Command;
  file: string | undefined;
  spec: object;
  options: object | undefined;
  /** The file that holds a fit. */
  fitFile: string | undefined;
  readOptions: ReadOptions;
  /** JSON, or the name of a file that holds it. */
  steps: string | undefined;
  json: boolean;
}

const text = { type: "string" } as const;
const OPTIONS = {
  model: text,
  formula: text,
  link: text,
  weights: text,
  subset: text,
  spec: text,
  options: text,
  fit: text,
  member: text,
  sheet: text,
  delimiter: text,
  decimal: text,
  encoding: text,
  missing: { type: "string", multiple: true },
  "missing-in": { type: "string", multiple: true },
  read: text,
  steps: text,
  json: { type: "boolean" },
  help: { type: "boolean", short: "h" },
  version: { type: "boolean", short: "v" },
} as const;

export function parseCommand(args: string[]): Invocation | "help" | "version" {
  const { values, positionals } = parseFlags(args);
  if (values.help) return "help";
  if (values.version) return "version";

  const [name, file, extra] = positionals;
  const known = `Use ${Object.keys(COMMANDS).join(", ")}, or run.`;
  if (name === undefined) throw new UsageError(`No command was given. ${known}`);
  const command = Object.hasOwn(COMMANDS, name) ? COMMANDS[name] : undefined;
  if (!command) throw new UsageError(`"${name}" is not a command. ${known}`);
  if (command.takesNoFile && (file ?? values.steps) !== undefined) {
    throw new UsageError(`${name} reads no file. Describe the trial in --spec.`);
  }
  if (file === undefined && !command.takesNoFile) throw new UsageError("Name the data file.");
  if (values.options !== undefined && !command.takesOptions) {
    throw new UsageError(`${name} takes no --options. Give the keys of its spec in --spec.`);
  }
  if (extra !== undefined) {
    throw new UsageError(`"${extra}" was not expected. Put a formula in single quotes.`);
  }

  const { model, formula, weights, subset, member, sheet, decimal, encoding, missing } = values;
  const link = values.link && parseLink(values.link);
  const spec = merge("--spec", values.spec, { model, formula, link, weights, subset });
  const fitFile = values.fit;
  if (fitFile !== undefined) checkFitFlag(name, command, spec, file === "-" && fitFile === "-");
  for (const key of fitFile === undefined ? command.needs : []) {
    if (key in spec) continue;
    throw new UsageError(`--${key} is required${command.takesFit ? ", or else --fit" : ""}.`);
  }
  const { steps, json = false } = values;
  if (name === "prepare" && (steps === undefined || Object.keys(spec).length > 0)) {
    throw new UsageError("prepare needs --steps, and takes no model.");
  }
  const delimiter = values.delimiter?.replace(/^(tab|\\t)$/, "\t");
  const missingByColumn = values["missing-in"] && marksByColumn(values["missing-in"]);
  const flags = { member, sheet, delimiter, decimal, encoding, missing, missingByColumn };
  const reading = merge("--read", values.read, flags);
  const options = command.takesOptions && merge("--options", values.options, {});
  return { command, file, spec, options, fitFile, readOptions: reading, steps, json };
}

function checkFitFlag(name: string, command: Command, spec: object, bothPiped: boolean): void {
  if (!command.takesFit) throw new UsageError(`${name} takes no --fit.`);
  const [stated] = Object.keys(spec);
  if (stated !== undefined) {
    throw new UsageError(`The fit in --fit has its own spec. Leave out "${stated}", or --fit.`);
  }
  if (bothPiped) throw new UsageError("The data and the fit cannot both be standard input.");
}

function marksByColumn(pairs: string[]): Record<string, string[]> {
  const marks = new Map<string, string[]>();
  for (const pair of pairs) {
    const [, column, mark] = /^(.+?)=(.+)$/s.exec(pair) ?? [];
    if (column === undefined || mark === undefined) {
      throw new UsageError(`--missing-in takes COLUMN=MARK, such as age=999, not "${pair}".`);
    }
    marks.set(column, [...(marks.get(column) ?? []), mark]);
  }
  return Object.fromEntries(marks);
}

/** A family is written with its parameter, as in logarithmic=0.5. */
function parseLink(flag: string): string | Record<string, number> {
  const [name = "", ...rest] = flag.split("=");
  const parameter = links.find((kind) => kind.name === name)?.parameter;
  if (!parameter) return flag;
  const value = Number(rest.join("=").trim() || Number.NaN);
  if (Number.isNaN(value)) {
    throw new UsageError(
      `--link ${name} needs a number for its ${parameter.name}, as in --link ${name}=${parameter.example}.`,
    );
  }
  return { [name]: value };
}

function parseFlags(args: string[]) {
  try {
    return parseArgs({ args, options: OPTIONS, allowPositionals: true });
  } catch (error) {
    const { message } = error as Error;
    throw new UsageError(message.replace(/ To specify a positional.*/s, "").replaceAll("\n", " "));
  }
}

/** The JSON object given with `option`, overridden by the flags that were given. */
function merge(option: string, json: string | undefined, flags: object): object {
  let parsed: unknown;
  try {
    parsed = JSON.parse(json ?? "{}");
  } catch (error) {
    throw new UsageError(`${option} is not valid JSON: ${(error as Error).message}.`);
  }
  if (!isRecord(parsed)) throw new UsageError(`${option} must be a JSON object, in braces.`);
  const given = Object.entries(flags).filter(([, value]) => value !== undefined);
  return { ...parsed, ...Object.fromEntries(given) };
}
