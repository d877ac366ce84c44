// A position counts bits from an address. Damaged input can send one outside its block, but by less than the megabytes
// of static memory that lie before any input, and each stream's last position is checked.

export function highestBit(value: u32): u32 {
  return 31 - clz(value);
}

/** At least 57 bits from a position on, the first in the lowest place. */
export function bitsFrom(origin: usize, position: i32): u64 {
  return load<u64>(origin + (position >> 3)) >> (<u64>(position & 7));
}

/** For a count below 32. */
export function lowBits(bits: u64, count: u32): u32 {
  return (<u32>bits) & ~((<u32>-1) << count);
}

export function bitsAt(origin: usize, position: i32, count: u32): u32 {
  return lowBits(bitsFrom(origin, position), count);
}

/** The length of a stream that is read backwards from its last set bit; negative if its last byte has none. */
export function streamBits(start: usize, end: usize): i32 {
  if (end <= start || load<u8>(end - 1) === 0) return -1;
  return 8 * <i32>(end - 1 - start) + highestBit(load<u8>(end - 1));
}
