import { type Fit, fit } from "ogive";

export const model: Fit = await fit({ y: [1, 2] }, { model: "ordinal", formula: "y ~ 1" });
// @ts-expect-error: the declarations list the links.
await fit({ y: [1, 2] }, { model: "ordinal", formula: "y ~ 1", link: "logti" });
