import { roundTicks } from "../plots/ticks.js";
import { counted } from "../text/format.js";
import type { Exhibit } from "./exhibit.js";
import { curvesContent } from "./figures.js";

export const convergence: Exhibit = {
  id: "convergence",
  kind: "figure",
  title: "Convergence",
  asks: "How did the fit reach its maximum?",
  folded: true,
  applies: ({ fit }) => fit.trace.length > 1,
  build({ fit }) {
    const { trace } = fit;
    const curve = { name: fit.method, group: 0, x: [...trace.keys()], y: trace };
    const ending = fit.converged ? "converged" : "stopped without converging";
    return curvesContent(
      {
        curves: [{ ...curve, points: trace.length <= 60 }],
        xTitle: "Iteration",
        xTicks: roundTicks(0, trace.length - 1, 8).filter(Number.isInteger),
        yTitle: "Log-likelihood",
      },
      `The ${fit.method} algorithm ${ending} after ${counted(fit.iterations, "iteration")}.`,
    );
  },
};
