import { seededRandom } from "../../support/random.js";

export const slope = (result, term = "x") =>
  result.coefficients.find((one) => one.part === "location" && one.term === term);

/** Rows with many kinds of outcome. With a `spread`, each five in a row share an effect. */
export function study(count, { seed = 1, spread = 0 } = {}) {
  const random = seededRandom(seed);
  const effects = Array.from({ length: count }, () => spread * random.normal());
  return Array.from({ length: count }, (_, i) => {
    const id = Math.floor(i / 5);
    const x = random.normal();
    const eta = 0.6 * x + effects[id];
    const latent = eta + random.logistic();
    const event = -Math.log(random.uniform()) * Math.exp(-eta);
    const end = 3 * random.uniform();
    const visit = Math.ceil(event * 2) / 2;
    const value = eta + random.normal();
    return {
      ...{ id, x, value, end, visit: i % 5, site: Math.floor(i / 15) },
      y: [-1, 0, 1].filter((cut) => latent > cut).length,
      kind: latent > 0.7 ? "high" : latent > -0.7 ? "fair" : "low",
      time: Math.min(event, end),
      status: +(event <= end),
      cured: i % 3 === 0 ? 0 : +(event <= end),
      period: Math.min(visit, 2),
      seen: +(event <= 2),
      before: Math.min(visit - 0.5, 2),
      after: event <= 2 ? visit : null,
      lookedLow: event <= end ? null : end,
      lookedHigh: event <= end ? end : null,
      floorLow: value > 0 ? value : null,
      floorHigh: Math.max(value, 0),
    };
  });
}

/** Cottone's design, in which each covariate raises the hazard and the chance of being frail. */
export function twoRoutes(count, { seed = 1, members = 1 } = {}) {
  const random = seededRandom(seed);
  return Array.from({ length: count / members }, (_, g) => {
    const [x1, x2] = [random.normal(), random.normal()];
    const f = Number(random.logistic() < 0.2 + 0.3 * x1 + 0.6 * x2);
    return Array.from({ length: members }, () => {
      const rate = 0.3 * Math.exp(0.7 * x1 + 0.5 * x2 + f);
      const event = (-Math.log(random.uniform()) / rate) ** (1 / 0.6);
      const end = 100 * random.uniform();
      return { g, x1, x2, time: Math.min(event, end), status: Number(event <= end) };
    });
  }).flat();
}

export const TWO_ROUTES = {
  model: "survival",
  baseline: "weibull",
  formula: "Surv(time, status) ~ x1 + x2",
  random: { distribution: "binary", formula: "~ x1 + x2" },
};
