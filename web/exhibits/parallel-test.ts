import { testParallel } from "ogive";
import { categoriesOf } from "../reading/outcome.js";
import { slopesOf } from "../reading/terms.js";
import { capitalised } from "../text/format.js";
import type { Exhibit } from "./exhibit.js";
import { testsContent, withWarnings } from "./tests.js";

export const parallelTest: Exhibit = {
  id: "parallel",
  kind: "table",
  title: "Test that each effect is constant",
  folded: true,
  applies({ fit }) {
    const categories = categoriesOf(fit).length;
    const hasCuts = fit.spec.model !== "ordinal" || (categories > 2 && categories <= 100);
    return (
      hasCuts &&
      fit.random.length === 0 &&
      !fit.cured &&
      !fit.serial &&
      !fit.missing &&
      slopesOf(fit).some(({ category }) => category === undefined)
    );
  },
  async build({ fit, table }, _, signal) {
    const { terms, warnings, method, ...overall } = await testParallel(table, fit.spec, { signal });
    const [where, remedy] =
      fit.spec.model === "ordinal"
        ? ["between cuts", "Advanced options can let it."]
        : ["over time", "Consider strata, or another kind of effect."];
    const caption = `${capitalised(method)} tests. A small p-value says that an effect differs ${where}. ${remedy}`;
    return testsContent(
      [...terms, { ...overall, term: "All together" }],
      withWarnings(caption, warnings, fit.warnings),
    );
  },
};
