// A cumulative model as a hidden measurement, of which only the interval between two thresholds is seen.
import { type CallOptions, type Fit, fit as fitModel, predict } from "ogive";
import { latentPlot, type Slice } from "../plots/latent.js";
import { categoriesOf, outcomeOf } from "../reading/outcome.js";
import { columnTitle } from "../reading/titles.js";
import type { Exhibit, Picks } from "./exhibit.js";
import { groupsOf } from "./groups.js";
import { byControl, heldControls, heldText, scenario, variedIn, whom } from "./scenario.js";

const MOST_CATEGORIES = 10;
/** The error's density is found at this spacing, up to `REACH` either way. */
const [SPACING, REACH] = [0.05, 12];

type Density = (error: number) => number;
const densities = new Map<string, Density>();

/** The engine knows each link. A model with only an offset gives its distribution function anywhere. */
async function densityOf({ spec: { link } }: Fit, call?: CallOptions): Promise<Density> {
  const known = densities.get(JSON.stringify(link));
  if (known) return known;
  const spec = { model: "ordinal", formula: "y ~ offset(shift)", link } as const;
  const bare = await fitModel({ y: [0, 1], shift: [0, 0] }, spec, call);
  const threshold = bare.coefficients[0]?.estimate ?? 0;
  const shift = Array.from(
    { length: (2 * REACH) / SPACING + 2 },
    (_, k) => threshold + REACH - (k - 0.5) * SPACING,
  );
  const below = (await predict(bare, { shift }, { type: "cumulative" }, call)).estimate.map(
    ([first = 0]) => first,
  );
  const heights = below.slice(1).map((share, k) => (share - (below[k] as number)) / SPACING);
  const density: Density = (error) => {
    const place = (error + REACH) / SPACING;
    const [low = 0, high = 0] = [Math.floor(place), Math.floor(place) + 1].map((k) => heights[k]);
    return low + (high - low) * (place - Math.floor(place));
  };
  densities.set(JSON.stringify(link), density);
  return density;
}

/** The random effects are held at zero, since averaging over them would change the curve's shape. */
const typical = (picks: Picks): Picks => ({ ...picks, effects: "typical" });

export const latent: Exhibit = {
  id: "latent",
  kind: "figure",
  title: "The latent distribution",
  asks: "What do the thresholds and slopes mean?",
  step: "model",
  folded: true,
  applies({ fit }) {
    const { type, nonParallel, scale } = fit.spec;
    const isPlain = type === "cumulative" && !nonParallel && !scale && !fit.serial && !fit.frailty;
    return isPlain && fit.converged && categoriesOf(fit).length <= MOST_CATEGORIES;
  },
  controls({ fit }, picks) {
    const varied = variedIn(fit, picks, "factor");
    return [
      ...byControl(fit, varied, "Nothing"),
      ...heldControls(fit, picks, varied).filter(({ key }) => key !== "effects"),
    ];
  },
  async build(subject, picks, call) {
    const { fit } = subject;
    const varied = variedIn(fit, picks, "factor");
    const groups = groupsOf(subject, varied);
    const options = { ...whom(fit, typical(picks)), type: "linear" } as const;
    const { estimate } = await predict(
      fit,
      scenario(fit, picks, varied, groups.values),
      options,
      call,
    );
    const centres = estimate.map(([centre = 0]) => centre);
    const density = await densityOf(fit, call);
    const thresholds = fit.coefficients
      .filter(({ part }) => part === "threshold")
      .map((one) => one.estimate);
    const tail = [3, 4, 5].find((far) => Math.max(density(far), density(-far)) < 0.008) ?? 6;
    const range: [number, number] = [
      Math.min(...thresholds, ...centres) - tail,
      Math.max(...thresholds, ...centres) + tail,
    ];
    const ends = [range[0], ...thresholds, range[1]];
    const categories = categoriesOf(fit).map(String);
    const slices = centres.flatMap((centre, group) =>
      categories.map((_, category): Slice => {
        const [from, to] = ends.slice(category) as [number, number];
        const pieces = Math.max(1, Math.ceil((150 * (to - from)) / (range[1] - range[0])));
        const x = Array.from({ length: pieces + 1 }, (_, k) => from + ((to - from) * k) / pieces);
        return { group, category, x, density: x.map((at) => density(at - centre)) };
      }),
    );
    const outcome = columnTitle(outcomeOf(fit), fit);
    const labels = varied ? groups.labels : [""];
    const figure = {
      slices,
      groups: labels,
      categories,
      thresholds,
      range,
      outcome,
      groupTitle: varied ? columnTitle(varied.name, fit) : "Density",
    };
    return {
      caption: `The model treats ${outcome} as a hidden measurement, cut at the dotted thresholds. The predictors slide the curve and leave the thresholds, and each shaded area is a category’s probability.${heldText(fit, typical(picks), varied)}${groups.note}`,
      numbers: [
        [varied?.name ?? "group", "category", "latent", "density"],
        ...slices.flatMap(({ group, category, x, density }) =>
          x.map((at, k) => [labels[group], categories[category], at, density[k]]),
        ),
      ],
      plot: (look) => latentPlot(figure, look),
    };
  },
};
