// The loops over a block of ticks. Arrays are addresses of doubles, with space for `count` rounded up to even.

/** Up to here the Taylor series below is exact to rounding. */
const SERIES_LIMIT: f64 = 1.0 / 32;

/** exp((t − origin) · rate) for ascending times. Ticks lie close, so a series from the last exponential mostly does. */
export function fillWeights(times: usize, count: u32, origin: f64, rate: f64, out: usize): void {
  let anchor: f64 = -Infinity;
  let anchorWeight: f64 = 0;
  for (const end = times + 8 * count; times < end; times += 8, out += 8) {
    const time = load<f64>(times);
    const x = (time - anchor) * rate;
    if (x <= SERIES_LIMIT) {
      const tail = 1.0 / 24 + x * (1.0 / 120 + x * (1.0 / 720 + x * (1.0 / 5040)));
      store<f64>(out, anchorWeight * (1 + x * (1 + x * (0.5 + x * (1.0 / 6 + x * tail)))));
    } else {
      anchor = time;
      store<f64>(out, (anchorWeight = Math.exp((time - origin) * rate)));
    }
  }
}

/**
 * The differences of sums of k log prices, of which 2k − 1 lead the block. Each is summed afresh: a rolling sum would
 * leave a rounding residue in flat prices, which would pass for a drift.
 */
export function preAverage(logPrices: usize, count: u32, k: u32, out: usize): void {
  const back: usize = 8 * k;
  for (const end = logPrices + 8 * count; logPrices < end; logPrices += 16, out += 16) {
    let sum = f64x2.splat(0);
    for (let at = logPrices + 8 - back; at <= logPrices; at += 8)
      sum = f64x2.add(sum, f64x2.sub(v128.load(at), v128.load(at - back)));
    v128.store(out, sum);
  }
}

export function multiply(values: usize, count: u32, factors: usize): void {
  for (const end = values + 8 * count; values < end; values += 16, factors += 16)
    v128.store(values, f64x2.mul(v128.load(values), v128.load(factors)));
}

/** Adds Σ w and Σ w y to the two `sums`. */
export function addWeighted(sums: usize, weights: usize, values: usize, count: u32): void {
  let total = load<f64>(sums);
  let weighted = load<f64>(sums, 8);
  for (const end = weights + 8 * count; weights < end; weights += 8, values += 8) {
    total += load<f64>(weights);
    weighted += load<f64>(weights) * load<f64>(values);
  }
  store<f64>(sums, total);
  store<f64>(sums, weighted, 8);
}

/**
 * Adds Σ xᵢ xᵢ₋ₗ to the sums for l from `lags` − 1 down to 0. Their number is a multiple of 16, and as many values lead
 * `x`. A lane is a lag, so each sum is taken in the order of a plain loop.
 */
export function addLagProducts(sums: usize, lags: u32, x: usize, count: u32): void {
  const end = x + 8 * count;
  for (; lags > 0; lags -= 16, sums += 128) {
    let a = v128.load(sums);
    let b = v128.load(sums, 16);
    let c = v128.load(sums, 32);
    let d = v128.load(sums, 48);
    let e = v128.load(sums, 64);
    let f = v128.load(sums, 80);
    let g = v128.load(sums, 96);
    let h = v128.load(sums, 112);
    for (let at = x, back = x - 8 * (lags - 1); at < end; at += 8, back += 8) {
      const value = v128.load_splat<f64>(at);
      a = f64x2.add(a, f64x2.mul(value, v128.load(back)));
      b = f64x2.add(b, f64x2.mul(value, v128.load(back, 16)));
      c = f64x2.add(c, f64x2.mul(value, v128.load(back, 32)));
      d = f64x2.add(d, f64x2.mul(value, v128.load(back, 48)));
      e = f64x2.add(e, f64x2.mul(value, v128.load(back, 64)));
      f = f64x2.add(f, f64x2.mul(value, v128.load(back, 80)));
      g = f64x2.add(g, f64x2.mul(value, v128.load(back, 96)));
      h = f64x2.add(h, f64x2.mul(value, v128.load(back, 112)));
    }
    v128.store(sums, a);
    v128.store(sums, b, 16);
    v128.store(sums, c, 32);
    v128.store(sums, d, 48);
    v128.store(sums, e, 64);
    v128.store(sums, f, 80);
    v128.store(sums, g, 96);
    v128.store(sums, h, 112);
  }
}
