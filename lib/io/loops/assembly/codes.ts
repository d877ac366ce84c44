// Loops over 32-bit codes from `start` up to `end`.

/**
 * Parquet's encoding of small integers: runs of one value, and groups of eight values packed into `width` bits each.
 * False if the bytes from `from` up to `limit` are too few. Eight bytes after them may be read.
 */
export function readHybrid(from: usize, limit: usize, width: u32, start: usize, end: usize): bool {
  const mask = <u32>(((<u64>1) << width) - 1);
  while (start < end) {
    let header: u32 = 0;
    for (let shift: u32 = 0, byte: u32 = 128; byte >= 128 && shift < 35; shift += 7)
      header |= ((byte = load<u8>(from++)) & 127) << shift;
    const isPacked = (header & 1) === 1;
    const count = min<u64>((end - start) >> 2, (<u64>(header >> 1)) << (isPacked ? 3 : 0));
    const bytes = ((isPacked ? count : 1) * width + 7) >> 3;
    if (<u64>from + bytes > <u64>limit) return false;
    const runEnd = start + ((<usize>count) << 2);
    if (isPacked) unpack(from, width, mask, start, runEnd);
    else
      for (const value = load<u32>(from) & ~(<u32>((<u64>-1) << (bytes << 3))); start < runEnd; start += 4)
        store<u32>(start, value);
    from += <usize>bytes;
    start = runEnd;
  }
  return true;
}

function unpack(from: usize, width: u32, mask: u32, start: usize, end: usize): void {
  for (let at = start, bit: u64 = 0; at < end; at += 4, bit += width)
    store<u32>(at, (<u32>(load<u64>(from + <usize>(bit >> 3)) >> (bit & 7))) & mask);
}

/** Stores at `out` each code's entry in a dictionary of `size` words. False if one has none. */
export function lookUpWords(start: usize, end: usize, dictionary: usize, size: u32, out: usize): bool {
  for (let at = start; at < end; at += 4, out += 4) {
    const code = load<u32>(at);
    if (code >= size) return false;
    store<u32>(out, load<u32>(dictionary + (code << 2)));
  }
  return true;
}

/** Likewise for entries of two words. */
export function lookUpPairs(start: usize, end: usize, dictionary: usize, size: u32, out: usize): bool {
  for (let at = start; at < end; at += 4, out += 8) {
    const code = load<u32>(at);
    if (code >= size) return false;
    store<u64>(out, load<u64>(dictionary + (code << 3)));
  }
  return true;
}

/** Replaces each code by its entry in a table of `size` words, less `bias`. False if one has none, or 0. */
export function recode(start: usize, end: usize, table: usize, size: u32, bias: u32): bool {
  for (let at = start; at < end; at += 4) {
    const code = load<u32>(at);
    if (code >= size) return false;
    const entry = load<u32>(table + (code << 2));
    if (entry === 0) return false;
    store<u32>(at, entry - bias);
  }
  return true;
}
