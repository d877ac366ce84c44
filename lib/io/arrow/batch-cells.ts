// One column of an Arrow batch as cells, without a JavaScript value for each where its buffers will do.
import type { Batch } from '@uwdata/flechette';
import type { Scratch } from '../../numeric/scratch.js';
import { copyNumbers, isWide } from '../loops/columns.js';
import type { Cells, Numbers } from '../columnar/columnar-file.js';
import { Interner } from '../columnar/interner.js';
import { Type } from './flechette.js';

const COUNTS: number[] = [Type.Int, Type.Date, Type.Time, Type.Timestamp, Type.Duration];
/** A view holds a text of up to this many bytes itself. */
const INLINE_BYTES = 12;
const VIEW_HASH_BITS = 12;

export function* cellsOfBatch(batch: Batch<unknown>, rows: number, scratch: Scratch): Generator<Cells> {
  const { type, length } = batch;
  if (length !== rows) throw new RangeError('a column does not have the rows of its batch');
  const valid = type.typeId === Type.Null ? undefined : validityOf(batch);
  if (COUNTS.includes(type.typeId) || (type.typeId === Type.Float && type.precision > 0)) {
    yield { kind: 'numbers', length, values: numbersOf(batch.values, length), valid };
  } else if (type.typeId === Type.Utf8 || type.typeId === Type.LargeUtf8)
    yield texts(batch, scratch.words(length), valid);
  else if (type.typeId === Type.Utf8View) yield views(batch, scratch.words(length), valid);
  else if (type.typeId === Type.Dictionary) yield coded(batch, valid);
  else {
    checkLists(batch);
    yield { kind: 'any', length, values: Array.from({ length }, (_, row) => plain(batch.at(row))) };
  }
}

/** The decoder makes each list as long as its offsets say. */
function checkLists({ type, length, offsets, sizes, children = [] }: Batch<unknown>): void {
  children.forEach(checkLists);
  if (children.length !== 1 || type.typeId === Type.Struct || type.typeId === Type.Union) return;
  const isInside = (end: number): boolean => end >= 0 && end <= children[0].length;
  const ends =
    type.typeId === Type.FixedSizeList
      ? [length * type.stride]
      : Array.from(offsets as Int32Array, (start, i) => Number(start) + Number(sizes?.[i] ?? 0));
  if (!ends.every(isInside)) throw new RangeError('a list lies outside its column');
}

const plain = (cell: unknown): unknown => (ArrayBuffer.isView(cell) ? Array.from(cell as Uint8Array) : cell);

function validityOf({ nullCount, validity, length }: Batch<unknown>): Uint8Array | undefined {
  if (nullCount === 0) return undefined;
  if (8 * validity.length < length) throw new RangeError('a column ends early');
  return new Uint8Array(length).map((_, row) => (validity[row >> 3] >> (row & 7)) & 1);
}

function numbersOf(values: Batch<unknown>['values'], length: number): Numbers {
  if (values.length < length) throw new RangeError('a column ends early');
  return values.BYTES_PER_ELEMENT < 4 ? new Int32Array(values as Int16Array) : (values as Numbers);
}

function positionsOf(values: Batch<unknown>['values'], length: number): Uint32Array {
  const numbers = numbersOf(values, length);
  if (!isWide(numbers)) return new Uint32Array(numbers.subarray(0, length));
  const positions = new Float64Array(length);
  copyNumbers(numbers, 0, positions);
  return new Uint32Array(positions);
}

function texts({ values, offsets, length }: Batch<unknown>, codes: Uint32Array, valid?: Uint8Array): Cells {
  const interner = new Interner();
  const starts = offsets instanceof Int32Array && offsets.length > length ? offsets : positionsOf(offsets, length + 1);
  const bytes = values as Uint8Array;
  const words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let row = 0; row < length; row++) {
    codes[row] = valid && valid[row] === 0 ? 0 : interner.codeIn(bytes, words, starts[row], starts[row + 1]);
  }
  return { kind: 'coded', length, codes, dictionary: interner.dictionary };
}

function views(batch: Batch<unknown>, codes: Uint32Array, valid?: Uint8Array): Cells {
  const { length, values, data } = batch as Batch<unknown> & { values: Uint8Array; data: Uint8Array[] };
  if (values.length < 16 * length) throw new RangeError('a column ends early');
  const interner = new Interner();
  const words = new Int32Array(values.buffer, values.byteOffset, 4 * length);
  // Equal views are equal texts, so each is compared with the last one that had its hash.
  const lastRows = new Int32Array(2 ** VIEW_HASH_BITS).fill(-1);
  for (let row = 0; row < length; row++) {
    const at = 4 * row;
    const size = words[at];
    const slot = Math.imul(words[at + 1] ^ (words[at + 2] << 3) ^ size, 0x9e3779b1) >>> (32 - VIEW_HASH_BITS);
    const last = 4 * lastRows[slot];
    if (valid && valid[row] === 0) codes[row] = 0;
    else if (
      last >= 0 &&
      words[last] === size &&
      words[last + 1] === words[at + 1] &&
      words[last + 2] === words[at + 2] &&
      words[last + 3] === words[at + 3]
    ) {
      codes[row] = codes[last >> 2];
    } else {
      const start = size <= INLINE_BYTES ? 4 * at + 4 : words[at + 3];
      codes[row] = interner.codeOf(size <= INLINE_BYTES ? values : data[words[at + 2]], start, start + size);
      lastRows[slot] = row;
    }
  }
  return { kind: 'coded', length, codes, dictionary: interner.dictionary };
}

function coded(batch: Batch<unknown>, valid?: Uint8Array): Cells {
  const { length, values, cache } = batch as Batch<unknown> & { cache: ArrayLike<unknown> };
  const codes = positionsOf(values, length);
  const size = cache.length;
  for (let row = 0; row < length; row++) {
    if (valid?.[row] === 0) codes[row] = size;
    else if (codes[row] >= size) throw new RangeError('a value is not in its dictionary');
  }
  return { kind: 'coded', length, codes, dictionary: [...Array.from(cache), null] };
}
