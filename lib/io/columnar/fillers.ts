// From the cells of a typed column to a batch. The usual types go through one tight loop, and any other cell by cell.
import { isMissing } from '../../frame/ingest/column-kind.js';
import type { StampColumn } from '../../frame/ingest/row-times.js';
import { blankNulls, copyNumbers, isWide, multiply, Recoding, spanOf, splitNanos } from '../loops/columns.js';
import type { NumberReader } from '../number-reader.js';
import type { Batch, Labels, ScanRequest } from '../row-source.js';
import { cellAt, type Cells, type Column } from './columnar-file.js';
import { CountReader } from './time-counts.js';

export interface Filler {
  column: number;
  /** Puts `count` cells from `from` on at the batch's row `at`. False if they have to be taken one by one. */
  takeMany(cells: Cells, from: number, count: number, at: number): boolean;
  takeOne(cell: unknown, row: number): void;
}

/** A cell as a text file would have it. */
export function textOf({ time }: Column, cell: unknown): string {
  if (cell === null || cell === undefined) return '';
  if (time) return new CountReader(time).format(cell);
  return typeof cell === 'object' && !Array.isArray(cell) ? NESTED : String(cell).trim();
}

export const NESTED = 'a nested value';

export function fillersFor(
  columns: readonly Column[],
  request: ScanRequest,
  batch: Batch,
  reader: NumberReader,
): Filler[] {
  const { times, numbers, sizes, texts } = request;
  const dates = {
    micros: batch.dates,
    nanos: new Uint16Array(batch.capacity),
    offsets: new Float64Array(batch.capacity),
  };
  return [
    ...numbers.map((j) => ({ column: j, ...numberFiller(columns[j], batch.numbers[j], reader, sizes.includes(j)) })),
    ...texts.map((j) => ({ column: j, ...textFiller(columns[j], batch.codes[j], batch.labels[j]) })),
    ...(times?.date ? [timeFiller(columns[times.date.column], times.date, dates)] : []),
    ...(times ? [timeFiller(columns[times.time.column], times.time, batch)] : []),
  ];
}

function numberFiller(
  column: Column,
  out: Float64Array,
  reader: NumberReader,
  isSize: boolean,
): Omit<Filler, 'column'> {
  return {
    takeMany(cells, from, count, at) {
      if (cells.kind !== 'numbers') return false;
      copyNumbers(cells.values, from, out.subarray(at, at + count));
      if (cells.valid) blankNulls(cells.valid, from, out.subarray(at, at + count));
      return true;
    },
    takeOne(cell, row) {
      const isNumber = typeof cell === 'number' || typeof cell === 'bigint';
      out[row] = isNumber ? Number(cell) : reader.read(textOf(column, cell), isSize);
    },
  };
}

function textFiller(column: Column, out: Uint32Array, labels: Labels): Omit<Filler, 'column'> {
  const codeOf = (cell: unknown): number => labels.codeOf(typeof cell === 'string' ? cell : textOf(column, cell));
  let [dictionary, recoding]: [readonly unknown[] | undefined, Recoding] = [undefined, new Recoding()];
  let [last, lastCode]: [unknown, number] = [NaN, 0];
  return {
    takeMany(cells, from, count, at) {
      if (cells.kind !== 'coded') return false;
      if (cells.dictionary !== dictionary) [dictionary, recoding] = [cells.dictionary, new Recoding()];
      const [codes, target] = [cells.codes.subarray(from, from + count), out.subarray(at, at + count)];
      try {
        recoding.apply(codes, dictionary.length, target, (row) => codeOf(cellAt(cells, from + row)));
      } catch {
        // Taken one by one, the same cell fails with its place.
        return false;
      }
      return true;
    },
    takeOne(cell, row) {
      if (cell !== last) [last, lastCode] = [cell, codeOf(cell)];
      out[row] = lastCode;
    },
  };
}

type TimeArrays = Pick<Batch, 'micros' | 'nanos' | 'offsets'>;

/** Nanoseconds in a unit of seconds, milliseconds, microseconds and nanoseconds. */
const EPOCH_UNITS = [1e9, 1e6, 1e3, 1];

/** Reads a column of times by its type, or as text would be read if it has none. */
function timeFiller(column: Column, { column: position, reader }: StampColumn, out: TimeArrays): Filler {
  const { time } = column;
  const type = time && (time.kind !== 'stamp' || reader.hasDates) ? time : undefined;
  const counts = type && new CountReader(type);
  let last: unknown;

  /** What the reader makes of a count since the epoch, if that is a plain multiple of one unit. */
  function unitOf(count: number): number | undefined {
    if (!Number.isFinite(count)) return undefined;
    last = undefined;
    try {
      reader.read(BigInt(count).toString());
    } catch {
      return undefined;
    }
    return EPOCH_UNITS.find((unit) => count > 0 && Math.abs((count * unit) / 1000 / reader.micros - 1) < 1e-6);
  }

  return {
    column: position,
    takeMany(cells, from, count, at) {
      if (cells.kind !== 'numbers' || cells.values instanceof Float64Array || cells.values instanceof Float32Array)
        return false;
      if (!type && (time || reader.form?.kind !== 'epoch')) return false;
      const [micros, nanos] = [out.micros.subarray(at, at + count), out.nanos.subarray(at, at + count)];
      let unit = type?.nanosPerUnit;
      if (unit !== 1) {
        copyNumbers(cells.values, from, micros);
        if (cells.valid) blankNulls(cells.valid, from, micros);
      }
      if (!type) {
        const [first, second] = spanOf(micros).map(unitOf);
        unit = first === second ? first : undefined;
      }
      if (unit === undefined || (unit === 1 && !isWide(cells.values))) return false;
      if (unit === 1) {
        splitNanos(cells.values as BigInt64Array, from, micros, nanos);
        if (cells.valid) blankNulls(cells.valid, from, micros);
      } else {
        if (unit !== 1000) multiply(micros, unit / 1000);
        nanos.fill(0);
      }
      out.offsets.fill(counts ? counts.offset : reader.offset, at, at + count);
      const [least, greatest] = spanOf(micros);
      return least >= Number.MIN_SAFE_INTEGER && greatest <= Number.MAX_SAFE_INTEGER;
    },
    takeOne(cell, row) {
      let found: Pick<CountReader, 'micros' | 'nanos' | 'offset'> | undefined;
      if (cell === null || cell === undefined) found = undefined;
      else if (counts) (found = counts).read(cell);
      else if (cell === last) found = reader;
      else if (!isMissing(textOf(column, cell))) {
        reader.read(textOf(column, cell));
        [found, last] = [reader, cell];
      }
      out.micros[row] = found?.micros ?? NaN;
      out.nanos[row] = found?.nanos ?? 0;
      out.offsets[row] = found?.offset ?? NaN;
    },
  };
}
