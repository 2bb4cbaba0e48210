import { links } from "../links.js";
import { COMMANDS } from "./commands.js";

const LINKS = links.map(({ name, parameter }) =>
  parameter ? `${name}=${parameter.name.toUpperCase()}` : name,
);

const COMMAND_LINES = Object.entries(COMMANDS).map(
  ([name, { about }]) => `  ${name.padEnd(21)} ${about}`,
);

export const HELP = `Usage: ogive fit FILE --model MODEL --formula FORMULA [options]
       ogive COMMAND FILE [options]
       ogive run ANALYSIS [FILE] [--out REPORT] [--number N] [--json]

FILE may be - for standard input. A command that has no summary prints JSON.

Commands
${COMMAND_LINES.join("\n")}

Model
  --model MODEL      such as ordinal, multinomial or survival
  --formula FORMULA  R's notation, such as 'rating ~ temp' or 'Surv(time, status) ~ age'
  --link LINK        ${LINKS.join(", ")}
  --weights COLUMN   a column of frequencies
  --subset TEST      the rows to use, such as 'age >= 40'
  --options JSON     the options of the command's call, such as '{"level": 0.9}'
  --spec JSON        any key of the spec, such as '{"levels": {"pain": ["none", "mild", "severe"]}}'
  --fit FILE         a saved fit, in place of the model, for a command that works on one

Reading (detected from the file by default)
  --member NAME      the file to read from a zip archive
  --sheet NAME       the sheet of a workbook, or the data frame of an R workspace
  --delimiter CHAR   the character between cells, or the word tab
  --decimal CHAR     . or ,
  --encoding NAME    such as utf-8 or windows-1252
  --missing MARK     a value that means missing; may be repeated: --missing=-99 --missing=unknown
  --missing-in COLUMN=MARK
                     the same for one column; may be repeated: --missing-in age=999
  --read JSON        any option of readTable, such as '{"headerRow": 3}'

Preparing
  --steps JSON|FILE  steps to take first, such as '[{"keep": "age >= 40"}]'

A saved analysis (run fits each of its models; FILE is needed if it was saved without its data)
  --out REPORT       writes a report (.html, .docx), code (.R, .do) or calculator.html; may be repeated
  --number N         the model to print and report on; by default all are printed, and the last reported

Output
  --json             print the whole result as JSON
  -h, --help         print this text
  -v, --version      print the version

A flag overrides the same key in --spec or --read.
Exit status: 0 after a result, with or without warnings; 1 if the file or model is refused; 2 for a
mistake in the command line.`;
