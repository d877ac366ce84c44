// The quick way through a file's rows. It takes plain cells only, and stops at any other so that it can be read as text.
// The text ends with a line end and is followed by 64 spare bytes, so no loop needs a bound of its own.
// Where every row passes, conditions stand apart: for && and ||, V8 computes a truth value and then tests it again.
import { findCell } from './cache';
import { scanNumber, scanShortNumber } from './number';
import { micros, nanos, offset, scanStamp } from './stamp';

export { rememberCell, setSlotBits } from './cache';
export { setDecimalMark } from './number';
export { setCounts, setModel, setUpStamps } from './stamp';

const LF: u8 = 10;
const CR: u8 = 13;
const SPACE: u8 = 32;
const QUOTE: u8 = 34;
const LINE_ENDS = memory.data<u8>([1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 10, 0, 0, 13, 0, 0]);

/** As in ../quick-scanner.ts. */
const enum Kind {
  Skip,
  Number,
  Stamp,
  Text,
  Date,
  Day,
}

/** For each column, four 32-bit words: its kind, the address of its output and that of its cache. */
let columns: usize = 0;
let columnsEnd: usize = 0;
let delimiter: u32 = 0;
let nanosOut: usize = 0;
let offsetsOut: usize = 0;
let linesOut: usize = 0;

/** Where the last call stopped: the start of the row, and the column and start of the cell that it could not take. */
let stopRow: usize = 0;
let stopColumn: usize = 0;
let stopCell: usize = 0;

export function setUp(
  table: usize,
  count: i32,
  delimiterByte: u32,
  nanosAt: usize,
  offsetsAt: usize,
  linesAt: usize,
): void {
  columns = table;
  columnsEnd = table + 16 * count;
  delimiter = delimiterByte;
  nanosOut = nanosAt;
  offsetsOut = offsetsAt;
  linesOut = linesAt;
}

export function stoppedRow(): usize {
  return stopRow;
}

export function stoppedColumn(): usize {
  return (stopColumn - columns) >> 4;
}

export function stoppedCell(): usize {
  return stopCell;
}

/** A bit for each of the 16 bytes at `at` that is a delimiter or a line end. */
function stopsOf16(at: usize, delimiters: v128): u64 {
  const bytes = v128.load(at);
  // Only a line end is itself in this table, at its own place.
  const lineEnds = i8x16.eq(bytes, v128.swizzle(v128.load(LINE_ENDS), bytes));
  return <u32>i8x16.bitmask(v128.or(lineEnds, i8x16.eq(bytes, delimiters)));
}

/** Cells' ends are found 64 bytes at a time, apart from their content, so that one cell need not wait for the last. */
function stopsOf64(at: usize): u64 {
  const delimiters = i8x16.splat(<i8>delimiter);
  const low = inline.always(stopsOf16(at, delimiters)) | (inline.always(stopsOf16(at + 16, delimiters)) << 16);
  const high = inline.always(stopsOf16(at + 32, delimiters)) | (inline.always(stopsOf16(at + 48, delimiters)) << 16);
  return low | (high << 32);
}

function storeTime(out: usize, row: usize, time: f64, timeNanos: u32, timeOffset: f64): void {
  store<f64>(out + (row << 3), time);
  store<u16>(nanosOut + (row << 1), timeNanos);
  store<f64>(offsetsOut + (row << 3), timeOffset);
}

/** Whether it could take the cell from `start` up to `stop`. */
function scanCell(column: usize, start: usize, stop: usize, row: usize): bool {
  const kind = load<i32>(column);
  const out = load<usize>(column, 4);
  if (kind === Kind.Number) {
    if (inline.always(scanShortNumber(start, stop, out + (row << 3)))) return true;
  } else if (kind >= Kind.Text) {
    const found = inline.always(findCell(load<usize>(column, 8), start, stop));
    if (found === 0) return false;
    if (kind === Kind.Text) store<i32>(out + (row << 2), load<i32>(found));
    else if (kind === Kind.Date) store<f64>(out + (row << 3), load<f64>(found));
    else storeTime(out, row, load<f64>(found), 0, NaN);
    return true;
  }
  if (load<u8>(start) <= QUOTE) {
    while (kind === Kind.Skip && load<u8>(start) === SPACE && start < stop) start++;
    if (load<u8>(start) === QUOTE) {
      if (!isQuotedPlainly(start++, stop--)) return false;
    }
  }
  if (kind === Kind.Number) return inline.always(scanNumber(start, out + (row << 3))) === stop;
  if (kind === Kind.Skip) return true;
  const end = inline.always(scanStamp(start));
  inline.always(storeTime(out, row, micros, nanos, offset));
  return end === stop;
}

/** Whether the quote at `start` is closed just before `stop`, with no other between. */
function isQuotedPlainly(start: usize, stop: usize): bool {
  let at = start + 1;
  while (at < stop && load<u8>(at) !== QUOTE) at++;
  return at + 1 === stop;
}

/** Scans a row from one of its cells on. @returns Its line end, or 0 if it stopped at a cell. */
export function scanCells(firstColumn: usize, start: usize, row: usize): usize {
  let at = start;
  let column = columns + (firstColumn << 4);
  let block = start;
  for (let stops = inline.always(stopsOf64(block)); ; stops &= stops - 1) {
    while (stops === 0) stops = inline.always(stopsOf64((block += 64)));
    const stop = block + <usize>ctz(stops);
    if (!inline.always(scanCell(column, at, stop, row))) break;
    const isLast = column + 16 === columnsEnd;
    if (<u32>load<u8>(stop) !== delimiter) {
      if (isLast) return stop;
      break;
    }
    if (isLast) {
      if (load<u8>(stop, 1) === LF || load<u8>(stop, 1) === CR) return stop + 1;
      break;
    }
    at = stop + 1;
    column += 16;
  }
  stopColumn = column;
  stopCell = at;
  return 0;
}

/** Scans whole rows, one a line, up to `end` or to the row `rowLimit`. @returns The next row's number. */
export function scanRows(start: usize, end: usize, firstRow: usize, rowLimit: usize, firstLine: f64): usize {
  let at = start;
  let row = firstRow;
  let line = firstLine;
  while (at < end) {
    if (row >= rowLimit) break;
    if (load<u8>(at) === LF) break;
    if (load<u8>(at) === CR) break;
    const lineEnd = inline.always(scanCells(0, at, row));
    if (lineEnd === 0) break;
    store<f64>(linesOut + (row++ << 3), line++);
    at = load<u16>(lineEnd) === (((<u16>LF) << 8) | CR) ? lineEnd + 2 : lineEnd + 1;
  }
  stopRow = at;
  return row;
}
