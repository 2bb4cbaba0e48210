import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import * as XLSX from "@e965/xlsx";

export const root = fileURLToPath(new URL("../..", import.meta.url));

/** Runs a command and gives what it prints. A failure throws, with all that it printed. */
export function run(cwd, command, ...args) {
  try {
    return execFileSync(command, args, { cwd, encoding: "utf8", stdio: "pipe" });
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`);
  }
}

/** Packs a copy without scripts, as `prepare` would rebuild dist/ under the other tests. */
function pack(folder) {
  const { scripts: _, ...manifest } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  for (const name of ["dist", "LICENSE"]) {
    cpSync(join(root, name), join(folder, name), { recursive: true });
  }
  writeFileSync(join(folder, "package.json"), JSON.stringify(manifest));
  return join(folder, run(folder, "npm", "pack", "--silent").trim());
}

/** Makes a user's project inside `scratch`, with Ogive installed and the wine data at hand. */
export function installInProject(scratch) {
  const project = join(scratch, "project");
  cpSync(join(root, "tests/package/app"), project, { recursive: true });
  writeFileSync(join(project, "package.json"), JSON.stringify({ private: true, type: "module" }));
  const source = process.env.OGIVE_INSTALL_FROM_GIT
    ? `git+${pathToFileURL(root)}`
    : pack(join(scratch, "packed"));
  run(project, "npm", "install", "--no-audit", "--no-fund", source);

  const csv = readFileSync(join(root, "tests/reference/data/wine.csv"), "utf8");
  const workbook = XLSX.write(XLSX.read(csv, { type: "string" }), {
    type: "buffer",
    bookType: "xlsx",
  });
  mkdirSync(join(project, "public"));
  for (const folder of [project, join(project, "public")]) {
    writeFileSync(join(folder, "wine.csv"), csv);
    writeFileSync(join(folder, "wine.xlsx"), workbook);
  }
  return project;
}
