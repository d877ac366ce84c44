// The tables of finite state entropy coding (RFC 8878, section 4.1).
// A table starts with the logarithm of its size. Each state then has 8 bytes, at these offsets:
import { bitsAt, highestBit } from './bits';

/** The least value that the state stands for, and how many further bits are added to it. */
export const VALUE: usize = 0;
export const VALUE_BITS: usize = 4;
/** How many bits choose the next state, and the first of those states, in bytes from the table's start. */
export const NEXT_BITS: usize = 5;
export const NEXT: usize = 6;

export const FIRST_STATE: usize = 8;
export const TABLE_BYTES = 4104;

const MOST_SYMBOLS = 256;
/** Each symbol's share of the states; -1 stands for less than one. */
export const SHARES = memory.data(2 * MOST_SYMBOLS, 16);
const COUNTERS = memory.data(2 * MOST_SYMBOLS, 16);
const SYMBOLS = memory.data(512);
const VALUES = memory.data(4 * MOST_SYMBOLS, 16);

/** Symbol 0 stands for `least`, and each covers as many values as its bits in `widths` can count. */
function listValues(widths: usize, least: u32, symbols: u32): void {
  for (let symbol: u32 = 0; symbol < symbols; least += (<u32>1) << load<u8>(widths + symbol++))
    store<u32>(VALUES + 4 * symbol, least);
}

/** Builds a table of 2 ** `log` states from the SHARES of so many symbols, which must add up to that. */
export function buildTable(table: usize, log: u32, symbols: u32, widths: usize, least: u32): void {
  const size = (<u32>1) << log;
  let spread = size;
  for (let symbol: u32 = 0; symbol < symbols; symbol++) {
    const share = <i32>load<i16>(SHARES + 2 * symbol);
    if (share < 0) store<u8>(SYMBOLS + --spread, symbol);
    store<u16>(COUNTERS + 2 * symbol, abs(share));
  }
  const step = (size >> 1) + (size >> 3) + 3;
  for (let symbol: u32 = 0, state: u32 = 0; symbol < symbols; symbol++) {
    for (let left = <i32>load<i16>(SHARES + 2 * symbol); left > 0; left--) {
      store<u8>(SYMBOLS + state, symbol);
      do state = (state + step) & (size - 1);
      while (state >= spread);
    }
  }
  listValues(widths, least, symbols);
  store<u32>(table, log);
  for (let state: u32 = 0; state < size; state++) {
    const symbol = <u32>load<u8>(SYMBOLS + state);
    const counter = <u32>load<u16>(COUNTERS + 2 * symbol);
    store<u16>(COUNTERS + 2 * symbol, counter + 1);
    const bits = log - highestBit(counter);
    const entry = table + FIRST_STATE + 8 * state;
    store<u32>(entry, load<u32>(VALUES + 4 * symbol), VALUE);
    store<u8>(entry, load<u8>(widths + symbol), VALUE_BITS);
    store<u8>(entry, bits, NEXT_BITS);
    store<u16>(entry, FIRST_STATE + 8 * ((counter << bits) - size), NEXT);
  }
}

/** Builds a table from its description at `from`. @returns Where that ends, or 0 if it is damaged. */
export function readTable(
  table: usize,
  from: usize,
  end: usize,
  mostLog: u32,
  mostSymbols: u32,
  widths: usize,
  least: u32,
): usize {
  const log = bitsAt(from, 0, 4) + 5;
  if (log > mostLog) return 0;
  memory.fill(SHARES, 0, 2 * mostSymbols);
  const endPosition = 8 * <i32>(end - from);
  let position = 4;
  let symbols: u32 = 0;
  for (let left = (<u32>1) << log; left > 0;) {
    if (symbols >= mostSymbols || position > endPosition) return 0;
    // The value is from 0 to left + 1, and the smallest ones take one bit less.
    const bits = highestBit(left + 1);
    const shortValues = ((<u32>2) << bits) - 2 - left;
    let value = bitsAt(from, position, bits);
    position += bits;
    if (value >= shortValues && bitsAt(from, position++, 1) === 1) value += ((<u32>1) << bits) - shortValues;
    store<i16>(SHARES + 2 * symbols++, value - 1);
    left -= value === 0 ? 1 : value - 1;
    if (value !== 1) continue;
    for (let zeros: u32 = 3; zeros === 3 && position <= endPosition; position += 2)
      symbols += zeros = bitsAt(from, position, 2);
  }
  if (position > endPosition) return 0;
  buildTable(table, log, symbols, widths, least);
  return from + ((position + 7) >> 3);
}

/** The state that follows one, given the bits that choose it. */
export function nextState(table: usize, state: usize, bits: u32): usize {
  return table + <usize>load<u16>(state, NEXT) + (bits << 3);
}
