import { option } from '../../core/message.js';
import type { TickbookWarning } from '../../core/warnings.js';
import { countOf, quote } from '../../core/wording.js';
import { CellFault } from '../../time/cell-fault.js';
import type { FileErrors } from '../file-errors.js';
import { NumberReader } from '../number-reader.js';
import type { TextFileOptions } from '../options.js';
import { capacityFor, DropLog, type Declared, type RowSource, type Scan, type ScanRequest } from '../row-source.js';
import { CsvPieces } from './csv-pieces.js';
import { commonest, readHead } from './head.js';
import { isBlank, type CsvRecord, type FoundHeader, type RecordSplitter } from './records.js';
import { isRagged, OddRows, raggedFault } from './row-rules.js';
import { CsvScanner } from './scanner.js';
import type { TextTable } from './text-table.js';
import { TextWindow, type Cursor } from './text-window.js';
import { typedColumns } from './typed-columns.js';

export type HeaderFinder = (records: readonly CsvRecord[]) => FoundHeader;

/** How much text is held while looking for a cell that settles the order of dates or the decimal mark. */
const LOOK_AHEAD_BYTES = 64e6;

/** A whole table is held as text before its columns get their types. */
const MOST_TABLE_CELLS = 2e7;
const TOO_MANY_CELLS = `it has more than ${countOf(MOST_TABLE_CELLS, 'cell')}. Read it with readTicks or readSeries.`;

export async function openCsv(
  table: TextTable,
  errors: FileErrors,
  options: TextFileOptions,
  findHeader: HeaderFinder,
): Promise<RowSource> {
  const { chunks, decoder, firstLine, isConverted, hasHeader } = table;
  const window = new TextWindow(chunks, decoder, errors, isConverted ? 'row' : 'line');
  try {
    const { splitter, records } = await readHead(
      window,
      isConverted ? { ...options, delimiter: ',' } : options,
      firstLine,
    );
    if (records.length === 0) throw errors.error('BAD_FILE', 'the file is empty. Check its download or export.');
    const found =
      hasHeader === undefined
        ? findHeader(records)
        : { names: hasHeader ? records[0].cells : undefined, start: 0, dataStart: Number(hasHeader) };
    const fault = records.slice(Math.max(0, found.start - (found.names ? 0 : 1))).find(({ error }) => error);
    if (fault && (!found.names || records.indexOf(fault) < found.dataStart)) throw fault.error;
    return new CsvSource(splitter, records, found, options, table);
  } catch (error) {
    await window.close();
    throw error;
  }
}

class CsvSource implements RowSource {
  readonly header?: string[];
  readonly sample: string[][];
  readonly declared: Declared;
  readonly numbers: NumberReader;
  private readonly sampled: CsvRecord[];
  private readonly start: Cursor;
  private readonly notes: string[];
  private suspectLine?: number;

  constructor(
    private readonly splitter: RecordSplitter,
    records: readonly CsvRecord[],
    { names, start, dataStart, hasUnits, asset }: FoundHeader,
    options: TextFileOptions,
    private readonly table: TextTable,
  ) {
    this.notes = [...(table.notes ?? [])];
    this.declared = {
      asset,
      ...table.declared,
      isAllQuoted: records[start].quoted.length === records[start].cells.length,
    };
    const rows = records.slice(dataStart);
    const width = names?.length ?? commonest(rows.map(({ cells }) => cells.length)).item;
    const whole = rows.filter((record) => !isRagged(record, width));
    if (whole.length === 0 && rows.length > 0)
      throw rows[0].error ?? splitter.window.errorAt(raggedFault(rows[0].cells.length, width), rows[0]);
    this.header = names;
    this.sampled = whole;
    this.sample = whole.map(({ cells }) => cells.slice(0, width).map((cell) => cell.trim()));
    const first = records[names ? dataStart - 1 : dataStart];
    this.start = { position: first.position, line: first.line };
    if (names) splitter.readRecord(this.start);
    // Semicolons, and tabs with dates such as 05.03.2024, are the signs of a country that writes 1.234 for 1234.
    const isEuropean =
      this.delimiter === ';' ||
      (this.delimiter === '\t' && this.sample[0]?.some((cell) => /^\d\d?\.\d\d?\.\d\d/.test(cell)));
    this.numbers = new NumberReader(options.decimal, !isEuropean);
    if (start > 0)
      this.notes.push(`The table starts at ${this.placeOf(records[start].line)}; the text above it is passed over.`);
    if (hasUnits)
      this.notes.push(`Under the header, ${this.placeOf(first.line)} holds no number or time and is passed over.`);
  }

  private get delimiter(): string {
    return String.fromCharCode(this.splitter.delimiter);
  }

  placeOf(line: number): string {
    return this.splitter.window.placeOf(line);
  }

  samplePosition(row: number): number {
    return this.sampled[row].line;
  }

  async lookAhead(columns: readonly number[], visit: (column: number, text: string) => boolean): Promise<void> {
    const { position, line } = this.sampled.at(-1)!;
    const cursor = { position, line };
    try {
      while (cursor.position < LOOK_AHEAD_BYTES) {
        const record = this.splitter.readRecord(cursor) ?? (await this.splitter.nextRecord(cursor));
        if (!record || !columns.every((column) => visit(column, record.cells[column]?.trim() ?? ''))) return;
      }
    } catch (fault) {
      throw this.located(fault, cursor);
    }
  }

  startScan(request: ScanRequest): Scan {
    const { file } = this.table;
    const rowBytes = Math.min(...this.sample.map((cells) => cells.join().length + 1));
    const capacity = capacityFor(request, (file?.size ?? 0) / rowBytes);
    const scanner = new CsvScanner(this.splitter, this.numbers, request, capacity);
    const pieces =
      file && CsvPieces.of(file, this.splitter.window, scanner, this.start, () => this.finish(scanner), rowBytes);
    return { batch: scanner.batch, run: (take) => this.scan(scanner, take), pieces };
  }

  private async scan(scanner: CsvScanner, take: () => void): Promise<void> {
    const { window } = this.splitter;
    const { batch } = scanner;
    const cursor = this.start;
    for (;;) {
      scanner.fill(cursor);
      const isFull = batch.count === batch.capacity;
      if (isFull || window.isComplete) {
        take();
        batch.count = 0;
      }
      if (isFull) continue;
      if (window.isComplete) break;
      window.release(cursor);
      await window.extend(cursor);
    }
    this.finish(scanner);
  }

  private finish(scanner: CsvScanner): void {
    scanner.finish();
    this.suspectLine = scanner.suspectLine;
  }

  async readAll(names: readonly string[]): Promise<ArrayLike<unknown>[]> {
    const { splitter, start: cursor } = this;
    const { window } = splitter;
    const oddRows = new OddRows({ names, texts: [0], dropped: new DropLog() });
    const records: CsvRecord[] = [];
    try {
      for (let record; (record = splitter.readRecord(cursor) ?? (await splitter.nextRecord(cursor)));) {
        if (isBlank(record) && record.quoted.length === 0) continue;
        if (isRagged(record, names.length)) {
          oddRows.excuse(record, window.errorAt(raggedFault(record.cells.length, names.length), record));
          continue;
        }
        oddRows.checkNoFootnote();
        if (records.push(record) > window.errors.limits.maxRows) throw window.errors.limit('maxRows');
        if (records.length * names.length > MOST_TABLE_CELLS)
          throw window.errors.error('LIMIT_EXCEEDED', TOO_MANY_CELLS);
      }
    } catch (fault) {
      throw this.located(fault, cursor);
    }
    return typedColumns(records, names, this.numbers, window);
  }

  describe(): ReturnType<RowSource['describe']> {
    const { delimiter, notes } = this;
    if (this.table.isConverted) return { notes };
    return { encoding: this.splitter.window.decoder.encoding, delimiter, decimal: this.numbers.decimal ?? '.', notes };
  }

  doubts(): TickbookWarning[] {
    const { suspectLine } = this;
    const { doubtful } = this.splitter.window.decoder;
    const inQuotes = `a cell in quotes on line ${suspectLine} holds what look like further rows. Check its quotes.`;
    const garbled = `it is not UTF-8, and as Windows-1252 it has the text ${quote(doubtful)}. If that is wrong, set ${option('encoding')}.`;
    return [
      ...(this.table.doubts ?? []),
      ...(suspectLine === undefined ? [] : [{ code: 'ROWS_IN_QUOTES', message: inQuotes }]),
      ...(doubtful === undefined ? [] : [{ code: 'ENCODING_GUESSED', message: garbled }]),
    ];
  }

  close(): Promise<void> {
    return this.splitter.window.close();
  }

  private located(fault: unknown, cursor: Cursor): unknown {
    return fault instanceof CellFault ? this.splitter.window.errorAt(fault, cursor) : fault;
  }
}
