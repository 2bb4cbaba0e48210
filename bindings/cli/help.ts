import { links } from "../links.js";

const LINKS = links.map(({ name, parameter }) =>
  parameter ? `${name}=${parameter.name.toUpperCase()}` : name,
);

export const HELP = `Usage: ogive fit FILE --model MODEL --formula FORMULA [options]

Fits a regression model to a data file and prints a summary. FILE may be - for standard input.

Model
  --model MODEL      such as ordinal, multinomial or survival
  --formula FORMULA  R's notation, such as 'rating ~ temp' or 'Surv(time, status) ~ age'
  --link LINK        ${LINKS.join(", ")}
  --weights COLUMN   a column of frequencies
  --spec JSON        any key of the spec, such as '{"levels": {"pain": ["none", "mild", "severe"]}}'

Reading (detected from the file by default)
  --sheet NAME       the sheet of a workbook
  --delimiter CHAR   the character between cells, or the word tab
  --decimal CHAR     . or ,
  --encoding NAME    such as utf-8 or windows-1252
  --missing MARK     a value that means missing; may be repeated: --missing=-99 --missing=unknown
  --missing-in COLUMN=MARK
                     the same for one column; may be repeated: --missing-in age=999
  --read JSON        any option of readTable, such as '{"headerRow": 3}'

Output
  --json             print the whole fit as JSON
  -h, --help         print this text
  -v, --version      print the version

A flag overrides the same key in --spec or --read.
Exit status: 0 after a fit, with or without warnings; 1 if the file or model is refused; 2 for a
mistake in the command line.`;
