// Remembers the number that each short cell gave, by its bytes, so that a name or a date is decoded about once.
// A slot has 32 bytes: a cell of up to 23, its length plus one, and the number.
/* eslint-disable no-loss-of-precision -- These literals are 64-bit integers. */

const LONGEST_CELL = 23;

let slotShift: u64 = 63;

/** The last cell that was not found. */
let missedSlot: usize = 0;
let missedEnd: usize = 0;
let missedFirst: u64 = 0;
let missedSecond: u64 = 0;
let missedThird: u64 = 0;

export function setSlotBits(bits: i32): void {
  slotShift = 64 - bits;
}

/** The bytes at `at`, but no more than `length` of them. */
function wordAt(at: usize, length: i32): u64 {
  const half = <u64>(4 * max(0, min(length, 8)));
  return load<u64>(at) & ~(((<u64>-1) << half) << half);
}

/** @returns The address of the cell's number, or 0. */
export function findCell(slots: usize, start: usize, end: usize): usize {
  const length = <i32>(end - start);
  const first = inline.always(wordAt(start, length));
  const second = length > 8 ? wordAt(start + 8, length - 8) : 0;
  const third = (length > 16 ? wordAt(start + 16, length - 16) : 0) | ((<u64>(length + 1)) << 56);
  const mixed = first * 0x9e3779b97f4a7c15 + second * 0xc2b2ae3d27d4eb4f + third;
  const slot = slots + ((<usize>(((mixed ^ (mixed >> 32)) * 0x9e3779b97f4a7c15) >> slotShift)) << 5);
  const difference = (load<u64>(slot) ^ first) | (load<u64>(slot, 8) ^ second) | (load<u64>(slot, 16) ^ third);
  missedEnd = 0;
  if (length > LONGEST_CELL) return 0;
  if (difference === 0) return slot + 24;
  missedSlot = slot;
  missedEnd = end;
  missedFirst = first;
  missedSecond = second;
  missedThird = third;
  return 0;
}

/**
 * Stores the cell that was just missed, unless it ended elsewhere than was thought: at a delimiter inside quotes.
 * A text's code is kept as an integer, since converting it for each row took a tenth of the scan.
 */
export function rememberCell(end: usize, value: f64, isCode: bool): void {
  if (end !== missedEnd) return;
  store<u64>(missedSlot, missedFirst);
  store<u64>(missedSlot, missedSecond, 8);
  store<u64>(missedSlot, missedThird, 16);
  if (isCode) store<i32>(missedSlot, <i32>value, 24);
  else store<f64>(missedSlot, value, 24);
}
