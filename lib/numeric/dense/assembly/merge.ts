/** How many of the four ascending numbers at `at` are no more than the value. */
function countUpTo(at: u32, value: v128): u32 {
  const passed = v128.shuffle<i32>(f64x2.le(v128.load(at), value), f64x2.le(v128.load(at, 16), value), 0, 2, 4, 6);
  return popcnt(i32x4.bitmask(passed));
}

/** The first number from `at` on that is above the one at `value` less `offset`. */
function passUpTo(at: u32, value: u32, offset: v128): u32 {
  const limit = f64x2.sub(v128.load64_splat(value), offset);
  let count: u32;
  do at += (count = inline.always(countUpTo(at, limit))) << 3;
  while (count === 4);
  return at;
}

/**
 * For each of `2 * half` ascending values less `offset`, stores `base` plus how many of `sorted` are no more. Four NaN
 * end those, and the first `skipped` are known to count for the second half.
 *
 * The steps of one list of ticks along another are too irregular to predict, so it looks four places ahead without a
 * branch. Each step waits for the last, so the two halves go side by side.
 */
export function mergeBounds(sorted: u32, skipped: u32, values: u32, half: u32, offset: f64, base: i32, out: u32): void {
  const less = f64x2.splat(offset);
  let first = sorted;
  let second = sorted + 8 * skipped;
  for (const end = values + 8 * half; values < end; values += 8, out += 4) {
    first = inline.always(passUpTo(first, values, less));
    second = inline.always(passUpTo(second, values + 8 * half, less));
    store<i32>(out, base + ((first - sorted) >> 3));
    store<i32>(out + 4 * half, base + ((second - sorted) >> 3));
  }
}
