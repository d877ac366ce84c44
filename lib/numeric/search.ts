/** The first position in `sorted` whose value is at least `value`; its length if there is none. */
export function lowerBound(sorted: ArrayLike<number>, value: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The first position in `sorted` whose value exceeds `value`; its length if there is none. */
export function upperBound(sorted: ArrayLike<number>, value: number, low = 0, high = sorted.length): number {
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] <= value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/**
 * Like `lowerBound`, among the positions from `from` on. Its steps double, so the cost is the logarithm of the distance
 * moved: a walk along a grid is linear when the grid is fine, and skips most rows when it is coarse.
 */
export function lowerBoundFrom(sorted: Float64Array, value: number, from: number): number {
  let low = from;
  let high = from;
  for (let step = 1; high < sorted.length && sorted[high] < value; step *= 2) {
    low = high + 1;
    high += step;
  }
  if (high > sorted.length) high = sorted.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Like `lowerBoundFrom`, but it searches outwards from a guess, so that a good one touches little memory. */
export function lowerBoundNear(sorted: Float64Array, value: number, from: number, guess: number): number {
  let start = Math.min(guess, sorted.length);
  for (let step = 8; start > from && sorted[start - 1] >= value; step *= 2) start = Math.max(from, start - step);
  return lowerBoundFrom(sorted, value, start);
}
