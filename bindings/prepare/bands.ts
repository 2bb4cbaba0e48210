/** Names the bands between cuts in words that leave no doubt on which side a cut falls. */
export function bandLabels(cuts: number[], right: boolean): string[] {
  return [undefined, ...cuts].map((low, i) => {
    const high = cuts[i];
    if (low === undefined) return right ? `up to ${high}` : `under ${high}`;
    if (high === undefined) return right ? `over ${low}` : `${low} and over`;
    return right ? `over ${low} to ${high}` : `${low} to under ${high}`;
  });
}
