// The central part of the normal quantile, two at a time, with the roundings of `normalQuantile`.

/** For eight coefficients from the highest power down, each stored twice. */
function polynomial(c: u32, x: v128): v128 {
  let sum = v128.load(c);
  sum = f64x2.add(f64x2.mul(sum, x), v128.load(c, 16));
  sum = f64x2.add(f64x2.mul(sum, x), v128.load(c, 32));
  sum = f64x2.add(f64x2.mul(sum, x), v128.load(c, 48));
  sum = f64x2.add(f64x2.mul(sum, x), v128.load(c, 64));
  sum = f64x2.add(f64x2.mul(sum, x), v128.load(c, 80));
  sum = f64x2.add(f64x2.mul(sum, x), v128.load(c, 96));
  return f64x2.add(f64x2.mul(sum, x), v128.load(c, 112));
}

/**
 * Replaces each uniform that is within 0.425 of a half by its quantile, and lists the positions of the others at `tails`.
 * @param centre The coefficients of the numerator, and then of the denominator.
 * @returns How many it listed.
 */
export function centralQuantiles(values: u32, pairs: u32, centre: u32, tails: u32): u32 {
  let listed: u32 = 0;
  for (let i: u32 = 0; i < 2 * pairs; i += 2) {
    const p = v128.load(values + 8 * i);
    const q = f64x2.sub(p, f64x2.splat(0.5));
    const r = f64x2.sub(f64x2.splat(0.180625), f64x2.mul(q, q));
    const top = f64x2.mul(q, inline.always(polynomial(centre, r)));
    const quantile = f64x2.div(top, inline.always(polynomial(centre + 128, r)));
    const isTail = f64x2.gt(f64x2.abs(q), f64x2.splat(0.425));
    v128.store(values + 8 * i, v128.bitselect(p, quantile, isTail));
    // Each position is written, and kept only if the count moves on: a branch would often be guessed wrong.
    const bits = i64x2.bitmask(isTail);
    store<u32>(tails + 4 * listed, i);
    listed += bits & 1;
    store<u32>(tails + 4 * listed, i + 1);
    listed += bits >> 1;
  }
  return listed;
}
