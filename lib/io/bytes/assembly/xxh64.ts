// With the seed 0, as the xxHash specification defines it. Its input comes in parts.
/* eslint-disable no-loss-of-precision -- These literals are 64-bit integers. */
const PRIME1: u64 = 0x9e3779b185ebca87;
const PRIME2: u64 = 0xc2b2ae3d27d4eb4f;
const PRIME3: u64 = 0x165667b19e3779f9;
const PRIME4: u64 = 0x85ebca77c2b2ae63;
const PRIME5: u64 = 0x27d4eb2f165667c5;

const SUMS = memory.data(32, 8);
let hashedBytes: u64 = 0;

function round(sum: u64, word: u64): u64 {
  return rotl<u64>(sum + word * PRIME2, 31) * PRIME1;
}

export function startXxh64(): void {
  store<u64>(SUMS, PRIME1 + PRIME2);
  store<u64>(SUMS, PRIME2, 8);
  store<u64>(SUMS, 0, 16);
  store<u64>(SUMS, 0 - PRIME1, 24);
  hashedBytes = 0;
}

/** Takes in whole stripes of 32 bytes. @returns How many bytes are left over for the next call. */
export function addToXxh64(start: usize, end: usize): usize {
  let a = load<u64>(SUMS);
  let b = load<u64>(SUMS, 8);
  let c = load<u64>(SUMS, 16);
  let d = load<u64>(SUMS, 24);
  let at = start;
  for (; end - at >= 32; at += 32) {
    a = inline.always(round(a, load<u64>(at)));
    b = inline.always(round(b, load<u64>(at, 8)));
    c = inline.always(round(c, load<u64>(at, 16)));
    d = inline.always(round(d, load<u64>(at, 24)));
  }
  store<u64>(SUMS, a);
  store<u64>(SUMS, b, 8);
  store<u64>(SUMS, c, 16);
  store<u64>(SUMS, d, 24);
  hashedBytes += at - start;
  return end - at;
}

function mergedSums(): u64 {
  let hash = rotl<u64>(load<u64>(SUMS), 1) + rotl<u64>(load<u64>(SUMS, 8), 7);
  hash += rotl<u64>(load<u64>(SUMS, 16), 12) + rotl<u64>(load<u64>(SUMS, 24), 18);
  for (let sum = SUMS; sum < SUMS + 32; sum += 8) hash = (hash ^ round(0, load<u64>(sum))) * PRIME1 + PRIME4;
  return hash;
}

/** Takes in the bytes that were left over. @returns The low half of the hash. */
export function finishXxh64(at: usize, end: usize): u32 {
  let hash = (hashedBytes > 0 ? mergedSums() : PRIME5) + hashedBytes + (end - at);
  for (; end - at >= 8; at += 8) hash = rotl<u64>(hash ^ round(0, load<u64>(at)), 27) * PRIME1 + PRIME4;
  for (; end - at >= 4; at += 4) hash = rotl<u64>(hash ^ (<u64>load<u32>(at) * PRIME1), 23) * PRIME2 + PRIME3;
  for (; at < end; at++) hash = rotl<u64>(hash ^ (<u64>load<u8>(at) * PRIME5), 11) * PRIME1;
  hash = (hash ^ (hash >>> 33)) * PRIME2;
  hash = (hash ^ (hash >>> 29)) * PRIME3;
  return <u32>(hash ^ (hash >>> 32));
}
