import { crc32 } from 'node:zlib';
import { Encodings, PageTypes } from 'hyparquet/src/constants.js';
import { ByteWriter } from 'hyparquet-writer/src/bytewriter.js';
import { writeMetadata } from 'hyparquet-writer/src/metadata.js';
import { serializeTCompactProtocol } from 'hyparquet-writer/src/thrift.js';
import { startProgress } from '../../core/progress.js';
import { packSnappy } from '../bytes/unpacking.js';
import { storeDeclared, STORED_KEY } from '../columnar/declared.js';
import type { WrittenColumn, WrittenTable } from '../written-table.js';
import { encodeColumn, type EncodedColumn } from './column-pages.js';
import { CREATED_BY, sealFooter } from './footer-checksum.js';
import { rowGroups } from './row-groups.js';

type Metadata = Parameters<typeof writeMetadata>[1];
type SchemaElement = Metadata['schema'][number];
type RowGroup = Metadata['row_groups'][number];
type ColumnMetaData = NonNullable<RowGroup['columns'][number]['meta_data']>;

const MAX_GROUP = { rows: 2 ** 17, cells: 2 ** 21 };
const MAGIC = Buffer.from('PAR1');

const ELEMENTS: Record<WrittenColumn['kind'], Omit<SchemaElement, 'name'>> = {
  instant: {
    type: 'INT64',
    repetition_type: 'REQUIRED',
    converted_type: 'TIMESTAMP_MICROS',
    logical_type: { type: 'TIMESTAMP', isAdjustedToUTC: true, unit: 'MICROS' },
  },
  number: { type: 'DOUBLE', repetition_type: 'REQUIRED' },
  boolean: { type: 'BOOLEAN', repetition_type: 'OPTIONAL' },
  text: { type: 'BYTE_ARRAY', repetition_type: 'OPTIONAL', converted_type: 'UTF8', logical_type: { type: 'STRING' } },
};

/** Pages as bytes, and where the next one starts in the file. */
class PageWriter {
  position = MAGIC.length;
  private unpackedPosition = 0;
  private pieces: Uint8Array[] = [];

  addColumn(
    { name, kind }: WrittenColumn,
    rows: number,
    { dictionary, bytes, encoding, statistics }: EncodedColumn,
  ): ColumnMetaData {
    const [start, unpackedStart] = [this.position, this.unpackedPosition];
    const [plain, runs] = [Encodings.indexOf('PLAIN'), Encodings.indexOf('RLE')];
    if (dictionary)
      this.addPage('DICTIONARY_PAGE', dictionary.bytes, { field_7: { field_1: dictionary.count, field_2: plain } });
    const dataStart = this.position;
    this.addPage('DATA_PAGE', bytes, {
      field_5: { field_1: rows, field_2: Encodings.indexOf(encoding), field_3: runs, field_4: runs },
    });
    return {
      type: ELEMENTS[kind].type!,
      encodings: dictionary ? ['PLAIN', 'RLE', encoding] : ['PLAIN', 'RLE'],
      path_in_schema: [name],
      codec: 'SNAPPY',
      num_values: BigInt(rows),
      total_uncompressed_size: BigInt(this.unpackedPosition - unpackedStart),
      total_compressed_size: BigInt(this.position - start),
      data_page_offset: BigInt(dataStart),
      dictionary_page_offset: dictionary && BigInt(start),
      statistics,
    };
  }

  /** The bytes since the last call. */
  drain(): Uint8Array {
    return Buffer.concat(this.pieces.splice(0));
  }

  /** The fields are numbered as in Parquet's PageHeader. */
  private addPage(type: (typeof PageTypes)[number], bytes: Uint8Array, ownHeader: object): void {
    const packed = packSnappy(bytes);
    const header = new ByteWriter(64);
    serializeTCompactProtocol(header, {
      field_1: PageTypes.indexOf(type),
      field_2: bytes.length,
      field_3: packed.length,
      field_4: crc32(packed) | 0,
      ...ownHeader,
    });
    this.pieces.push(header.getBytes(), packed);
    this.position += header.offset + packed.length;
    this.unpackedPosition += header.offset + bytes.length;
  }
}

/** A table as a Parquet file with snappy compression and checksums, one row group at a time. */
export function* parquetBytes({ columns, pieces, declared }: WrittenTable): Generator<Uint8Array> {
  const rowCount = pieces.reduce((sum, { length }) => sum + length, 0);
  const writer = new PageWriter();
  const groups: RowGroup[] = [];
  const progress = startProgress('Writing Parquet', rowCount);
  try {
    yield MAGIC;
    for (const { rows, cells } of rowGroups(
      pieces,
      Math.min(MAX_GROUP.rows, Math.ceil(MAX_GROUP.cells / columns.length)),
    )) {
      const chunks = columns.map((column, j) => ({
        file_offset: BigInt(writer.position),
        meta_data: writer.addColumn(column, rows, encodeColumn(column.kind, cells[j])),
      }));
      const size = chunks.reduce((sum, { meta_data }) => sum + meta_data.total_uncompressed_size, 0n);
      groups.push({ columns: chunks, total_byte_size: size, num_rows: BigInt(rows) });
      progress.advance(rows);
      yield writer.drain();
    }
  } finally {
    progress.finish();
  }
  const footer = new ByteWriter();
  writeMetadata(footer, {
    version: 2,
    schema: [
      { name: 'root', num_children: columns.length },
      ...columns.map(({ name, kind }) => ({ name, ...ELEMENTS[kind] })),
    ],
    num_rows: BigInt(rowCount),
    row_groups: groups,
    key_value_metadata: declared && [{ key: STORED_KEY, value: storeDeclared(declared) }],
    created_by: CREATED_BY,
    metadata_length: 0,
  });
  const bytes = Buffer.concat([footer.getBytes(), MAGIC]);
  sealFooter(bytes.subarray(0, -8));
  yield bytes;
}
