import { startProgress } from '../../core/progress.js';
import { Zone } from '../../time/zone.js';
import { labelledName } from '../labelled-columns.js';
import { jsonOf, type CodedCells, type WrittenTable } from '../written-table.js';
import { guard } from './formula-guard.js';
import { rowBytes, type RowCells } from './row-bytes.js';
import { looksTyped } from './typed-columns.js';

const CELLS_AT_ONCE = 8192;
const BUFFER_BYTES = 2 ** 20;

/** In quotes if a reader could cut it, trim it, or take it for a number. */
function textCell(text: string): string {
  const guarded = guard(text);
  return /[",;|\t\r\n]|^[\s#<[{]|\s$/.test(guarded) || looksTyped(guarded)
    ? `"${guarded.replaceAll('"', '""')}"`
    : guarded;
}

/**
 * One cell of a CSV file that is written line by line. Text is quoted and kept from running as a spreadsheet's formula,
 * as by `writeCsv`; numbers keep every digit; null, undefined and NaN give an empty cell.
 * @example ['a,b', '=1+1', -0.5, null].map(csvCell).join(',') // "a,b",'=1+1,-0.5,
 */
export function csvCell(value: unknown): string {
  if (value === null || value === undefined || Number.isNaN(value)) return '';
  if (value instanceof Date) return value.toJSON() ?? '';
  if (typeof value === 'object') return textCell(jsonOf(value));
  return typeof value === 'string' ? textCell(value) : String(value);
}

/** The bytes of each label of a column, made when it is first used. */
class LabelBytes {
  private readonly byLabels = new Map<CodedCells['labels'], Uint8Array[]>();

  of({ codes, labels }: CodedCells, start: number, end: number): RowCells {
    const bytes = this.byLabels.get(labels) ?? new Array<Uint8Array>(labels.length);
    this.byLabels.set(labels, bytes);
    let totalBytes = 0;
    for (let row = start; row < end; row++)
      totalBytes += (bytes[codes[row]] ??= Buffer.from(csvCell(labels[codes[row]]))).length;
    return { codes: codes.subarray(start, end), labels: bytes, totalBytes };
  }
}

/** A table as CSV, about a megabyte at a time. The bytes are valid until the next are asked for. */
export function* csvBytes({ columns, pieces, declared }: WrittenTable): Generator<Uint8Array> {
  const zone = Zone.named(declared?.timeZone ?? 'UTC');
  const labelBytes = new LabelBytes();
  const progress = startProgress(
    'Writing CSV',
    pieces.reduce((sum, { length }) => sum + length, 0),
  );
  const rowsAtOnce = Math.ceil(CELLS_AT_ONCE / columns.length);
  let [out, filled] = [Buffer.alloc(0), 0];
  try {
    const names = columns.map(({ name, kind }) => (kind === 'number' ? labelledName(declared, name) : name));
    yield Buffer.from(`${names.map(textCell).join(',')}\n`);
    for (const { length, cells } of pieces) {
      for (let start = 0; start < length; start += rowsAtOnce) {
        const end = Math.min(length, start + rowsAtOnce);
        const rows = cells.map((column, j): RowCells => {
          if (!(column instanceof Float64Array)) return labelBytes.of(column, start, end);
          const values = column.subarray(start, end);
          return columns[j].kind === 'instant' ? { instants: values, zone } : { numbers: values };
        });
        const lines = rowBytes(rows, end - start);
        if (filled + lines.length > out.length)
          out = Buffer.concat([out.subarray(0, filled)], 2 * (filled + lines.length));
        out.set(lines, filled);
        if ((filled += lines.length) >= BUFFER_BYTES) {
          yield out.subarray(0, filled);
          filled = 0;
        }
        progress.advance(end - start);
      }
    }
    yield out.subarray(0, filled);
  } finally {
    progress.finish();
  }
}
