// A counting sort of rows by their assets' numbers, which lie from `start` up to `end`.

/** Stores the least and the greatest number at `out`. */
export function assetRange(start: usize, end: usize, out: usize): void {
  let least = v128.load32_splat(start);
  let greatest = least;
  for (let at = start; at < end;) {
    const isWhole = end - at >= 16;
    const assets = isWhole ? v128.load(at) : v128.load32_splat(at);
    least = i32x4.min_s(least, assets);
    greatest = i32x4.max_s(greatest, assets);
    at += isWhole ? 16 : 4;
  }
  least = i32x4.min_s(least, v128.shuffle<i32>(least, least, 2, 3, 0, 1));
  greatest = i32x4.max_s(greatest, v128.shuffle<i32>(greatest, greatest, 2, 3, 0, 1));
  store<i32>(out, min(i32x4.extract_lane(least, 0), i32x4.extract_lane(least, 1)));
  store<i32>(out, max(i32x4.extract_lane(greatest, 0), i32x4.extract_lane(greatest, 1)), 4);
}

/**
 * Replaces each row's asset by the row's place in the sorted order, and stores at `ends` where the rows of each of the
 * `count` assets from `first` on end in it.
 */
export function rankByAsset(start: usize, end: usize, first: u32, count: u32, ends: usize): void {
  memory.fill(ends, 0, count << 2);
  const byAsset = ends - (first << 2);
  for (let at = start; at < end; at += 4) {
    const counter = byAsset + (load<u32>(at) << 2);
    store<u32>(counter, load<u32>(counter) + 1);
  }
  for (let counter = ends, before: u32 = 0; counter < ends + (count << 2); counter += 4) {
    const rows = load<u32>(counter);
    store<u32>(counter, before);
    before += rows;
  }
  for (let at = start; at < end; at += 4) {
    const counter = byAsset + (load<u32>(at) << 2);
    const rank = load<u32>(counter);
    store<u32>(at, rank);
    store<u32>(counter, rank + 1);
  }
}

/** Moves each of the doubles at `source`, less an amount, to its row's place at `out`. */
export function scatterNumbers(start: usize, end: usize, source: usize, less: f64, out: usize): void {
  for (let at = start; at < end; at += 4, source += 8) store<f64>(out + (load<u32>(at) << 3), load<f64>(source) - less);
}

export function scatterWords(start: usize, end: usize, source: usize, out: usize): void {
  for (let at = start; at < end; at += 4, source += 4) store<u32>(out + (load<u32>(at) << 2), load<u32>(source));
}
