export function sumLanes(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

export function dot(x: u32, y: u32, count: u32): f64 {
  const end: u32 = 8 * count;
  let first = f64x2.splat(0);
  let second = first;
  let at: u32 = 0;
  for (; at + 32 <= end; at += 32) {
    first = f64x2.add(first, f64x2.mul(v128.load(x + at), v128.load(y + at)));
    second = f64x2.add(second, f64x2.mul(v128.load(x + at, 16), v128.load(y + at, 16)));
  }
  let total = sumLanes(f64x2.add(first, second));
  for (; at < end; at += 8) total += load<f64>(x + at) * load<f64>(y + at);
  return total;
}

/** y += factor · x. */
export function addMultiple(y: u32, factor: f64, x: u32, count: u32): void {
  const end: u32 = 8 * count;
  const factors = f64x2.splat(factor);
  let at: u32 = 0;
  for (; at + 16 <= end; at += 16) {
    v128.store(y + at, f64x2.add(v128.load(y + at), f64x2.mul(factors, v128.load(x + at))));
  }
  if (at < end) store<f64>(y + at, load<f64>(y + at) + factor * load<f64>(x + at));
}

/** (x, y) becomes (cos · x − sin · y, sin · x + cos · y). */
export function rotate(x: u32, y: u32, count: u32, cos: f64, sin: f64): void {
  const end: u32 = 8 * count;
  const cosines = f64x2.splat(cos);
  const sines = f64x2.splat(sin);
  let at: u32 = 0;
  for (; at + 16 <= end; at += 16) {
    const xs = v128.load(x + at);
    const ys = v128.load(y + at);
    v128.store(x + at, f64x2.sub(f64x2.mul(cosines, xs), f64x2.mul(sines, ys)));
    v128.store(y + at, f64x2.add(f64x2.mul(sines, xs), f64x2.mul(cosines, ys)));
  }
  if (at === end) return;
  const lastX = load<f64>(x + at);
  const lastY = load<f64>(y + at);
  store<f64>(x + at, cos * lastX - sin * lastY);
  store<f64>(y + at, sin * lastX + cos * lastY);
}

/** x *= factor. */
export function scale(x: u32, factor: f64, count: u32): void {
  const end: u32 = 8 * count;
  const factors = f64x2.splat(factor);
  let at: u32 = 0;
  for (; at + 16 <= end; at += 16) v128.store(x + at, f64x2.mul(factors, v128.load(x + at)));
  if (at < end) store<f64>(x + at, factor * load<f64>(x + at));
}

/** to = x ∘ y, entry by entry. */
export function multiplyEntries(to: u32, x: u32, y: u32, count: u32): void {
  const end: u32 = 8 * count;
  let at: u32 = 0;
  for (; at + 16 <= end; at += 16) v128.store(to + at, f64x2.mul(v128.load(x + at), v128.load(y + at)));
  if (at < end) store<f64>(to + at, load<f64>(x + at) * load<f64>(y + at));
}

/** Widens the least and the largest value at `range` to take in x. NaN is skipped. */
export function widenRange(range: u32, x: u32, count: u32): void {
  let least = v128.load_splat<f64>(range);
  let most = v128.load_splat<f64>(range, 8);
  const end = x + 8 * count;
  for (; x + 32 <= end; x += 32) {
    least = f64x2.pmin(f64x2.pmin(least, v128.load(x)), v128.load(x, 16));
    most = f64x2.pmax(f64x2.pmax(most, v128.load(x)), v128.load(x, 16));
  }
  for (; x < end; x += 8) {
    least = f64x2.pmin(least, v128.load_splat<f64>(x));
    most = f64x2.pmax(most, v128.load_splat<f64>(x));
  }
  store<f64>(range, min(f64x2.extract_lane(least, 0), f64x2.extract_lane(least, 1)));
  store<f64>(range, max(f64x2.extract_lane(most, 0), f64x2.extract_lane(most, 1)), 8);
}
