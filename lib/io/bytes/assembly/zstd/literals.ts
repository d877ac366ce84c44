// The bytes of a block that no match covers (RFC 8878, section 3.1.1.3.1).
import { bitsAt } from './bits';
import { readCodes, unpackFourStreams, unpackOneStream } from './huffman';

const enum Kind {
  Raw,
  Run,
  Coded,
  CodedAsBefore,
}

const MOST_LITERALS: u32 = 131072;
/** With slack for copies. */
const UNPACKED = memory.data(MOST_LITERALS + 32, 16);

let hasCodes = false;
/** Where the last block's literals are. */
export let literalsStart: usize = 0;
export let literalsEnd: usize = 0;

export function forgetCodes(): void {
  hasCodes = false;
}

/** @returns Where their section ends, or 0 if it is damaged. */
export function readLiterals(from: usize, end: usize): usize {
  const kind = <i32>bitsAt(from, 0, 2);
  const format = bitsAt(from, 2, 2);
  if (kind >= Kind.Coded) return readCoded(from, end, kind === Kind.Coded, format);
  const isShort = (format & 1) === 0;
  const count = isShort ? bitsAt(from, 3, 5) : bitsAt(from, 4, 8 + 4 * format);
  const start = from + (isShort ? 1 : 2 + (format >> 1));
  const after = start + <usize>(kind === Kind.Raw ? count : <u32>1);
  if (after > end || count > MOST_LITERALS) return 0;
  if (kind === Kind.Run) memory.fill(UNPACKED, load<u8>(start), count);
  literalsStart = kind === Kind.Raw ? start : UNPACKED;
  literalsEnd = literalsStart + count;
  return after;
}

function readCoded(from: usize, end: usize, hasOwnCodes: bool, format: u32): usize {
  const width = 6 + 4 * max<u32>(1, format);
  const count = bitsAt(from, 4, width);
  let start = from + ((4 + 2 * width) >> 3);
  const after = start + bitsAt(from, 4 + width, width);
  if (after > end || count > MOST_LITERALS) return 0;
  if (hasOwnCodes) hasCodes = (start = readCodes(start, after)) !== 0;
  if (!hasCodes) return 0;
  literalsStart = UNPACKED;
  literalsEnd = UNPACKED + count;
  if (format === 0) return unpackOneStream(start, after, UNPACKED, count) ? after : 0;
  return unpackFourStreams(start, after, UNPACKED, count) ? after : 0;
}
