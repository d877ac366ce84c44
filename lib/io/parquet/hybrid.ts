// Parquet's encoding of small integers: runs of one value, and groups of eight values packed into bits.
import type { Scratch } from '../../numeric/scratch.js';
import { endOf, Stage } from '../loops/stage.js';

/** The `count` values of `width` bits that `bytes` hold, on a stage that has so many bytes to spare. */
function staged(bytes: Uint8Array, width: number, count: number, spareBytes: number): [Stage, Uint32Array] {
  if (width > 32) throw new RangeError('a page has an impossible width');
  const stage = new Stage(bytes.length + 4 * count + spareBytes);
  const [packed, values] = [stage.copyOf(bytes), stage.reserve(Uint32Array, count)];
  if (!stage.kernels.readHybrid(packed.byteOffset, endOf(packed), width, values.byteOffset, endOf(values)))
    throw new RangeError('a page ends early');
  return [stage, values];
}

/** Fills `out` with the values of `width` bits that `bytes` hold. */
export function readHybrid(bytes: Uint8Array, width: number, out: Uint8Array | Uint32Array): void {
  out.set(staged(bytes, width, out.length, 0)[1]);
}

/** The entries, of one word or two, for a page of `count` places in a dictionary. Its first byte is their width. */
export function readIndexed(
  page: Uint8Array,
  count: number,
  dictionary: Uint32Array,
  words: number,
  scratch: Scratch,
): Uint32Array {
  const [stage, indexes] = staged(page.subarray(1), page[0], count, dictionary.byteLength + 4 * words * count);
  const [entries, values] = [stage.copyOf(dictionary), stage.reserve(Uint32Array, words * count)];
  const lookUp = words === 1 ? stage.kernels.lookUpWords : stage.kernels.lookUpPairs;
  if (!lookUp(indexes.byteOffset, endOf(indexes), entries.byteOffset, dictionary.length / words, values.byteOffset))
    throw new RangeError('a value is not in its dictionary');
  const out = scratch.words(values.length);
  out.set(values);
  return out;
}

/** Whether the levels are one run that says that all of `count` values are there. */
export function isAllPresent(levels: Uint8Array, count: number): boolean {
  const run = varint(2 * count);
  return run.every((byte, i) => levels[i] === byte) && levels[run.length] === 1;
}

export function varint(value: number): number[] {
  return value < 128 ? [value] : [128 + (value % 128), ...varint(Math.floor(value / 128))];
}

/** The values, of up to 24 bits each, with the first in the lowest bits. */
export function packBits(values: Uint32Array, width: number): Uint8Array {
  const bytes = new Uint8Array(Math.ceil(values.length / 8) * width);
  let at = 0;
  let held = 0;
  for (let i = 0, bits = 0; i < values.length; i++) {
    held |= values[i] << bits;
    for (bits += width; bits >= 8; bits -= 8, held >>>= 8) bytes[at++] = held;
  }
  if (at < bytes.length) bytes[at] = held;
  return bytes;
}

/** The values as one run of groups. */
export function writeHybrid(values: Uint32Array, width: number): Uint8Array[] {
  return [Uint8Array.from(varint(2 * Math.ceil(values.length / 8) + 1)), packBits(values, width)];
}
