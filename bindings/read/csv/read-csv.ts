import type { Context } from "../../data/context.js";
import { inferColumns } from "../../data/infer.js";
import { nameColumns } from "../names.js";
import { dropBlankColumns, type Reading } from "../reading.js";
import { readBody } from "./body.js";
import { detectDelimiter } from "./delimiter.js";
import { planCsv } from "./plan.js";

/** Excel's hint at the delimiter. Excel does not show the line, so it is not counted as a row. */
const SEP_LINE = /^"?sep=([^"\r\n])"?[,;\t ]*(?:\r\n?|\n)/i;

export function readCsv(file: string, context: Context): Reading {
  const { options } = context;
  const hint = SEP_LINE.exec(file);
  const text = hint ? file.slice(hint[0].length) : file;
  const delimiter = options.delimiter ?? hint?.[1] ?? detectDelimiter(text, options.headerRow ?? 0);
  context.pointMayGroup = delimiter === ";";

  const plan = planCsv(text, delimiter, context);
  const drafts = readBody(plan, nameColumns(plan.header, context), context);
  const kept = dropBlankColumns(drafts, plan.header);
  const { columns, conventions } = inferColumns(kept, context, plan.decimals);
  return {
    columns,
    detected: { format: "csv", delimiter, headerRow: plan.headerRow, ...conventions },
  };
}
