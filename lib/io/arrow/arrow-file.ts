// An Arrow file (Feather 2) or stream, decoded by flechette one batch at a time.
import type { Table } from '@uwdata/flechette';
import { Scratch } from '../../numeric/scratch.js';
import { blockCodec, type BlockCodec } from '../bytes/block-codecs.js';
import type { Seekable } from '../bytes/streams.js';
import { checkLimits, Damage, maxUnpacked, type ColumnarFile, type RowGroup } from '../columnar/columnar-file.js';
import { declaredIn } from '../columnar/declared.js';
import type { FileErrors } from '../file-errors.js';
import { cellsOfBatch } from './batch-cells.js';
import { CompressionType, getCompressionCodec, setCompressionCodec, tableFromIPC } from './flechette.js';
import { layoutOf, type Layout, type Message } from './messages.js';
import { columnsOf, timeZoneOf } from './schema.js';

const NOT_CLOSED = {
  code: 'MAY_BE_CUT_OFF',
  message: 'the Arrow stream lacks its end mark, so later rows may be missing. Check that its writer finished.',
};

/** @param timeName The column that the user named as the time. */
export function openArrow(bytes: Seekable, errors: FileErrors, timeName?: string): Promise<ColumnarFile> {
  const damage = new Damage('Arrow', errors);
  return damage.guard(async () => {
    const layout = await layoutOf(bytes, maxUnpacked(bytes.size, errors) / 8);
    const { schema } = tableFromIPC([layout.schema]);
    const columns = columnsOf(schema, timeName);
    const decoder = new BatchDecoder(bytes, layout, errors);
    const codes = columns.map(() => new Scratch());
    const groups = layout.batches.map(({ rows }, batch): RowGroup => ({
      rows,
      columns,
      read: (column) =>
        damage.guardPieces(async () =>
          cellsOfBatch((await decoder.decode(batch)).children[column].data[0], rows, codes[column]),
        ),
    }));
    const declared = declaredIn(errors.where, (key) => schema.metadata?.get(key), timeZoneOf(schema, timeName));
    const file = { columns, groups, declared, doubts: layout.isClosed ? [] : [NOT_CLOSED] };
    checkLimits(file, bytes.size, errors);
    return file;
  });
}

const CODECS = [CompressionType.LZ4_FRAME, CompressionType.ZSTD];

class BatchDecoder {
  private readonly dictionaries: Uint8Array[] = [];
  private last?: { batch: number; table: Table };
  private readonly message = new Scratch();
  /** For each buffer of a batch, in their order. */
  private readonly buffers: Scratch[] = [];

  constructor(
    private readonly bytes: Seekable,
    private readonly layout: Layout,
    private readonly errors: FileErrors,
  ) {}

  async decode(batch: number): Promise<Table> {
    if (this.last?.batch === batch) return this.last.table;
    this.last = undefined;
    const { layout, dictionaries } = this;
    const { dictionaryCount } = layout.batches[batch];
    while (dictionaries.length < dictionaryCount)
      dictionaries.push(await this.read(layout.dictionaries[dictionaries.length]));
    const messages = [
      layout.schema,
      ...dictionaries.slice(0, dictionaryCount),
      await this.read(layout.batches[batch], this.message),
    ];
    const table = this.tableOf(messages, (await blockCodec('LZ4_FRAME'))!, (await blockCodec('ZSTD'))!);
    this.last = { batch, table };
    return table;
  }

  /** Typed arrays are views of the message, so it has to start at a multiple of 8. */
  private async read({ start, end }: Message, scratch?: Scratch): Promise<Uint8Array> {
    const bytes = await this.bytes.read(start, end - start, scratch);
    return bytes.byteOffset % 8 === 0 ? bytes : new Uint8Array(bytes);
  }

  private tableOf(messages: Uint8Array[], lz4: BlockCodec, zstd: BlockCodec): Table {
    let allowed = maxUnpacked(this.bytes.size, this.errors);
    let unpacked = 0;
    const use = (type: 0 | 1, codec: BlockCodec): void =>
      setCompressionCodec(type, {
        decode: (packed, length) => {
          if (!(length >= 0 && (allowed -= length) >= 0)) throw this.errors.limit('maxExpansion');
          return codec(packed, length, (this.buffers[unpacked++] ??= new Scratch()));
        },
        encode: (bytes) => bytes,
      });
    const before = CODECS.map((type) => getCompressionCodec(type)!);
    use(CompressionType.LZ4_FRAME, lz4);
    use(CompressionType.ZSTD, zstd);
    try {
      return tableFromIPC(messages, { useBigInt: true, useBigIntTimestamp: true });
    } finally {
      // The setting is global, and arquero or the user's program may rely on it.
      CODECS.forEach((type, i) => setCompressionCodec(type, before[i]));
    }
  }
}
