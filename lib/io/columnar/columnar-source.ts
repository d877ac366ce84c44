import type { TickbookWarning } from '../../core/warnings.js';
import { CellFault } from '../../time/cell-fault.js';
import { MICROS_PER_DAY } from '../../time/dates.js';
import type { FileErrors } from '../file-errors.js';
import { blankNulls, copyNumbers, countFrom } from '../loops/columns.js';
import { NumberReader } from '../number-reader.js';
import {
  Batch,
  capacityFor,
  type Declared,
  type Pieces,
  type RowsAhead,
  type RowSource,
  type Scan,
  type ScanRequest,
} from '../row-source.js';
import { cellAt, type Cells, type ColumnarFile, type RowGroup } from './columnar-file.js';
import { fillersFor, NESTED, textOf, type Filler } from './fillers.js';

const SAMPLE_ROWS = 1000;
/** Fewer are read before another thread has started. */
const MIN_SHARED_ROWS = 1e6;

/** @param passOver Takes the share of the file that another thread has read. */
export async function openColumnar(
  file: ColumnarFile,
  errors: FileErrors,
  passOver?: (share: number) => void,
): Promise<RowSource> {
  const source = new ColumnarSource(file, errors, passOver);
  await source.readSample();
  return source;
}

/** A group with rows, and the number of rows before it. */
interface PlacedGroup {
  group: RowGroup;
  first: number;
}

/** The first `count` cells of a column, one by one. */
async function cellsOf(group: RowGroup, column: number, count = group.rows): Promise<unknown[]> {
  const all: unknown[] = [];
  for (const cells of await group.read(column, count)) {
    for (let row = 0; row < cells.length && all.length < count; row++) all.push(cellAt(cells, row) ?? null);
    if (all.length === count) break;
  }
  return all;
}

class ColumnarSource implements RowSource {
  readonly header: string[];
  readonly sample: string[][] = [];
  readonly declared: Declared;
  readonly numbers = new NumberReader(undefined, true);
  private readonly groups: PlacedGroup[] = [];
  private readonly rowCount: number = 0;
  private rowsRead = 0;

  constructor(
    private readonly file: ColumnarFile,
    private readonly errors: FileErrors,
    private readonly passOver?: (share: number) => void,
  ) {
    this.header = file.columns.map(({ name }) => name);
    this.declared = file.declared;
    for (const group of file.groups) {
      if (group.rows > 0) this.groups.push({ group, first: this.rowCount });
      this.rowCount += group.rows;
    }
  }

  readonly shareRead = (): number => this.rowsRead / this.rowCount;

  async readSample(): Promise<void> {
    for (const { group } of this.groups) {
      const count = Math.min(group.rows, SAMPLE_ROWS - this.sample.length);
      if (count === 0) return;
      const columns: string[][] = [];
      for (const [j, column] of group.columns.entries()) {
        const cells = column.isNested ? new Array<string>(count).fill(NESTED) : await cellsOf(group, j, count);
        columns.push(cells.map((cell) => textOf(column, cell)));
      }
      for (let row = 0; row < count; row++) this.sample.push(columns.map((cells) => cells[row]));
    }
  }

  placeOf(row: number): string {
    return this.file.placeOf?.(row) ?? `row ${row}`;
  }

  samplePosition(row: number): number {
    return row + 1;
  }

  async lookAhead(columns: readonly number[], visit: (column: number, text: string) => boolean): Promise<void> {
    for (const { group } of this.groups) {
      for (const j of columns) {
        for (const cell of await cellsOf(group, j)) if (!visit(j, textOf(group.columns[j], cell))) return;
      }
    }
  }

  startScan(request: ScanRequest): Scan {
    const batch = new Batch(request, capacityFor(request, this.rowCount), this.errors.limits);
    const run: Scan['run'] = async (take, skips) => {
      for (const placed of this.groups) {
        if (!skips?.(rowsAhead(placed, request))) await this.scanGroup(placed, request, batch, take);
      }
    };
    return { batch, run, pieces: this.rowCount >= MIN_SHARED_ROWS ? this.piecesOf(request, batch) : undefined };
  }

  private piecesOf(request: ScanRequest, batch: Batch): Pieces {
    const { groups } = this;
    const scan: Pieces['scan'] = (piece, take) => this.scanGroup(groups[piece], request, batch, take);
    return {
      count: groups.length,
      maxRows: 4 * Math.ceil(groups.reduce((most, { group }) => Math.max(most, group.rows), 0) / 4),
      canSkip: groups[0].group.bounds !== undefined,
      scan,
      scanApart: (piece, take) => scan(piece, take).then(() => 0),
      passOver: async (piece) => {
        this.rowsRead = groups[piece].first + groups[piece].group.rows;
        this.passOver?.(groups[piece].group.rows / this.rowCount);
        return 0;
      },
    };
  }

  private async scanGroup(
    { group, first }: PlacedGroup,
    request: ScanRequest,
    batch: Batch,
    take: () => void,
  ): Promise<void> {
    const cursors: Cursor[] = [];
    for (const filler of fillersFor(group.columns, request, batch, this.numbers)) {
      cursors.push({ filler, pieces: (await group.read(filler.column))[Symbol.iterator](), used: 0 });
    }
    const { positions, capacity } = batch;
    for (let start = 0; start < group.rows; start += capacity) {
      batch.count = Math.min(capacity, group.rows - start);
      countFrom(first + start + 1, positions);
      for (const cursor of cursors) this.fill(batch, cursor, group);
      this.rowsRead = first + start + batch.count;
      take();
    }
  }

  private fill(batch: Batch, cursor: Cursor, group: RowGroup): void {
    const { filler } = cursor;
    for (let at = 0; at < batch.count;) {
      if (cursor.used === (cursor.cells?.length ?? 0)) [cursor.cells, cursor.used] = [cursor.pieces.next().value, 0];
      const { cells, used } = cursor;
      if (!cells)
        throw this.errors.error(
          'BAD_FILE',
          `the column ${group.columns[filler.column].name} lacks rows. Copy it again.`,
        );
      const count = Math.min(batch.count - at, cells.length - used);
      let i = 0;
      try {
        if (!filler.takeMany(cells, used, count, at))
          for (; i < count; i++) filler.takeOne(cellAt(cells, used + i), at + i);
      } catch (fault) {
        if (!(fault instanceof CellFault)) throw fault;
        const column = group.columns[filler.column];
        const text = textOf(column, cellAt(cells, used + i));
        throw this.errors.inCell(fault, this.placeOf(batch.positions[at + i]), column.name, text);
      }
      at += count;
      cursor.used += count;
    }
  }

  async readAll(): Promise<ArrayLike<unknown>[]> {
    if (this.rowCount > this.errors.limits.maxRows) throw this.errors.limit('maxRows');
    const columns: ArrayLike<unknown>[] = [];
    for (const [j, { time, isNumeric }] of this.file.columns.entries()) {
      columns.push(isNumeric && !time ? await this.readNumbers(j) : await this.readCells(j));
    }
    return columns;
  }

  private async readNumbers(column: number): Promise<Float64Array> {
    const numbers = new Float64Array(this.rowCount);
    let filled = 0;
    for (const { group } of this.groups) {
      for (const cells of await group.read(column)) {
        const out = numbers.subarray(filled, (filled += cells.length));
        if (cells.kind !== 'numbers') out.forEach((_, row) => (out[row] = Number(cellAt(cells, row) ?? NaN)));
        else {
          copyNumbers(cells.values, 0, out);
          if (cells.valid) blankNulls(cells.valid, 0, out);
        }
      }
    }
    return numbers;
  }

  private async readCells(j: number): Promise<unknown[]> {
    const all: unknown[] = [];
    for (const { group } of this.groups) {
      const column = group.columns[j];
      for (const cell of await cellsOf(group, j)) all.push(column.time && cell !== null ? textOf(column, cell) : cell);
    }
    return all;
  }

  describe(): ReturnType<RowSource['describe']> {
    return { notes: [] };
  }

  doubts(): TickbookWarning[] {
    return this.file.doubts ?? [];
  }

  async close(): Promise<void> {}
}

/** How far a column of a group has been taken. */
interface Cursor {
  filler: Filler;
  pieces: Iterator<Cells, undefined>;
  cells?: Cells;
  used: number;
}

/** What the file's statistics say of a group. */
function rowsAhead({ group, first }: PlacedGroup, { times }: ScanRequest): RowsAhead {
  const column = (times?.date ?? times?.time)?.column;
  const type = column === undefined ? undefined : group.columns[column].time;
  const counts = type && type.kind !== 'clock' ? group.bounds?.(column!) : undefined;
  // No zone is two days from UTC, even with a day's times added to a date.
  const margin = type?.isUtc && !times?.date ? 1 : 2 * MICROS_PER_DAY;
  const [earliest, latest] = (counts ?? [NaN, NaN]).map(
    (count) => (Number(count) * (type?.nanosPerUnit ?? NaN)) / 1000,
  );
  return {
    count: group.rows,
    position: first + 1,
    earliest: earliest - margin,
    latest: latest + margin,
    textBounds(j) {
      const bounds = group.bounds?.(j);
      return bounds?.every((bound) => typeof bound === 'string') ? (bounds as [string, string]) : undefined;
    },
  };
}
