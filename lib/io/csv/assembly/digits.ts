// Runs of digits, eight at a time in one 64-bit word and without a branch for each.
/* eslint-disable no-loss-of-precision -- These literals are 64-bit integers. */

export const ZEROS: u64 = 0x3030303030303030;

const WHOLE_POWERS = memory.data<u64>([1, 10, 100, 1000, 10000, 100000, 1000000, 10000000, 100000000, 1000000000]);

/** For an exponent from 0 to 9. */
export function powerOfTen(exponent: i32): u64 {
  return load<u64>(WHOLE_POWERS + ((<usize>exponent) << 3));
}

/** The `count` bytes at `at`, from one to eight, each less "0", and after as many zeros as fill the word. */
export function paddedDigits(at: usize, count: usize): u64 {
  const shift = <u64>(64 - 8 * count);
  return (load<u64>(at) ^ ZEROS) << shift;
}

/** The top bit of each byte of a word that is above 9. One after such a byte may be marked wrongly. */
export function nonDigits(word: u64): u64 {
  return ((word + 0x7676767676767676) | word) & 0x8080808080808080;
}

/** The number that eight digits spell, the first in the lowest byte. */
export function wordValue(word: u64): u64 {
  word = ((word * 0xa01) >> 8) & 0x00ff00ff00ff00ff;
  word = ((word * 0x640001) >> 16) & 0x0000ffff0000ffff;
  return (word * 0x271000000001) >> 32;
}

/** How many of the eight bytes at `at` are digits before any other byte. */
function digitCount(at: usize): i32 {
  return (<i32>ctz(inline.always(nonDigits(load<u64>(at) ^ ZEROS)))) >> 3;
}

/** The value of the `count` digits at `at`, from none to eight. */
function digitsValue(at: usize, count: i32): u64 {
  const shift = <u64>(32 - 4 * count);
  return inline.always(wordValue(((load<u64>(at) ^ ZEROS) << shift) << shift));
}

/** The end of the run of digits at `start`. */
export function digitsEnd(start: usize): usize {
  let end = start + inline.always(digitCount(start));
  for (let word = start + 8; end === word; word += 8) end += digitCount(word);
  return end;
}

/** `value` with the digits from `start` up to `end` written after it. It overflows past 19 digits in all. */
export function appendDigits(value: u64, start: usize, end: usize): u64 {
  for (; end - start > 8; start += 8) value = value * 100000000 + digitsValue(start, 8);
  const count = <i32>(end - start);
  return value * powerOfTen(count) + inline.always(digitsValue(start, count));
}

/** Two digits as a number; anything else gives at least 100. */
export function pairAt(at: usize): u32 {
  const tens = <u32>load<u8>(at) - 48;
  const ones = <u32>load<u8>(at, 1) - 48;
  return select<u32>(10 * tens + ones, 100, max(tens, ones) < 10);
}
