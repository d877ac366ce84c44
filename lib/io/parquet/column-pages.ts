// One column of one row group, encoded as the pages of a Parquet file.
import type { Statistics } from 'hyparquet';
import { spanOf } from '../loops/columns.js';
import type { CodedCells, WrittenColumn } from '../written-table.js';
import { packBits, varint, writeHybrid } from './hybrid.js';

export interface EncodedColumn {
  dictionary?: { count: number; bytes: Uint8Array };
  /** The content of its one data page. */
  bytes: Uint8Array;
  encoding: 'PLAIN' | 'RLE_DICTIONARY';
  statistics?: Statistics;
}

const HALF = 2 ** 32;
const HASH_BITS = 16;
/** A dictionary pays only if values repeat, and its table must stay half empty. */
const MAX_DISTINCT = { share: 0.25, count: 2 ** (HASH_BITS - 1) };

const bytesOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array =>
  new Uint8Array(buffer, byteOffset, byteLength);

export function encodeColumn(kind: WrittenColumn['kind'], cells: Float64Array | CodedCells): EncodedColumn {
  if (cells instanceof Float64Array) return kind === 'instant' ? encodeInstants(cells) : encodeNumbers(cells);
  const { levels, present, used } = withoutNulls(cells);
  const nulls = { null_count: BigInt(cells.codes.length - present.length) };
  if (kind === 'boolean') {
    const flags = present.map((code) => Number(used[code]));
    return { bytes: Buffer.concat([...levels, packBits(flags, 1)]), encoding: 'PLAIN', statistics: nulls };
  }
  if (used.length === 0) return { bytes: Buffer.concat(levels), encoding: 'PLAIN', statistics: nulls };
  const texts = used.map((text) => Buffer.from(text as string));
  const [least, greatest] = [-1, 1].map((sign) =>
    texts.reduce((best, text) => (text.compare(best) === sign ? text : best)),
  );
  return {
    dictionary: { count: texts.length, bytes: Buffer.concat(texts.flatMap((text) => [lengthOf(text.length), text])) },
    bytes: Buffer.concat([...levels, ...indexBytes(present, texts.length)]),
    encoding: 'RLE_DICTIONARY',
    statistics: { ...nulls, min_value: least.toString(), max_value: greatest.toString() },
  };
}

const lengthOf = (count: number): Uint8Array => bytesOf(Uint32Array.of(count));

function indexBytes(indexes: Uint32Array, size: number): Uint8Array[] {
  const width = Math.max(1, 32 - Math.clz32(size - 1));
  return [
    Uint8Array.of(width),
    ...(size === 1 ? [Uint8Array.of(...varint(2 * indexes.length), 0)] : writeHybrid(indexes, width)),
  ];
}

function encodeInstants(instants: Float64Array): EncodedColumn {
  const halves = new Int32Array(2 * instants.length);
  for (let i = 0; i < instants.length; i++) {
    const high = Math.floor(instants[i] / HALF);
    halves[2 * i] = instants[i] - high * HALF;
    halves[2 * i + 1] = high;
  }
  const [least, greatest] = spanOf(instants).map((instant) => BigInt(Math.floor(instant)));
  return {
    bytes: bytesOf(halves),
    encoding: 'PLAIN',
    statistics: { null_count: 0n, min_value: least, max_value: greatest },
  };
}

/** Values are compared by their bits, so that 0 and -0 stay apart and NaN equals itself. */
function encodeNumbers(values: Float64Array): EncodedColumn {
  const words = new Int32Array(values.buffer, values.byteOffset, 2 * values.length);
  const capacity = Math.min(MAX_DISTINCT.count, Math.floor(MAX_DISTINCT.share * values.length));
  const distinct = new Int32Array(2 * capacity);
  const bits = Math.min(HASH_BITS, 33 - Math.clz32(capacity));
  const slots = new Uint16Array(2 ** bits);
  const indexes = new Uint32Array(values.length);
  let count = 0;
  for (let i = 0; i < values.length; i++) {
    const low = words[2 * i];
    const high = words[2 * i + 1];
    let slot = Math.imul(Math.imul(low, 0x85ebca6b) ^ high ^ (high >>> 13), 0x9e3779b1) >>> (32 - bits);
    let entry;
    while ((entry = slots[slot]) !== 0 && (distinct[2 * entry - 2] !== low || distinct[2 * entry - 1] !== high)) {
      slot = (slot + 1) & (slots.length - 1);
    }
    if (entry === 0) {
      if (count === capacity) return { bytes: bytesOf(values), encoding: 'PLAIN' };
      distinct[2 * count] = low;
      distinct[2 * count + 1] = high;
      entry = slots[slot] = ++count;
    }
    indexes[i] = entry - 1;
  }
  const dictionary = { count, bytes: bytesOf(distinct.subarray(0, 2 * count)) };
  return { dictionary, bytes: Buffer.concat(indexBytes(indexes, count)), encoding: 'RLE_DICTIONARY' };
}

/** The levels that tell the nulls, and for each other cell its place among the labels that are used. */
function withoutNulls({ codes, labels }: CodedCells): { levels: Uint8Array[]; present: Uint32Array; used: unknown[] } {
  const NULL = -1;
  const places = new Int32Array(labels.length);
  const used = new Map<unknown, number>();
  const present = new Uint32Array(codes.length);
  let count = 0;
  for (let row = 0; row < codes.length; row++) {
    const code = codes[row];
    if (places[code] === 0) {
      const label = labels[code];
      if (label !== null && !used.has(label)) used.set(label, used.size + 1);
      places[code] = used.get(label) ?? NULL;
    }
    if (places[code] !== NULL) present[count++] = places[code] - 1;
  }
  const runs =
    count === codes.length
      ? [Uint8Array.of(...varint(2 * count), 1)]
      : writeHybrid(
          Uint32Array.from(codes, (code) => Number(places[code] !== NULL)),
          1,
        );
  const length = runs.reduce((sum, run) => sum + run.length, 0);
  return { levels: [lengthOf(length), ...runs], present: present.subarray(0, count), used: [...used.keys()] };
}
