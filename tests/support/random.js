/** Seeded draws, from the small fast counting generator sfc32. */
export function seededRandom(seed) {
  let [a, b, c, counter] = [0, seed, 0, 1];
  const uniform = () => {
    const word = (a + b + counter++) | 0;
    a = b ^ (b >>> 9);
    b = (c + (c << 3)) | 0;
    c = (((c << 21) | (c >>> 11)) + word) | 0;
    return ((word >>> 0) + 0.5) / 2 ** 32;
  };
  for (let i = 0; i < 20; i++) uniform();
  return {
    uniform,
    normal: () => Math.cos(Math.PI * uniform()) * Math.sqrt(-2 * Math.log(uniform())),
    logistic: () => Math.log(Math.log(uniform()) / Math.log(uniform())),
    shuffle: (items) =>
      items
        .map((item) => ({ item, rank: uniform() }))
        .sort((left, right) => left.rank - right.rank)
        .map(({ item }) => item),
  };
}
