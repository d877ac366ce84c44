// A Parquet file. Flat columns of the usual types are decoded here, and any other by hyparquet.
import { parquetMetadata, parquetRead, parquetSchema } from 'hyparquet';
import type { ColumnMetaData, FileMetaData, RowGroup as StoredGroup, SchemaElement, SchemaTree } from 'hyparquet';
import type { Scratch } from '../../numeric/scratch.js';
import { blockCodec, type BlockCodec } from '../bytes/block-codecs.js';
import type { Seekable } from '../bytes/streams.js';
import { checkLimits, Damage, maxUnpacked } from '../columnar/columnar-file.js';
import type { Cells, Column, ColumnarFile, RowGroup } from '../columnar/columnar-file.js';
import { declaredIn } from '../columnar/declared.js';
import type { FileErrors } from '../file-errors.js';
import { ColumnMemory, flatCells } from './flat-column.js';
import { checkFooter } from './footer-checksum.js';
import { pagesOf, type Page } from './pages.js';
import { timeTypeOf } from './time-types.js';

const keepCount = <Count>(count: Count): Count => count;

/** Times stay counts: Dates are slow, and lose the microseconds. */
const RAW_TIMES = {
  dateFromDays: keepCount,
  timestampFromMilliseconds: keepCount,
  timestampFromMicroseconds: keepCount,
  timestampFromNanoseconds: keepCount,
};

const holdsNumbers = ({ type = 'BYTE_ARRAY', converted_type }: SchemaElement): boolean =>
  /^(INT|FLOAT|DOUBLE)/.test(type) || converted_type === 'DECIMAL';

/** A list has two levels below its name. */
function isNested({ element, children }: SchemaTree, depth = 0): boolean {
  if (children.length === 0) return false;
  const isList =
    depth === 1 || (depth === 0 && element.converted_type === 'LIST') || element.logical_type?.type === 'LIST';
  return !isList || depth > 1 || children.length > 1 || isNested(children[0], depth + 1);
}

/**
 * @param timeName The column that the user named as the time.
 * @param memories By column; files that are read one after another can share them.
 */
export async function openParquet(
  bytes: Seekable,
  errors: FileErrors,
  timeName?: string,
  memories: ColumnMemory[] = [],
): Promise<ColumnarFile> {
  const end = await bytes.read(Math.max(4, bytes.size - 8), 8);
  if (end.toString('latin1', 4) !== 'PAR1') {
    throw errors.error('BAD_FILE', 'the Parquet file is cut off. Download or copy it again.');
  }
  const damage = new Damage('Parquet', errors);
  return damage.guard(async () => {
    const footer = await readRange(bytes, bytes.size - 8 - end.readUInt32LE(), bytes.size);
    checkFooter(footer.subarray(0, -8));
    const metadata = parquetMetadata(new Uint8Array(footer).buffer, { parsers: RAW_TIMES });
    const stored = (key: string): string | undefined =>
      metadata.key_value_metadata?.find((entry) => entry.key === key)?.value;
    const arrow =
      stored('ARROW:schema') && (await import('../arrow/schema.js')).embeddedSchema(stored('ARROW:schema')!, timeName);
    const columns = parquetSchema(metadata).children.map((tree): Column => {
      const { element } = tree;
      const duration = element.type === 'INT64' && arrow ? arrow.durations.get(element.name) : undefined;
      return {
        name: element.name,
        time: timeTypeOf(element) ?? duration,
        isNumeric: holdsNumbers(element),
        isNested: isNested(tree),
      };
    });
    const reader = new GroupReader(bytes, metadata, columns, errors, damage, memories);
    const groups = metadata.row_groups.map((group) => reader.groupOf(group));
    if (groups.reduce((sum, { rows }) => sum + rows, 0) !== Number(metadata.num_rows))
      throw new RangeError('its counts of rows disagree');
    const file = { columns, groups, declared: declaredIn(errors.where, stored, arrow ? arrow.timeZone : undefined) };
    checkLimits(file, bytes.size, errors);
    return file;
  });
}

async function readRange(bytes: Seekable, start: number, end: number, scratch?: Scratch): Promise<Buffer> {
  if (!(start >= 0 && start <= end && end <= bytes.size)) throw new RangeError('it points outside itself');
  return bytes.read(start, end - start, scratch);
}

interface Chunk {
  start: number;
  bytes: Buffer;
  pages: Page[];
  codec: BlockCodec;
}

class GroupReader {
  private readonly trees: SchemaTree[];

  constructor(
    private readonly bytes: Seekable,
    private readonly metadata: FileMetaData,
    private readonly columns: readonly Column[],
    private readonly errors: FileErrors,
    private readonly damage: Damage,
    private readonly memories: ColumnMemory[],
  ) {
    const timeNames = columns.filter(({ time }) => time).map(({ name }) => name);
    metadata.schema = metadata.schema.map((element): SchemaElement =>
      timeNames.includes(element.name) ? { ...element, logical_type: undefined, converted_type: undefined } : element,
    );
    this.trees = parquetSchema(metadata).children;
  }

  groupOf(group: StoredGroup): RowGroup {
    if (!(group.num_rows >= 0)) throw new RangeError('a row group has no size');
    const chunksOf = (column: number): ColumnMetaData[] =>
      group.columns.flatMap(({ meta_data: chunk }) =>
        chunk?.path_in_schema[0] === this.columns[column].name ? [chunk] : [],
      );
    return {
      rows: Number(group.num_rows),
      columns: this.columns,
      read: (column, needed) => this.damage.guardPieces(() => this.read(group, column, chunksOf(column), needed)),
      bounds: (column) => {
        const { element, children } = this.trees[column];
        const { min_value: least, max_value: greatest } = chunksOf(column)[0]?.statistics ?? {};
        const isOrdered = children.length === 0 && element.type !== 'INT96';
        return isOrdered && least !== undefined && greatest !== undefined ? [least, greatest] : undefined;
      },
    };
  }

  private async read(
    group: StoredGroup,
    column: number,
    stored: ColumnMetaData[],
    needed = Infinity,
  ): Promise<Iterable<Cells>> {
    const { element, children } = this.trees[column];
    const rows = Number(group.num_rows);
    const lack = new RangeError(`the column ${element.name} does not have the rows of its group`);
    const chunks: Chunk[] = [];
    const memory = (this.memories[column] ??= new ColumnMemory());
    for (const each of stored) chunks.push(await this.readChunk(each, stored.length === 1 ? memory.chunk : undefined));
    if (chunks.length === 0) throw lack;
    const [{ pages, codec }] = chunks;
    const flat = children.length === 0 ? flatCells(element, pages, codec, memory) : undefined;
    if (flat) {
      if (pages.reduce((sum, page) => sum + (page.isDictionary ? 0 : page.count), 0) !== rows) throw lack;
      return flat;
    }
    const pieces: Cells[] = [];
    const rowEnd = Math.min(needed, rows);
    await parquetRead({
      file: { byteLength: this.bytes.size, slice: (start, end = this.bytes.size) => sliceOf(chunks, start, end) },
      metadata: { ...this.metadata, row_groups: [group], num_rows: group.num_rows },
      columns: [element.name],
      rowEnd,
      compressors: Object.fromEntries(stored.map((each, i) => [each.codec, chunks[i].codec])),
      parsers: RAW_TIMES,
      onChunk: ({ columnData: values }) => pieces.push({ kind: 'any', length: values.length, values }),
    });
    const count = pieces.reduce((sum, { length }) => sum + length, 0);
    if (count < rowEnd || count > rows) throw lack;
    return pieces;
  }

  private async readChunk(stored: ColumnMetaData, scratch?: Scratch): Promise<Chunk> {
    const codec = await blockCodec(stored.codec);
    if (!codec && !stored.codec) throw new RangeError('it names no compression');
    if (!codec)
      throw this.errors.error(
        'BAD_FILE',
        `it has the compression codec ${stored.codec}. Write it with snappy, gzip or zstd.`,
      );
    const start = Number(stored.dictionary_page_offset || stored.data_page_offset);
    const bytes = await readRange(this.bytes, start, start + Number(stored.total_compressed_size), scratch);
    return { start, bytes, codec, pages: pagesOf(bytes, maxUnpacked(this.bytes.size, this.errors)) };
  }
}

/** Some of the file's bytes for hyparquet, which is given only chunks that have been checked. */
function sliceOf(chunks: readonly Chunk[], start: number, end: number): ArrayBuffer {
  const slice = new Uint8Array(
    Math.max(0, Math.min(end, Math.max(...chunks.map((chunk) => chunk.start + chunk.bytes.length))) - start),
  );
  for (const chunk of chunks) {
    const [from, to] = [Math.max(start, chunk.start), Math.min(end, chunk.start + chunk.bytes.length)];
    if (from < to) slice.set(chunk.bytes.subarray(from - chunk.start, to - chunk.start), from - start);
  }
  return slice.buffer;
}
