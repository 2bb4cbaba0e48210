import { type Fit, fit } from "ogive";
import { exhibit } from "ogive/exhibits";

export const model: Fit = await fit({ y: [1, 2] }, { model: "ordinal", formula: "y ~ 1" });
// @ts-expect-error: the declarations list the links.
await fit({ y: [1, 2] }, { model: "ordinal", formula: "y ~ 1", link: "logti" });

const shown = await exhibit(model, { y: [1, 2] }, "forest", { width: 500 });
export const traces: object[] = shown.kind === "figure" ? shown.plot.data : shown.table.rows;
// @ts-expect-error: only a figure has a plot.
shown.plot;
