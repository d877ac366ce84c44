// Cells as text. Each is written into a slot of its own, and a span of two words says where its text is and how long.
/* eslint-disable no-loss-of-precision -- These literals are 64-bit integers. */
import { copy } from '../../bytes/assembly/copies';

/** As in ../../csv/row-bytes.ts. */
const SLOT_BYTES: usize = 48;
const ZEROS: u64 = 0x3030303030303030;
/** "00:00:00". */
const MIDNIGHT: u64 = 0x30303a30303a3030;
const LF = 10;
const COMMA = 44;
const MINUS = 45;
const POINT = 46;

/** The eight digits of a number below 10⁸, the first in the lowest byte. Each step halves the groups in all lanes. */
function digitsOf(value: u32): u64 {
  const fours = (<u64>(value / 10000)) | ((<u64>(value % 10000)) << 32);
  const hundreds = ((fours * 10486) >> 20) & 0x7f0000007f;
  const twos = hundreds | ((fours - hundreds * 100) << 16);
  const tens = ((twos * 103) >> 10) & 0x000f000f000f000f;
  return tens | ((twos - tens * 10) << 8);
}

/** A point and six decimals. @returns How many of them are zeros at the end. */
function writeFraction(at: usize, millionths: u32): usize {
  const digits = inline.always(digitsOf(millionths));
  store<u8>(at, POINT);
  store<u64>(at, (digits | ZEROS) >> 16, 1);
  return <usize>(clz(digits) >> 3);
}

/**
 * Writes what JavaScript's `String` does, but "-0" for -0. A number of up to eight digits and six decimals has under 16
 * digits, so they are its shortest form. Any other gets the length 0. @returns How many did.
 */
export function writeNumbers(start: usize, end: usize, slot: usize, span: usize): u32 {
  let left: u32 = 0;
  for (; start < end; start += 8, slot += SLOT_BYTES, span += 8) {
    const size = abs(load<f64>(start));
    const millionths = nearest(size * 1e6);
    let at = slot;
    if (size < 1e8 && millionths / 1e6 === size) {
      store<u8>(at, MINUS);
      at += <usize>(load<u64>(start) >> 63);
      const whole = <i32>size;
      const digits = inline.always(digitsOf(whole));
      const zeroBits = min<u64>(ctz(digits), 56) & 56;
      store<u64>(at, (digits | ZEROS) >> zeroBits);
      at += 8 - <usize>(zeroBits >> 3);
      if (<f64>whole !== size) at += 7 - inline.always(writeFraction(at, <i32>(millionths - <f64>whole * 1e6)));
    } else left++;
    store<u32>(span, slot);
    store<u32>(span, at - slot, 4);
  }
  return left;
}

/**
 * Writes instants as times since `midnight`, with no, three or six decimals, between a prefix and a suffix. Those lie at
 * `affixes` in 16 bytes each. @returns The address of the first instant that is not from `from` up to `to`.
 */
export function writeInstants(
  start: usize,
  end: usize,
  slot: usize,
  span: usize,
  midnight: f64,
  from: f64,
  to: f64,
  affixes: usize,
  prefixLength: usize,
  suffixLength: usize,
): usize {
  for (; start < end; start += 8, slot += SLOT_BYTES, span += 8) {
    const instant = load<f64>(start);
    if (!(instant >= from && instant < to)) break;
    const seconds = <u32>(<i32>((instant - midnight) / 1e6));
    const micros = <i32>(instant - midnight - 1e6 * <f64>(<i32>seconds));
    const clock = (seconds / 3600) * 1000000 + ((seconds / 60) % 60) * 1000 + (seconds % 60);
    v128.store(slot, v128.load(affixes));
    let at = slot + prefixLength + 8;
    store<u64>(at - 8, inline.always(digitsOf(clock)) | MIDNIGHT);
    if (micros > 0) at += inline.always(writeFraction(at, micros)) < 3 ? 7 : 4;
    v128.store(at, v128.load(affixes, 16));
    store<u32>(span, slot);
    store<u32>(span, at + suffixLength - slot, 4);
  }
  return start;
}

/** Joins the spans, which lie column after column, into lines at `out`. @returns Where those end. */
export function joinCells(spans: usize, rows: usize, columns: usize, out: usize): usize {
  const columnBytes = rows << 3;
  const end = spans + columnBytes * columns;
  for (let first = spans; first < spans + columnBytes; first += 8) {
    for (let span = first; span < end; span += columnBytes) {
      const length = load<usize>(span, 4);
      inline.always(copy(out, load<usize>(span), length));
      store<u8>(out + length, COMMA);
      out += length + 1;
    }
    store<u8>(out - 1, LF);
  }
  return out;
}
