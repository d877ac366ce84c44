// The three tables by which a block's sequences are decoded (RFC 8878, section 3.1.1.3.2).
import { buildTable, readTable, SHARES, TABLE_BYTES } from './states';

const enum Mode {
  Predefined,
  OneSymbol,
  Described,
  AsBefore,
}

export const LITERAL_STATES = memory.data(TABLE_BYTES, 16);
export const OFFSET_STATES = memory.data(TABLE_BYTES, 16);
export const MATCH_STATES = memory.data(TABLE_BYTES, 16);

/** How many further bits each symbol has. */
const LITERAL_WIDTHS = memory.data<u8>([
  0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 3, 3, 4, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16,
]);
const OFFSET_WIDTHS = memory.data<u8>([
  0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31,
]);
const MATCH_WIDTHS = memory.data<u8>([
  0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 3,
  3, 4, 4, 5, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16,
]);

/** The predefined tables: the logarithm of the number of states, and then each symbol's share of them. */
const LITERAL_SHARES = memory.data<i16>([
  6, 4, 3, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 1, 1, 1, 2, 2, 2, 2, 2, 2, 2, 2, 2, 3, 2, 1, 1, 1, 1, 1, -1, -1, -1, -1,
]);
const OFFSET_SHARES = memory.data<i16>([
  5, 1, 1, 1, 1, 1, 1, 2, 2, 2, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, -1, -1, -1, -1, -1, 0, 0, 0,
]);
const MATCH_SHARES = memory.data<i16>([
  6, 1, 4, 3, 2, 2, 2, 2, 2, 2, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1,
  1, 1, 1, 1, 1, 1, 1, 1, -1, -1, -1, -1, -1, -1, -1,
]);

let hasTables = false;

export function forgetTables(): void {
  hasTables = false;
}

/** @returns Where the table's description ends; 0 if it is damaged, or if `from` is 0. */
function setTable(
  mode: i32,
  from: usize,
  end: usize,
  table: usize,
  mostLog: u32,
  symbols: u32,
  widths: usize,
  least: u32,
  shares: usize,
): usize {
  if (from === 0) return 0;
  if (mode === Mode.AsBefore) return hasTables ? from : 0;
  if (mode === Mode.Described) return readTable(table, from, end, mostLog, symbols, widths, least);
  if (mode === Mode.Predefined) {
    memory.copy(SHARES, shares + 2, 2 * symbols);
    buildTable(table, load<u16>(shares), symbols, widths, least);
    return from;
  }
  const symbol = <u32>load<u8>(from);
  if (from >= end || symbol >= symbols) return 0;
  memory.fill(SHARES, 0, 2 * symbols);
  store<i16>(SHARES + 2 * symbol, 1);
  buildTable(table, 0, symbols, widths, least);
  return from + 1;
}

/** Reads the byte of modes and the descriptions after it. @returns Where they end, or 0 if they are damaged. */
export function readTables(from: usize, end: usize): usize {
  const modes = <i32>load<u8>(from++);
  if (from > end || (modes & 3) !== 0) return 0;
  from = setTable(modes >> 6, from, end, LITERAL_STATES, 9, 36, LITERAL_WIDTHS, 0, LITERAL_SHARES);
  from = setTable((modes >> 4) & 3, from, end, OFFSET_STATES, 8, 32, OFFSET_WIDTHS, 1, OFFSET_SHARES);
  from = setTable((modes >> 2) & 3, from, end, MATCH_STATES, 9, 53, MATCH_WIDTHS, 3, MATCH_SHARES);
  hasTables = from !== 0;
  return from;
}
