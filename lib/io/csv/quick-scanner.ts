// Drives the kernel in assembly/, which scans plain cells straight from bytes. Positions here are those of the window.
import { UNIT_SHIFTS } from '../../frame/ingest/bare-numbers.js';
import type { StampReader } from '../../frame/ingest/timestamp-reader.js';
import { Batch, type ScanRequest } from '../row-source.js';
import { KernelMemory, type Kernels } from './kernel-memory.js';
import { CR, LF, type Cursor, type TextWindow } from './text-window.js';

/** What is done with a column. A Day is a time column of bare dates; it, a Date and a Text are looked up in a cache. */
export enum Kind {
  Skip,
  Number,
  Stamp,
  Text,
  Date,
  Day,
}

const [COMMA, POINT] = [44, 46];
const BY_SIZE = 99;
const MOST_LARGE_CACHES = 16;
const [AFFIX_BYTES, SLOT_BYTES, SPARE_BYTES] = [32, 32, 128];
/** Small enough to stay in the processor's cache. */
const SEGMENT_BYTES = 1 << 17;

function kindsOf({ names, numbers, texts, times }: ScanRequest): Kind[] {
  const kinds = names.map(() => Kind.Skip);
  for (const column of numbers) kinds[column] = Kind.Number;
  for (const column of texts) kinds[column] = Kind.Text;
  if (times) kinds[times.time.column] = times.time.reader.isDaily ? Kind.Day : Kind.Stamp;
  if (times?.date) kinds[times.date.column] = Kind.Date;
  return kinds;
}

export class QuickScanner {
  readonly kinds: Kind[];
  /** Its arrays lie in the kernel's memory. */
  readonly batch: Batch;
  readonly memory: KernelMemory;
  private readonly kernels: Kernels;
  private readonly affixes: Buffer;
  /** A copy of the window's whole lines from `start` up to `end`. A position plus `shift` is an address. */
  private readonly segment: Uint8Array;
  private start = 0;
  private end = 0;
  private shift = 0;
  /** The window's count at the time of the copy. */
  private released = 0;
  /** The column and the position of the cell at which `scanCells` stopped. */
  stoppedColumn = 0;
  stoppedCell = 0;

  constructor(
    private readonly window: TextWindow,
    private readonly delimiter: number,
    request: ScanRequest,
    capacity: number,
  ) {
    const kinds = (this.kinds = kindsOf(request));
    const slotBits =
      window.isComplete || kinds.filter((kind) => kind >= Kind.Text).length > MOST_LARGE_CACHES ? 10 : 15;
    const cacheBytes = SLOT_BYTES << slotBits;
    const segmentBytes = Math.max(SEGMENT_BYTES, 64 * kinds.length) + SPARE_BYTES;
    const fixedBytes =
      16 * kinds.length + 2 * AFFIX_BYTES + cacheBytes * kinds.filter((kind) => kind >= Kind.Text).length;
    const { kernels, allocate } = (this.memory = new KernelMemory(
      fixedBytes + segmentBytes + Batch.bytesFor(request, capacity),
    ));
    this.kernels = kernels;
    const batch = (this.batch = new Batch(request, capacity, window.errors.limits, allocate));
    this.segment = allocate(segmentBytes);
    this.affixes = allocate(2 * AFFIX_BYTES);

    const table = allocate(16 * kinds.length);
    kinds.forEach((kind, column) => {
      const out = batch.numbers[column] ?? batch.codes[column] ?? (kind === Kind.Date ? batch.dates : batch.micros);
      const words = [kind, out.byteOffset, kind >= Kind.Text ? allocate(cacheBytes).byteOffset : 0];
      words.forEach((word, i) => table.writeUInt32LE(word, 16 * column + 4 * i));
    });
    const [nanos, offsets, lines] = [batch.nanos, batch.offsets, batch.positions].map(({ byteOffset }) => byteOffset);
    kernels.setUp(table.byteOffset, kinds.length, delimiter, nanos, offsets, lines);
    kernels.setUpStamps(this.affixes.byteOffset, delimiter === COMMA ? POINT : COMMA);
    kernels.setSlotBits(slotBits);
    kernels.setDecimalMark(-1);
    const form = request.times?.time.reader.form;
    if (form?.kind === 'epoch' || form?.kind === 'count') {
      kernels.setCounts(form.kind === 'epoch', form.unit ? UNIT_SHIFTS[form.unit] : BY_SIZE);
    }
  }

  /** Adds rows to the batch and moves the cursor past them, as long as they are plain. */
  scanRows(cursor: Cursor): void {
    const { batch, kernels } = this;
    while (batch.count < batch.capacity && this.load(cursor.position)) {
      const { shift, end } = this;
      const count = kernels.scanRows(cursor.position + shift, end + shift, batch.count, batch.capacity, cursor.line);
      cursor.line += count - batch.count;
      cursor.position = kernels.stoppedRow() - shift;
      batch.count = count;
      if (cursor.position < end) return;
    }
  }

  /** Scans the rest of the batch's next row. @returns Its line end, or -1 if it stopped at a cell. */
  scanCells(column: number, position: number): number {
    const { kernels, shift } = this;
    const isLoaded = this.holds(position);
    const end = isLoaded ? kernels.scanCells(column, position + shift, this.batch.count) : 0;
    if (end !== 0) return end - shift;
    this.stoppedColumn = isLoaded ? kernels.stoppedColumn() : column;
    this.stoppedCell = isLoaded ? kernels.stoppedCell() - shift : position;
    return -1;
  }

  /** Gives the cell at which it stopped, and which ends at `end`, its number from now on. */
  remember(end: number, value: number): void {
    const isCode = this.kinds[this.stoppedColumn] === Kind.Text;
    if (this.holds(this.stoppedCell)) this.kernels.rememberCell(end + this.shift, value, isCode);
  }

  learnDecimalMark(mark: string): void {
    this.kernels.setDecimalMark(mark.charCodeAt(0) === this.delimiter ? -1 : mark.charCodeAt(0));
  }

  /** Takes the cell that `reader` has just read as the model for those to come. */
  learnTime({ clock, micros, isModel }: StampReader): void {
    if (!clock || !isModel) return;
    const { prefix, suffix, offset, halfDay, digits } = clock;
    const lengths = [prefix, suffix].map((text, i) => this.affixes.write(text, i * AFFIX_BYTES, AFFIX_BYTES));
    const fits = [prefix, suffix].every((text) => Buffer.byteLength(text) < AFFIX_BYTES && !/["\r\n]/.test(text));
    const hours = Number.isNaN(halfDay) ? -1 : halfDay;
    this.kernels.setModel(fits ? lengths[0] : -1, lengths[1], micros - clock.micros, offset, hours, digits);
  }

  private holds(position: number): boolean {
    return position >= this.start && position < this.end && this.released === this.window.released;
  }

  /** Makes sure that the segment holds the line at `position`. False if there is none, or it is too long. */
  private load(position: number): boolean {
    if (this.holds(position)) return true;
    const { bytes, limit, errors } = this.window;
    // No row within a segment is then longer than is allowed.
    let end = Math.min(limit, position + Math.min(this.segment.length - SPARE_BYTES, errors.limits.maxLineLength));
    while (end > position && bytes[end - 1] !== LF && (bytes[end - 1] !== CR || bytes[end] === LF)) end--;
    this.segment.set(bytes.subarray(position, end));
    this.segment[end - position] = 0;
    this.released = this.window.released;
    this.start = position;
    this.end = end;
    this.shift = this.segment.byteOffset - position;
    return end > position;
  }
}
