// The loop over a file's rows. The quick scanner takes the plain cells; any other is made into text and given to the
// readers that know every spelling, and what they find teaches the quick scanner.
import { CellFault } from '../../time/cell-fault.js';
import { isMissing } from '../../frame/ingest/column-kind.js';
import type { NumberReader } from '../number-reader.js';
import type { Batch, ScanRequest } from '../row-source.js';
import { unguard } from './formula-guard.js';
import { Kind, QuickScanner } from './quick-scanner.js';
import { afterLineEnd, type RecordSplitter } from './records.js';
import { isRagged, OddRows, raggedFault } from './row-rules.js';
import { CR, LF, type Cursor } from './text-window.js';

/** In place of a position: the row is not all in the window, or does not have the table's cells. */
const [INCOMPLETE, RAGGED] = [-1, -2];

export class CsvScanner {
  readonly batch: Batch;
  private readonly quick: QuickScanner;
  private readonly oddRows: OddRows;
  private readonly sizes: Set<number>;
  /** The line ends inside the current row's quotes. */
  private innerLines = 0;
  /** The first line on which a cell in quotes holds what look like further rows. */
  suspectLine?: number;

  constructor(
    private readonly splitter: RecordSplitter,
    private readonly numbers: NumberReader,
    private readonly request: ScanRequest,
    capacity: number,
  ) {
    this.quick = new QuickScanner(splitter.window, splitter.delimiter, request, capacity);
    this.batch = this.quick.batch;
    this.oddRows = new OddRows(request);
    this.sizes = new Set(request.sizes);
  }

  /** Fills the batch from the cursor on, until it is full or the window has no more whole rows. */
  fill(cursor: Cursor): void {
    const { batch, quick } = this;
    const { limit } = this.splitter.window;
    do {
      if (!this.oddRows.hasFootnote) quick.scanRows(cursor);
    } while (batch.count < batch.capacity && cursor.position < limit && this.takeRow(cursor));
  }

  get hasFootnote(): boolean {
    return this.oddRows.hasFootnote;
  }

  /** Ends the use of the batch's arrays. */
  finish(): void {
    this.quick.memory.release();
  }

  /** Takes one row with care. False if it is not all in the window. */
  private takeRow(cursor: Cursor): boolean {
    const { batch } = this;
    const { window } = this.splitter;
    const { bytes } = window;
    let end = cursor.position;
    this.innerLines = 0;
    if (bytes[end] !== LF && bytes[end] !== CR) {
      try {
        end = this.scanRow(cursor.position);
      } catch (fault) {
        if (fault instanceof CellFault) return this.passOver(cursor, fault);
        throw fault;
      }
      if (end < 0) return end === RAGGED && this.passOver(cursor);
      window.checkLength(cursor, end);
      if (!Number.isNaN(batch.micros[batch.count])) this.oddRows.checkNoFootnote();
      batch.positions[batch.count++] = cursor.line;
    }
    if (this.innerLines > 0) this.noteInnerLines(cursor, end);
    cursor.line++;
    cursor.position = afterLineEnd(bytes, end);
    return true;
  }

  /** @returns The position of the row's line end. */
  private scanRow(start: number): number {
    const { quick, splitter } = this;
    for (let end = quick.scanCells(0, start); ;) {
      if (end >= 0) return end;
      if ((end = splitter.readCell(quick.stoppedCell)) < 0) return INCOMPLETE;
      this.innerLines += splitter.innerLines;
      this.takeCell(quick.stoppedColumn, end);
      if (quick.stoppedColumn === quick.kinds.length - 1) return this.afterPadding(end);
      if (splitter.window.bytes[end] !== splitter.delimiter) return RAGGED;
      end = quick.scanCells(quick.stoppedColumn + 1, end + 1);
    }
  }

  /** Reads the splitter's last cell into the batch. */
  private takeCell(column: number, end: number): void {
    const { quick, batch, numbers } = this;
    const row = batch.count;
    const kind = quick.kinds[column];
    const text = this.splitter.text.trim();
    if (kind === Kind.Number) {
      batch.numbers[column][row] = numbers.read(text, this.sizes.has(column));
      if (numbers.decimal) quick.learnDecimalMark(numbers.decimal);
    } else if (kind === Kind.Text) {
      quick.remember(end, (batch.codes[column][row] = batch.labels[column].codeOf(unguard(this.splitter.text))));
    } else if (kind === Kind.Date) {
      const { reader } = this.request.times!.date!;
      if (!isMissing(text)) reader.read(text);
      quick.remember(end, (batch.dates[row] = isMissing(text) ? NaN : reader.micros));
    } else if (kind !== Kind.Skip) {
      this.takeTime(text, end, kind === Kind.Day);
    }
  }

  private takeTime(text: string, end: number, isCached: boolean): void {
    const { batch, quick } = this;
    const { reader } = this.request.times!.time;
    batch.micros[batch.count] = NaN;
    if (isMissing(text)) return;
    reader.read(text);
    batch.micros[batch.count] = reader.micros;
    batch.nanos[batch.count] = reader.nanos;
    batch.offsets[batch.count] = reader.offset;
    if (!isCached) quick.learnTime(reader);
    else if (!reader.clock) quick.remember(end, reader.micros);
  }

  /** The line end after any empty cells that follow the last column. */
  private afterPadding(lastCellEnd: number): number {
    const { splitter } = this;
    let end = lastCellEnd;
    while (splitter.window.bytes[end] === splitter.delimiter) {
      if ((end = splitter.readCell(end + 1)) < 0) return INCOMPLETE;
      if (splitter.text !== '') return RAGGED;
    }
    return end;
  }

  /** Moves the cursor past a row that is no data, or throws its error. False if the row is not all in the window. */
  private passOver(cursor: Cursor, fault?: CellFault): boolean {
    const { splitter } = this;
    const { window } = splitter;
    const { names } = this.request;
    const column = this.quick.stoppedColumn;
    let record;
    try {
      record = splitter.readRecord(cursor);
    } catch (splitFault) {
      throw splitFault instanceof CellFault ? window.errorAt(splitFault, cursor) : splitFault;
    }
    if (!record) return false;
    const { cells, line } = record;
    const error =
      fault && !isRagged(record, names.length)
        ? window.errors.inCell(fault, window.placeOf(line), names[column], cells[column])
        : window.errorAt(raggedFault(cells.length, names.length), record);
    if (fault?.code === 'LIMIT_EXCEEDED') throw error;
    this.oddRows.excuse(record, error);
    return true;
  }

  /** Two stray quotes make one valid cell of all the rows between them. */
  private noteInnerLines(cursor: Cursor, end: number): void {
    const { window, delimiter } = this.splitter;
    const delimiters = window.bytes.subarray(cursor.position, end).filter((byte) => byte === delimiter).length;
    if (delimiters >= (this.innerLines + 1) * (this.quick.kinds.length - 1)) this.suspectLine ??= cursor.line;
    cursor.line += this.innerLines;
  }
}
