import { stemsPlot } from "../plots/stems.js";
import { decimal, intervalText, percent } from "../text/format.js";
import type { Exhibit } from "./exhibit.js";
import { verdictOf } from "./tests.js";

export const autoregression: Exhibit = {
  id: "serial",
  kind: "table",
  title: "Serial correlation",
  applies: ({ fit }) => fit.serial !== undefined,
  build({ fit }) {
    const lags = fit.coefficients.filter(({ part }) => part === "serial");
    return {
      caption: `The weight of each earlier latent error in the present one.${verdictOf("independent errors", fit.serial?.test)}`,
      numbers: [
        ["lag", "estimate", "std_error", "low", "high"],
        ...lags.map((one, i) => [i + 1, one.estimate, one.stdError, one.low, one.high]),
      ],
      grid: {
        head: ["Lag", "Estimate", "SE", `${percent(fit.level)} CI`],
        rows: lags.map((one, i) => ({
          cells: [`Lag ${i + 1}`, decimal(one.estimate), decimal(one.stdError), intervalText(one)],
        })),
      },
    };
  },
};

export const kendall: Exhibit = {
  id: "kendall",
  kind: "figure",
  title: "Kendall’s tau by lag",
  applies: ({ fit }) => Boolean(fit.serial?.kendall.length),
  build({ fit }) {
    const lags = fit.serial?.kendall ?? [];
    return {
      caption: `Tau between the outcomes of one series. For independent outcomes, ${percent(fit.level)} would lie in the shaded range. A tau that decays suggests an autoregression, and one that levels off a random effect. A trend raises it too.`,
      numbers: [
        ["lag", "tau", "bound", "pairs"],
        ...lags.map(({ lag, tau, bound, pairs }) => [lag, tau, bound, pairs]),
      ],
      plot: (look) => stemsPlot(lags, look),
    };
  },
};
