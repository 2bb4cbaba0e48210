/** Plain dense algebra on arrays of rows, for calculations that share nothing with the engine. */
export const sum = (values) => values.reduce((total, value) => total + value, 0);
export const dot = (a, b) => sum(a.map((value, i) => value * b[i]));
export const transpose = (a) => a[0].map((_, j) => a.map((row) => row[j]));
export const times = (a, b) => a.map((row) => transpose(b).map((column) => dot(row, column)));
export const plus = (a, b) => a.map((row, i) => row.map((value, j) => value + b[i][j]));

export function inverse(a) {
  const rows = a.map((row, i) => [...row, ...row.map((_, j) => +(i === j))]);
  for (const i of rows.keys()) {
    const sizes = rows.map((row, k) => (k < i ? -1 : Math.abs(row[i])));
    const best = sizes.indexOf(Math.max(...sizes));
    [rows[best], rows[i]] = [rows[i], rows[best]];
    const pivot = rows[i].map((value) => value / rows[i][i]);
    for (const [k, row] of rows.entries()) {
      rows[k] = k === i ? pivot : row.map((value, j) => value - row[i] * pivot[j]);
    }
  }
  return rows.map((row) => row.slice(a.length));
}

export const solve = (a, b) => inverse(a).map((row) => dot(row, b));

/** Central differences of a function that returns an array: a row for each of its values. */
export function jacobian(f, at, step = 1e-5) {
  const moved = (j, by) => f(at.map((value, k) => value + (k === j ? by : 0)));
  const slopes = at.map((_, j) => {
    const below = moved(j, -step);
    return moved(j, step).map((value, i) => (value - below[i]) / (2 * step));
  });
  return transpose(slopes);
}

export const gradient = (f, at) => jacobian((x) => [f(x)], at)[0];
export const information = (f, at) => jacobian((x) => gradient((y) => -f(y), x), at, 1e-4);

/** Where a monotone function is zero, by bisection. */
export function root(f, low, high) {
  const rising = f(high) > f(low);
  let [left, right] = [low, high];
  for (let i = 0; i < 55; i++) {
    const middle = (left + right) / 2;
    if (f(middle) > 0 === rising) right = middle;
    else left = middle;
  }
  return left;
}

export const logistic = (z) => 1 / (1 + Math.exp(-z));
