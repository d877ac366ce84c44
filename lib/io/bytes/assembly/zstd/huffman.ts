// The prefix code of a block's literals (RFC 8878, section 4.2).
import { bitsAt, highestBit, streamBits } from './bits';
import { FIRST_STATE, NEXT_BITS, nextState, readTable, TABLE_BYTES, VALUE } from './states';

const LONGEST_CODE: u32 = 11;
const MOST_WEIGHTS: u32 = 255;
const WEIGHTS = memory.data(260);
const WEIGHT_STATES = memory.data(TABLE_BYTES, 16);
const NO_WIDTHS = memory.data(16);
/** For each value of the next 11 bits, two bytes: the length of the code that they start with, and its symbol. */
const CODES = memory.data(4096, 16);

/** Two states take turns until the bits run out. @returns The number of WEIGHTS, or 0. */
function unpackWeights(from: usize, end: usize): u32 {
  const start = readTable(WEIGHT_STATES, from, end, 6, LONGEST_CODE + 1, NO_WIDTHS, 0);
  if (start === 0) return 0;
  const log = load<u32>(WEIGHT_STATES);
  let position = streamBits(start, end) - 2 * <i32>log;
  if (position < 0) return 0;
  let state = WEIGHT_STATES + FIRST_STATE + 8 * bitsAt(start, position + log, log);
  let other = WEIGHT_STATES + FIRST_STATE + 8 * bitsAt(start, position, log);
  let count: u32 = 0;
  while (position >= 0 && count < MOST_WEIGHTS) {
    store<u8>(WEIGHTS + count++, load<u32>(state, VALUE));
    const bits = <u32>load<u8>(state, NEXT_BITS);
    const next = nextState(WEIGHT_STATES, state, bitsAt(start, (position -= bits), bits));
    state = other;
    other = next;
  }
  store<u8>(WEIGHTS + count++, load<u32>(state, VALUE));
  return count > MOST_WEIGHTS ? 0 : count;
}

/** The last symbol's weight is the one that completes the code. */
function buildCodes(count: u32): bool {
  let total: u32 = 0;
  for (let i: u32 = 0; i < count; i++) total += ((<u32>1) << load<u8>(WEIGHTS + i)) >> 1;
  if (total === 0) return false;
  const longest = highestBit(total) + 1;
  const rest = ((<u32>1) << longest) - total;
  if (longest > LONGEST_CODE || popcnt(rest) !== 1) return false;
  store<u8>(WEIGHTS + count, highestBit(rest) + 1);
  let entry = CODES;
  for (let weight: u32 = 1; weight <= longest; weight++) {
    const length = longest + 1 - weight;
    for (let symbol: u32 = 0; symbol <= count; symbol++) {
      if (<u32>load<u8>(WEIGHTS + symbol) !== weight) continue;
      const end = entry + (2 << (LONGEST_CODE - length));
      for (; entry < end; entry += 2) store<u16>(entry, length | (symbol << 8));
    }
  }
  return true;
}

/** Reads the description of a code. @returns Where it ends, or 0 if it is damaged. */
export function readCodes(from: usize, end: usize): usize {
  const header = <u32>load<u8>(from++);
  const isPacked = header < 128;
  let count = header - 127;
  const after = from + (isPacked ? header : (count + 1) >> 1);
  if (after > end) return 0;
  if (isPacked) count = unpackWeights(from, after);
  else for (let i: u32 = 0; i < count; i++) store<u8>(WEIGHTS + i, bitsAt(from, 4 * (i ^ 1), 4));
  return buildCodes(count) ? after : 0;
}

/** The 56 bits before a position, in the highest places. A set bit follows, whose place counts those shifted out. */
function windowBefore(origin: usize, position: i32): u64 {
  const bytes = load<u64>(origin + (position >> 3) - 7);
  const skipped: u64 = 8 - (position & 7);
  return ((bytes << skipped) & -256) | 1;
}

/** Stores the symbol that a window starts with. @returns The rest of the window. */
function takeSymbol(window: u64, out: usize): u64 {
  const entry = <u32>load<u16>(CODES + ((<usize>(window >> 53)) << 1));
  store<u8>(out, entry >> 8);
  return window << (<u64>entry);
}

/** Unpacks a stream's symbols one by one. False unless they take exactly the bits from `position` down to `first`. */
function finishStream(origin: usize, first: i32, position: i32, out: usize, end: usize): bool {
  for (; out < end; out++) position -= <i32>ctz(takeSymbol(windowBefore(origin, position), out));
  return position === first;
}

export function unpackOneStream(from: usize, end: usize, out: usize, count: usize): bool {
  const bits = streamBits(from, end);
  return bits >= 0 && finishStream(from, 0, bits, out, out + count);
}

/** The streams are unpacked side by side, since each symbol has to wait for the one before it in its own. */
export function unpackFourStreams(from: usize, end: usize, out: usize, count: usize): bool {
  const origin = from + 6;
  const second = origin + <usize>load<u16>(from);
  const third = second + <usize>load<u16>(from, 2);
  const fourth = third + <usize>load<u16>(from, 4);
  const share = (count + 3) >> 2;
  if (fourth >= end || share * 3 > count) return false;
  let a = streamBits(origin, second);
  let b = streamBits(second, third);
  let c = streamBits(third, fourth);
  let d = streamBits(fourth, end);
  if ((a | b | c | d) < 0) return false;
  const firstB = 8 * <i32>(second - origin);
  const firstC = 8 * <i32>(third - origin);
  const firstD = 8 * <i32>(fourth - origin);
  b += firstB;
  c += firstC;
  d += firstD;
  let at = out;
  for (const last = out + count - share * 3; at + 5 <= last;) {
    let windowA = inline.always(windowBefore(origin, a));
    let windowB = inline.always(windowBefore(origin, b));
    let windowC = inline.always(windowBefore(origin, c));
    let windowD = inline.always(windowBefore(origin, d));
    for (let i = 0; i < 5; i++, at++) {
      windowA = inline.always(takeSymbol(windowA, at));
      windowB = inline.always(takeSymbol(windowB, at + share));
      windowC = inline.always(takeSymbol(windowC, at + share * 2));
      windowD = inline.always(takeSymbol(windowD, at + share * 3));
    }
    a -= <i32>ctz(windowA);
    b -= <i32>ctz(windowB);
    c -= <i32>ctz(windowC);
    d -= <i32>ctz(windowD);
  }
  return (
    finishStream(origin, 0, a, at, out + share) &&
    finishStream(origin, firstB, b, at + share, out + share * 2) &&
    finishStream(origin, firstC, c, at + share * 2, out + share * 3) &&
    finishStream(origin, firstD, d, at + share * 3, out + count)
  );
}
