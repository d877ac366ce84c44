// What all kinds of file have in common: named columns, whose rows arrive in batches of typed arrays.
import type { TickbookWarning } from '../core/warnings.js';
import { CellFault } from '../time/cell-fault.js';
import type { MarketRef } from '../time/clock.js';
import type { DroppedRows, ReadReport } from '../frame/read-report.js';
import type { ColumnMarks, Scale, SeriesSettings } from '../prices/series-parts.js';
import type { RowTimes } from '../frame/ingest/row-times.js';
import { limitFault } from './file-errors.js';
import type { NumberReader } from './number-reader.js';
import type { Limits } from './options.js';

/** What a file says about itself. */
export interface Declared extends ColumnMarks {
  timeZone?: string;
  market?: MarketRef;
  scale?: Scale;
  /** These three are those of a series. */
  asset?: string;
  settings?: SeriesSettings;
  warnings?: readonly TickbookWarning[];
  /** The text columns of a frame that holds returns or further columns. All its columns keep their names. */
  frameTexts?: readonly string[];
  /** True in a file of our own, whose rows without a value were in the frame. */
  keepMissing?: boolean;
  /** The layout that the shape of a text file shows, and whether every cell of its first row is in quotes. */
  shape?: string;
  /** Whether every column of numbers holds simple returns in percent. */
  holdsPercentReturns?: boolean;
  isAllQuoted?: boolean;
}

export interface RowSource {
  /** Absent if the file has no header. */
  readonly header?: readonly string[];
  /** The first rows as text. */
  readonly sample: readonly (readonly string[])[];
  readonly declared: Declared;
  readonly numbers: NumberReader;
  /** Such as "line 5", for one of a batch's `positions`. */
  placeOf(position: number): string;
  /** The position of a row of the sample. */
  samplePosition(row: number): number;
  /** Shows the cells of some columns after the sample, as far as it can look ahead, while `visit` returns true. */
  lookAhead(columns: readonly number[], visit: (column: number, text: string) => boolean): Promise<void>;
  startScan(request: ScanRequest): Scan;
  /** The share of its rows that a scan has passed, if it knows that better than the share of its bytes. */
  readonly shareRead?: () => number;
  /** Every row, as columns of numbers, text or booleans. */
  readAll(names: readonly string[]): Promise<ArrayLike<unknown>[]>;
  /** What it has to add to the report, once it is read. */
  describe(): Pick<ReadReport, 'encoding' | 'delimiter' | 'decimal' | 'notes'>;
  /** What seemed wrong with it, as warnings without the file's name. */
  doubts(): TickbookWarning[];
  close(): Promise<void>;
}

export interface ScanRequest {
  names: readonly string[];
  times?: RowTimes;
  numbers: readonly number[];
  /** Those of `numbers` in which 1.2M is a number. */
  sizes: readonly number[];
  texts: readonly number[];
  dropped: DropLog;
  /** Takes a row that is no data but a layout's closing line, and tells whether it was. */
  takeTrailer?(cells: readonly string[]): boolean;
}

/** The distinct texts of one column. */
export class Labels {
  readonly texts: string[] = [];
  private readonly codes = new Map<string, number>();

  constructor(private readonly limits: Limits) {}

  codeOf(text: string): number {
    let code = this.codes.get(text);
    if (code !== undefined) return code;
    if (text.includes('\0')) throw new CellFault('That is binary data, not text. The file is damaged.');
    if (this.texts.length >= this.limits.maxAssets) throw limitFault(this.limits, 'maxAssets');
    this.codes.set(text, (code = this.texts.push(text) - 1));
    return code;
  }
}

/** A long file gets long batches, so that the code around its loops runs too seldom for V8 to spend time compiling it. */
const BATCH = { leastRows: 4096, mostRows: 32_768, mostCells: 1 << 20, perFile: 32 };

/** The rows of a batch, for a file of about so many. */
export function capacityFor({ numbers }: ScanRequest, fileRows: number): number {
  const rows = Math.min(BATCH.mostRows, Math.max(BATCH.leastRows, fileRows / BATCH.perFile));
  return Math.ceil(Math.min(rows, BATCH.mostCells / (numbers.length + 1)));
}

/** Some rows of the requested columns, few enough to stay in the processor's cache. */
export class Batch {
  count = 0;
  /** Where each row is in the file. */
  readonly positions: Float64Array;
  /** The time column as a StampReader gives it, and the wall time in the date column; NaN for an empty cell. */
  readonly micros: Float64Array;
  readonly nanos: Uint16Array;
  readonly offsets: Float64Array;
  readonly dates: Float64Array;
  /** These three are indexed by the file's columns, and filled for those requested. */
  readonly numbers: Float64Array[] = [];
  readonly codes: Uint32Array[] = [];
  readonly labels: Labels[] = [];

  /** @param allocate Gives zeroed bytes at a multiple of 8. */
  constructor(
    request: ScanRequest,
    readonly capacity: number,
    limits: Limits,
    allocate = (bytes: number): Uint8Array => new Uint8Array(bytes),
  ) {
    const column = <Column>(Kind: new (buffer: ArrayBuffer, offset: number, length: number) => Column): Column => {
      const { buffer, byteOffset } = allocate(8 * capacity);
      return new Kind(buffer as ArrayBuffer, byteOffset, capacity);
    };
    this.positions = column(Float64Array);
    this.micros = column(Float64Array);
    this.nanos = column(Uint16Array);
    this.offsets = column(Float64Array);
    this.dates = column(Float64Array);
    for (const position of request.numbers) this.numbers[position] = column(Float64Array);
    for (const position of request.texts) {
      this.codes[position] = column(Uint32Array);
      this.labels[position] = new Labels(limits);
    }
  }

  /** How much its constructor allocates. */
  static bytesFor(request: ScanRequest, capacity: number): number {
    return 8 * capacity * (5 + request.numbers.length + request.texts.length);
  }
}

/** One pass over a file's rows. */
export interface Scan {
  batch: Batch;
  /** Fills the batch again and again, and calls `take` each time. */
  run(take: () => void, skips?: (rows: RowsAhead) => boolean): Promise<void>;
  /** Another way to do the same, if the file is large enough to share among threads. */
  pieces?: Pieces;
}

/** A scan in pieces. One thread calls `scan` or `passOver` for each in turn, and any other `scanApart` for some. */
export interface Pieces {
  count: number;
  /** A piece with more rows is left to `scan`. */
  maxRows: number;
  /** Whether `run` can skip rows by the file's statistics, which is quicker than sharing them. */
  canSkip?: boolean;
  scan(piece: number, take: () => void): Promise<void>;
  /** @returns The number of its lines, or undefined if it cannot be read without the pieces before it. */
  scanApart(piece: number, take: () => void): Promise<number | undefined>;
  /** @returns What to add to the positions that `scanApart` gave, or undefined if the piece has to be scanned. */
  passOver(piece: number, lines: number): Promise<number | undefined>;
}

/** What a file states about some rows before they are read. They are left unread if `skips` returns true. */
export interface RowsAhead {
  count: number;
  /** Of the first. */
  position: number;
  /** Instants between which they all lie; NaN if that is not known. */
  earliest: number;
  latest: number;
  /** Texts between which all cells of a column lie, in the order of their bytes. */
  textBounds(column: number): [least: string, greatest: string] | undefined;
}

/** Counts the rows that are left out, by reason. */
export class DropLog {
  private readonly byReason = new Map<string, DroppedRows>();

  add(reason: string, position?: number, count = 1): void {
    const rows = this.byReason.get(reason);
    if (rows) rows.count += count;
    else if (count > 0) this.byReason.set(reason, { reason, count, first: position });
  }

  /** In the order of their first rows. */
  list(): DroppedRows[] {
    return [...this.byReason.values()].sort((a, b) => (a.first ?? Infinity) - (b.first ?? Infinity));
  }
}
