// A compressed block: sequences, each of some literals and a match with earlier bytes (RFC 8878, section 3.1.1.3).
// As fast as the native one in Node 24. The libraries in WebAssembly are slower, and grow their memory (numeric/wasm.ts).
import { copy, repeat } from '../copies';
import { bitsAt, bitsFrom, lowBits, streamBits } from './bits';
import { forgetCodes, literalsEnd, literalsStart, readLiterals } from './literals';
import { forgetTables, LITERAL_STATES, MATCH_STATES, OFFSET_STATES, readTables } from './sequence-tables';
import { FIRST_STATE, NEXT_BITS, nextState, VALUE, VALUE_BITS } from './states';

/** The last three distances, which a sequence can name by their rank. */
const RECENT = memory.data(12, 4);

export function startZstdFrame(): void {
  store<u32>(RECENT, 1);
  store<u32>(RECENT, 4, 4);
  store<u32>(RECENT, 8, 8);
  forgetCodes();
  forgetTables();
}

/**
 * Unpacks the block from `from` up to `end` at `out`. A match may reach back to `base`, and the output up to `limit`.
 * @returns Where the output ends, or 0 if the block is damaged.
 */
export function unpackZstdBlock(from: usize, end: usize, base: usize, out: usize, limit: usize): usize {
  from = readLiterals(from, end);
  if (from === 0) return 0;
  let count = <u32>load<u8>(from++);
  if (count === 255) count = 0x7f00 + <u32>load<u16>((from += 2) - 2);
  else if (count >= 128) count = ((count - 128) << 8) + <u32>load<u8>(from++);
  if (count === 0) return from === end ? finishBlock(literalsStart, out, limit) : 0;
  from = readTables(from, end);
  return from === 0 ? 0 : runSequences(from, streamBits(from, end), count, base, out, limit);
}

function finishBlock(literal: usize, out: usize, limit: usize): usize {
  const count = literalsEnd - literal;
  if (count > limit - out) return 0;
  memory.copy(out, literal, count);
  return out + count;
}

function firstState(table: usize, origin: usize, position: i32): usize {
  return table + FIRST_STATE + 8 * bitsAt(origin, position, load<u32>(table));
}

/** Turns a sequence's offset into a distance, and moves that to the front of the recent ones. */
function distanceOf(offset: u32, literals: u32): u32 {
  const latest = load<u32>(RECENT);
  const second = load<u32>(RECENT, 4);
  const third = load<u32>(RECENT, 8);
  // Without branches, since the choice is hard to predict. After no literals, the latest distance is not offered.
  const rank = offset - <u32>(literals !== 0);
  const named = select<u32>(latest - 1, load<u32>(RECENT + 4 * (rank & 3)), rank === 3);
  const distance = select<u32>(offset - 3, named, offset > 3);
  store<u32>(RECENT, distance);
  store<u32>(RECENT, select<u32>(second, latest, rank === 0), 4);
  store<u32>(RECENT, select<u32>(third, second, rank <= 1), 8);
  return distance;
}

function runSequences(origin: usize, position: i32, count: u32, base: usize, out: usize, limit: usize): usize {
  let literalState = firstState(LITERAL_STATES, origin, (position -= load<i32>(LITERAL_STATES)));
  let offsetState = firstState(OFFSET_STATES, origin, (position -= load<i32>(OFFSET_STATES)));
  let matchState = firstState(MATCH_STATES, origin, (position -= load<i32>(MATCH_STATES)));
  let literal = literalsStart;
  while (true) {
    const offsetWidth = <u32>load<u8>(offsetState, VALUE_BITS);
    position -= offsetWidth;
    const offset = load<u32>(offsetState, VALUE) + inline.always(bitsAt(origin, position, offsetWidth));
    let literals = load<u32>(literalState, VALUE);
    let length = load<u32>(matchState, VALUE);
    const literalWidth = <u32>load<u8>(literalState, VALUE_BITS);
    const matchWidth = <u32>load<u8>(matchState, VALUE_BITS);
    if (literalWidth + matchWidth !== 0) {
      length += inline.always(bitsAt(origin, (position -= matchWidth), matchWidth));
      literals += inline.always(bitsAt(origin, (position -= literalWidth), literalWidth));
    }
    const distance = inline.always(distanceOf(offset, literals));

    if (<usize>literals > literalsEnd - literal) return 0;
    if (<usize>(literals + length) > limit - out) return 0;
    inline.always(copy(out, literal, literals));
    literal += literals;
    out += literals;
    if (<usize>(distance - 1) >= out - base) return 0;
    inline.always(repeat(out, distance, length));
    out += length;
    if (--count === 0) return position === 0 ? finishBlock(literal, out, limit) : 0;

    const offsetBits = <u32>load<u8>(offsetState, NEXT_BITS);
    const matchBits = <u32>load<u8>(matchState, NEXT_BITS);
    const literalBits = <u32>load<u8>(literalState, NEXT_BITS);
    let bits = inline.always(bitsFrom(origin, (position -= offsetBits + matchBits + literalBits)));
    offsetState = inline.always(nextState(OFFSET_STATES, offsetState, lowBits(bits, offsetBits)));
    matchState = inline.always(nextState(MATCH_STATES, matchState, lowBits((bits >>= offsetBits), matchBits)));
    literalState = inline.always(nextState(LITERAL_STATES, literalState, lowBits(bits >> matchBits, literalBits)));
  }
}
