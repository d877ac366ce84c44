// Loops over 64-bit values from `start` up to `end`.

/** Turns integers into the nearest doubles, in place. */
export function widen(start: usize, end: usize, isUnsigned: bool): void {
  if (isUnsigned) for (let at = start; at < end; at += 8) store<f64>(at, <f64>load<u64>(at));
  else for (let at = start; at < end; at += 8) store<f64>(at, <f64>load<i64>(at));
}

/** Turns counts of nanoseconds into microseconds, rounded down, in place. The rest goes to `nanos`, in 16 bits. */
export function splitNanos(start: usize, end: usize, isUnsigned: bool, nanos: usize): void {
  for (let at = start; at < end; at += 8, nanos += 2) {
    const count = load<i64>(at);
    const micros = isUnsigned || count >= 0 ? <i64>(<u64>count / 1000) : (count + 1) / 1000 - 1;
    store<f64>(at, <f64>micros);
    store<u16>(nanos, <u16>(count - 1000 * micros));
  }
}

/** It may write three more. */
export function countFrom(start: usize, end: usize, first: f64): void {
  const step = f64x2.splat(4);
  let low = f64x2(first, first + 1);
  let high = f64x2(first + 2, first + 3);
  for (let at = start; at < end; at += 32) {
    v128.store(at, low);
    v128.store(at, high, 16);
    low = f64x2.add(low, step);
    high = f64x2.add(high, step);
  }
}

export function areFinite(start: usize, end: usize): bool {
  // A finite number less itself is 0, and any other NaN.
  let differences = f64x2.splat(0);
  for (let at = start; at < end; at += 16) {
    const pair = at + 8 < end ? v128.load(at) : v128.load64_splat(at);
    differences = v128.or(differences, f64x2.sub(pair, pair));
  }
  return !v128.any_true(differences);
}

/** Stores at `out` how many steps go down, and how many up, in 32 bits each. */
export function countSteps(start: usize, end: usize, out: usize): void {
  let down = i64x2.splat(0);
  let up = down;
  for (let at = start; at + 8 < end; at += 16) {
    const isPair = at + 16 < end;
    const before = isPair ? v128.load(at) : v128.load64_zero(at);
    const after = isPair ? v128.load(at, 8) : v128.load64_zero(at, 8);
    down = i64x2.sub(down, f64x2.lt(after, before));
    up = i64x2.sub(up, f64x2.gt(after, before));
  }
  store<u32>(out, <u32>(i64x2.extract_lane(down, 0) + i64x2.extract_lane(down, 1)));
  store<u32>(out, <u32>(i64x2.extract_lane(up, 0) + i64x2.extract_lane(up, 1)), 4);
}
