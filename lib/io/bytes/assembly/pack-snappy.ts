import { copy } from './copies';

const HASH_BITS: u32 = 14;
/** By the hash of four bytes, the low half of the address at which they were last seen. */
const LAST_SEEN = memory.data(2 << HASH_BITS, 16);

function writeLiterals(out: usize, from: usize, length: usize): usize {
  if (length === 0) return out;
  const lengthBytes: usize = length <= 60 ? 0 : <usize>((39 - clz(<u32>length - 1)) >> 3);
  store<u8>(out, (lengthBytes === 0 ? length - 1 : lengthBytes + 59) << 2);
  store<u32>(out, length - 1, 1);
  out += lengthBytes + 1;
  inline.always(copy(out, from, length));
  return out + length;
}

function writeMatch(out: usize, distance: usize, length: usize): usize {
  if (length < 12 && distance < 2048) {
    store<u16>(out, ((length - 4) << 2) | ((distance >> 8) << 5) | (distance << 8) | 1);
    return out + 2;
  }
  for (; length > 0; out += 3) {
    const part = min<usize>(length, 64);
    length -= part;
    store<u32>(out, ((part - 1) << 2) | (distance << 8) | 2);
  }
  return out;
}

/** Where the bytes from `at` on stop repeating those so far before them. */
function matchEnd(at: usize, distance: usize, end: usize): usize {
  for (; at < end; at += 8) {
    const difference = load<u64>(at) ^ load<u64>(at - distance);
    if (difference !== 0) return min(end, at + <usize>(ctz(difference) >> 3));
  }
  return end;
}

/** Packs the bytes from `start` up to `end` as a snappy block at `out`, by greedy matches. @returns Its end. */
export function packSnappy(start: usize, end: usize, out: usize): usize {
  let size = end - start;
  for (; size >= 128; size >>= 7) store<u8>(out++, size | 128);
  store<u8>(out++, size);
  // So that the same bytes are always packed alike.
  for (let slot = LAST_SEEN; slot < LAST_SEEN + (2 << HASH_BITS); slot += 16) v128.store(slot, i16x8.splat(<i16>start));
  let literal = start;
  for (let at = start + 1; at + 4 <= end;) {
    const word = load<u32>(at);
    const slot = LAST_SEEN + (((word * 0x9e3779b1) >> (32 - HASH_BITS)) << 1);
    const distance = (at - <usize>load<u16>(slot)) & 0xffff;
    store<u16>(slot, at);
    if (load<u32>(at - distance) === word && distance !== 0) {
      const after = inline.always(matchEnd(at + 4, distance, end));
      out = inline.always(writeMatch(inline.always(writeLiterals(out, literal, at - literal)), distance, after - at));
      literal = at = after;
    } else {
      // The steps grow where nothing matches.
      at += 1 + min<usize>(31, (at - literal) >> 5);
    }
  }
  return writeLiterals(out, literal, end - literal);
}
