#!/usr/bin/env node
import { readFile } from "node:fs/promises";
import { basename } from "node:path";
import { buffer } from "node:stream/consumers";
import { version } from "../../package.json";
import { asOgiveError } from "../engine/failure.js";
import { type CallOptions, type Fit, fit, OgiveError, readTable, type Spec } from "../index.js";
import { printable } from "../summary/text.js";
import { type Invocation, parseCommand, UsageError } from "./arguments.js";
import type { Given } from "./commands.js";
import { HELP } from "./help.js";
import { runAnalysis } from "./run.js";
import { applySteps, flowLine } from "./steps.js";

const FILE_PROBLEMS: Record<string, string> = {
  ENOENT: "there is no such file",
  EISDIR: "it is a folder",
  EACCES: "permission was denied",
};

const report = (line: string) => console.error(printable(`ogive: ${line}`));

const warn = ({ code, message }: { code: string; message: string }) =>
  report(`warning (${code}): ${message}`);

async function readBytes(file: string): Promise<Uint8Array> {
  try {
    return await (file === "-" ? buffer(process.stdin) : readFile(file));
  } catch (cause) {
    const { code = "", message } = cause as NodeJS.ErrnoException;
    const problem = FILE_PROBLEMS[code] ?? message;
    throw new OgiveError("unreadable", `Cannot read ${file}: ${problem}.`, { cause });
  }
}

async function readFit(file: string): Promise<Fit> {
  const text = new TextDecoder().decode(await readBytes(file));
  try {
    return JSON.parse(text);
  } catch (cause) {
    const remedy = "Save a fit with ogive fit --json, or from the app.";
    throw new OgiveError("unreadable", `${file} is not JSON. ${remedy}`, { cause });
  }
}

async function readData(file: string, { readOptions, steps }: Invocation) {
  const read = await readTable(await readBytes(file), { name: basename(file), ...readOptions });
  const table = steps === undefined ? read : await applySteps(read, steps, readBytes);
  table.steps?.map(flowLine).forEach(report);
  table.warnings?.forEach(warn);
  return table;
}

async function run(invocation: Invocation): Promise<string> {
  const { command, file, spec, options, fitFile, json } = invocation;
  const table = file === undefined ? undefined : await readData(file, invocation);
  let noticed = false;
  const callOptions: CallOptions = {
    onProgress({ notice }) {
      if (notice && !noticed) report(notice);
      noticed ||= notice !== undefined;
    },
  };
  let model = fitFile === undefined ? undefined : await readFit(fitFile);
  if (table && command.takesFit && model === undefined) {
    model = await fit(table, spec as Spec, callOptions);
    model.warnings.forEach(warn);
  }
  const { result, text, csv, notes } = await command.run({
    table,
    spec,
    options,
    fit: model,
    callOptions,
  } as Given);
  notes?.forEach(report);
  if (text && !json) return text();
  result.warnings.forEach(warn);
  return csv && !json ? csv() : printable(JSON.stringify(result));
}

try {
  const args = process.argv.slice(2);
  const isSaved = args[0] === "run" && !args.some((arg) => /^(-h|--help)$/.test(arg));
  const command = isSaved ? "saved" : parseCommand(args);
  if (command === "saved") console.log(await runAnalysis(args.slice(1), readBytes, report));
  else if (command === "help") console.log(HELP);
  else if (command === "version") console.log(version);
  else console.log(await run(command));
} catch (error) {
  if (error instanceof UsageError) {
    report(`${error.message} See ogive --help.`);
    process.exitCode = 2;
  } else {
    const { code, message } = asOgiveError(error);
    report(`error (${code}): ${message}`);
    process.exitCode = 1;
  }
}
