// Decodes the pages of a flat column of numbers or text straight into typed arrays.
import type { SchemaElement } from 'hyparquet';
import { Scratch } from '../../numeric/scratch.js';
import type { BlockCodec } from '../bytes/block-codecs.js';
import type { Cells, Numbers } from '../columnar/columnar-file.js';
import { Interner } from '../columnar/interner.js';
import { isAllPresent, readHybrid, readIndexed } from './hybrid.js';
import type { Page } from './pages.js';

type NumbersKind = (new (buffer: ArrayBufferLike, offset: number, length: number) => Numbers) & {
  BYTES_PER_ELEMENT: number;
};

const ENCODINGS = ['PLAIN', 'PLAIN_DICTIONARY', 'RLE_DICTIONARY'];

/** The array that holds a column's values as they are stored; undefined if they need converting. */
function kindOf({ type, converted_type, logical_type: logical }: SchemaElement): NumbersKind | 'text' | undefined {
  const converted = converted_type ?? '';
  if (type === 'BYTE_ARRAY')
    return /^(|UTF8)$/.test(converted) && (!logical || logical.type === 'STRING') ? 'text' : undefined;
  if (!/^(U?INT_\d+)?$/.test(converted) || (logical && logical.type !== 'INTEGER')) return undefined;
  const isUnsigned = converted.startsWith('U') || logical?.isSigned === false;
  if (type === 'INT32') return isUnsigned ? Uint32Array : Int32Array;
  if (type === 'INT64') return isUnsigned ? BigUint64Array : BigInt64Array;
  return type === 'DOUBLE' ? Float64Array : type === 'FLOAT' ? Float32Array : undefined;
}

/** The memory for each step in decoding one column. */
export class ColumnMemory {
  readonly chunk = new Scratch();
  readonly page = new Scratch();
  readonly values = new Scratch();
}

/** The cells page by page, or undefined if the column's type or encoding is not one of the usual ones. */
export function flatCells(
  element: SchemaElement,
  pages: readonly Page[],
  codec: BlockCodec,
  memory: ColumnMemory,
): Iterable<Cells> | undefined {
  const kind = element.repetition_type === 'REPEATED' ? undefined : kindOf(element);
  const isOptional = element.repetition_type === 'OPTIONAL';
  const isUsual = ({ encoding, levelEncoding = 'RLE' }: Page): boolean =>
    ENCODINGS.includes(encoding) && (!isOptional || levelEncoding === 'RLE');
  if (!kind || !pages.every(isUsual)) return undefined;
  const contents = contentsOf(pages, isOptional, codec, memory);
  return kind === 'text' ? textCells(contents, memory.values) : numberCells(contents, kind, memory.values);
}

interface Content {
  page: Page;
  /** The values that are not null. The bytes before them in their buffer may be overwritten. */
  bytes: Uint8Array;
  present: number;
  valid?: Uint8Array;
  /** Whether they are places in the dictionary. */
  isIndexed: boolean;
}

function* contentsOf(
  pages: readonly Page[],
  isOptional: boolean,
  codec: BlockCodec,
  memory: ColumnMemory,
): Generator<Content> {
  for (const page of pages) {
    const { packed, unpackedSize, count, isDictionary } = page;
    const skipped = page.levels?.bytes ?? 0;
    const rest = packed.subarray(skipped);
    let bytes =
      page.levels?.isCompressed === false
        ? new Uint8Array(rest)
        : codec(rest, unpackedSize - skipped, isDictionary ? undefined : memory.page);
    let levels: Uint8Array | undefined;
    if (isOptional && page.levels) levels = packed.subarray(0, skipped);
    else if (isOptional && !isDictionary) {
      const end = 4 + viewOf(bytes).getUint32(0, true);
      [levels, bytes] = [bytes.subarray(4, end), bytes.subarray(end)];
    }
    const valid = levels && !isAllPresent(levels, count) ? validityOf(levels, count) : undefined;
    const present = valid ? countOnes(valid) : count;
    const isIndexed = !isDictionary && page.encoding !== 'PLAIN';
    yield { page, bytes, present, valid: present === count ? undefined : valid, isIndexed };
  }
}

const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

function validityOf(levels: Uint8Array, count: number): Uint8Array {
  const valid = new Uint8Array(count);
  readHybrid(levels, 1, valid);
  return valid;
}

function countOnes(valid: Uint8Array): number {
  let count = 0;
  for (let i = 0; i < valid.length; i++) count += valid[i] === 0 ? 0 : 1;
  return count;
}

function* numberCells(contents: Iterable<Content>, Kind: NumbersKind, scratch: Scratch): Generator<Cells> {
  const words = Kind.BYTES_PER_ELEMENT / 4;
  let dictionary: Uint32Array = new Uint32Array(0);
  for (const { page, bytes, present, valid, isIndexed } of contents) {
    let values = isIndexed
      ? readIndexed(bytes, present, dictionary, words, scratch)
      : plainWords(bytes, present * words);
    if (page.isDictionary) dictionary = values;
    else {
      if (valid) values = spread(values, valid, words);
      yield {
        kind: 'numbers',
        length: page.count,
        values: new Kind(values.buffer, values.byteOffset, page.count),
        valid,
      };
    }
  }
}

/** The bytes as words. They are moved down to a multiple of 8 if the levels before them left them off one. */
function plainWords(bytes: Uint8Array, count: number): Uint32Array {
  if (4 * count > bytes.length) throw new RangeError('a page ends early');
  const shift = bytes.byteOffset % 8;
  if (shift > 0) new Uint8Array(bytes.buffer, bytes.byteOffset - shift, bytes.length + shift).copyWithin(0, shift);
  return new Uint32Array(bytes.buffer, bytes.byteOffset - shift, count);
}

/** Makes a place, holding 0, for each null. */
function spread(values: Uint32Array, valid: Uint8Array, words: number): Uint32Array {
  const all = new Uint32Array(words * valid.length);
  for (let row = 0, next = 0; row < valid.length; row++) {
    if (valid[row] !== 0) for (let word = 0; word < words; word++) all[words * row + word] = values[next++];
  }
  return all;
}

function* textCells(contents: Iterable<Content>, scratch: Scratch): Generator<Cells> {
  const interner = new Interner();
  let dictionary: Uint32Array = new Uint32Array(0);
  for (const { page, bytes, present, valid, isIndexed } of contents) {
    const codes = isIndexed
      ? readIndexed(bytes, present, dictionary, 1, scratch)
      : plainTexts(bytes, present, interner);
    if (page.isDictionary) dictionary = codes;
    else
      yield {
        kind: 'coded',
        length: page.count,
        codes: valid ? spread(codes, valid, 1) : codes,
        dictionary: interner.dictionary,
      };
  }
}

function plainTexts(bytes: Uint8Array, count: number, interner: Interner): Uint32Array {
  const view = viewOf(bytes);
  const codes = new Uint32Array(count);
  for (let i = 0, end = 0; i < count; i++) {
    const start = end + 4;
    end = start + view.getUint32(end, true);
    codes[i] = interner.codeIn(bytes, view, start, end);
  }
  return codes;
}
