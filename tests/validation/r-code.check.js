// npx vitest run --config tests/validation/r-code.config.js
// Runs the R code that the app writes. It needs Rscript, or its path in RSCRIPT, and the packages that the code names.
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import * as XLSX from "@e965/xlsx";
import { fit } from "ogive";
import { beforeAll, expect, test } from "vitest";
import { prepared } from "../../web/data/recipe.ts";
import { codeInR, codeInStata } from "../../web/exports/code/index.ts";
import { casesWith } from "./r-cases.js";

const folder = process.env.R_CODE_FOLDER ?? mkdtempSync(join(tmpdir(), "ogive-r-"));
mkdirSync(folder, { recursive: true });
const runR = (code) =>
  execFileSync(process.env.RSCRIPT ?? "Rscript", ["-"], {
    input: code,
    cwd: folder,
    stdio: "pipe",
  });

const veteran = readFileSync("tests/reference/data/veteran.csv", "utf8");
writeFileSync(join(folder, "veteran.csv"), veteran);
writeFileSync(
  join(folder, "trial.xlsx"),
  XLSX.write(XLSX.read(`A title\n\n${veteran}`, { type: "string" }), {
    type: "buffer",
    bookType: "xlsx",
  }),
);
runR(`library(haven)
kinds <- c(squamous = 1, smallcell = 2, adeno = 3, large = 4)
trial <- with(read.csv("veteran.csv"), data.frame(time, karno, dead = labelled(status, c(Alive = 0, Died = 1)),
  cell = labelled(unname(kinds[celltype]), kinds), arm = labelled(trt, c(standard = 1, new = 2))))
write_dta(trial, "trial.dta"); write_sav(trial, "trial.sav")`);

const cases = casesWith(folder).filter(({ name }) =>
  new RegExp(process.env.R_CODE_ONLY ?? "").test(name),
);

/** What a script's heading promises. */
function claimOf(script) {
  const heading = script.split("\n\n")[0].replaceAll("\n#", "");
  if (heading.includes("has no R equivalent")) return "none";
  if (heading.includes("The estimates differ")) return "near";
  return heading.includes("The standard errors differ") ? "estimates" : "same";
}

beforeAll(async () => {
  for (const [k, study] of cases.entries()) {
    const { file, reading = {}, steps = [], joined = {}, spec } = study;
    try {
      const dataset = await prepared(file, { reading, steps }, undefined, undefined, joined);
      if (dataset.halt) throw new Error(dataset.halt.message);
      const result = { dataset, fit: await fit(dataset.table, spec) };
      for (const one of [file, ...Object.values(joined)])
        writeFileSync(join(folder, `${k}-${one.name}`), Buffer.from(await one.arrayBuffer()));
      study.script = await codeInR(result, joined);
      writeFileSync(join(folder, `${k}.R`), study.script);
      writeFileSync(join(folder, `${k}.do`), await codeInStata(result, joined));
    } catch (error) {
      study.error = error;
    }
  }
  // One R runs them all, since loading the packages takes longer than the fits.
  runR(`for (k in 0:${cases.length - 1}) {
    for (name in dir(pattern = paste0("^", k, "-"))) file.copy(name, sub("^[0-9]+-", "", name), overwrite = TRUE)
    space <- new.env()
    error <- tryCatch({ capture.output(suppressWarnings(source(paste0(k, ".R"), local = space))); "" }, error = conditionMessage)
    jsonlite::write_json(list(error = error, both = space$both), paste0(k, ".json"), auto_unbox = TRUE, digits = NA)
  }`);
}, 900_000);

test.each(cases.map((study, k) => [`${k} ${study.name}`, study, k]))(
  "%s",
  (_, { script, error, expects }, k) => {
    if (error) throw error;
    const ran = JSON.parse(readFileSync(join(folder, `${k}.json`), "utf8"));
    expect(ran.error).toMatch(expects === "none" ? /has no R equivalent/ : /^$/);
    expect(claimOf(script)).toBe(expects);
    if (expects === "none" || !script.includes("both <-")) return;
    expect(ran.both.length).toBeGreaterThan(0);
    for (const row of ran.both) {
      expect(Math.abs(row.R - row.Ogive) / row.Ogive_error).toBeLessThan(
        expects === "near" ? 1 : 0.003,
      );
      if (expects === "same")
        expect(Math.abs(row.R_error / row.Ogive_error - 1)).toBeLessThan(0.003);
    }
  },
);
