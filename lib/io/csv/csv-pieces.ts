// A plain CSV file as pieces of whole lines, which several threads can scan.
import { Scratch } from '../../numeric/scratch.js';
import { CHUNK_BYTES, type Seekable } from '../bytes/streams.js';
import type { Pieces } from '../row-source.js';
import type { CsvScanner } from './scanner.js';
import { LF, type Cursor, type TextWindow } from './text-window.js';

const PIECE_BYTES = 2 ** 21;
/** A smaller file is read before another thread has started. */
const MIN_PIECES = 12;
const PROBE_BYTES = 512;

export class CsvPieces implements Pieces {
  readonly count: number;
  readonly maxRows: number;
  /** Where the first piece starts: the window has had the bytes before it. */
  private readonly start: number;
  private readonly scratch = new Scratch();

  /** @param rowBytes The length of a short row. */
  private constructor(
    private readonly file: Seekable,
    private readonly window: TextWindow,
    private readonly scanner: CsvScanner,
    private readonly cursor: Cursor,
    private readonly finish: () => void,
    rowBytes: number,
  ) {
    this.start = window.taken;
    this.count = Math.ceil((file.size - this.start) / PIECE_BYTES);
    this.maxRows = 8 * Math.ceil(PIECE_BYTES / rowBytes / 4);
  }

  /** Undefined if the file is small, or its lines do not end in line feeds. */
  static of(
    file: Seekable,
    window: TextWindow,
    scanner: CsvScanner,
    cursor: Cursor,
    finish: () => void,
    rowBytes: number,
  ): CsvPieces | undefined {
    const isLarge = file.size - window.taken >= MIN_PIECES * PIECE_BYTES && window.bytes[window.limit - 1] === LF;
    return isLarge ? new CsvPieces(file, window, scanner, cursor, finish, rowBytes) : undefined;
  }

  async scan(piece: number, take: () => void): Promise<void> {
    await this.feed(piece, take);
    if (piece === this.count - 1) this.finish();
  }

  async scanApart(piece: number, take: () => void): Promise<number | undefined> {
    // The last piece may end in a closing line.
    if (piece === this.count - 1) return undefined;
    this.window.clear();
    Object.assign(this.cursor, { position: 0, line: 0 });
    await this.feed(piece, take);
    return this.isBetweenRows && this.scanner.suspectLine === undefined ? this.cursor.line : undefined;
  }

  async passOver(_: number, lines: number): Promise<number | undefined> {
    if (!this.isBetweenRows) return undefined;
    this.file.passOver?.(PIECE_BYTES);
    return (this.cursor.line += lines) - lines;
  }

  /** False within a cell in quotes that holds a line end, and after a note that must be the last of the table. */
  private get isBetweenRows(): boolean {
    return this.window.isEmpty && !this.scanner.hasFootnote;
  }

  private async feed(piece: number, take: () => void): Promise<void> {
    const { window, cursor } = this;
    const end = await this.startOf(piece + 1);
    for (let position = await this.startOf(piece); position < end; position += CHUNK_BYTES) {
      this.drain(take);
      window.add(await this.file.read(position, Math.min(CHUNK_BYTES, end - position), this.scratch), cursor);
    }
    if (piece === this.count - 1) window.complete();
    this.drain(take);
    take();
    this.scanner.batch.count = 0;
  }

  private drain(take: () => void): void {
    const { scanner, cursor } = this;
    const { batch } = scanner;
    for (scanner.fill(cursor); batch.count === batch.capacity; scanner.fill(cursor)) {
      take();
      batch.count = 0;
    }
    this.window.release(cursor);
  }

  /** The start of the first line in a piece's share of the file. A piece within one long line is empty. */
  private async startOf(piece: number): Promise<number> {
    const { file } = this;
    if (piece === 0) return this.start;
    for (
      let position = this.start + piece * PIECE_BYTES - 1, size = PROBE_BYTES;
      position < file.size;
      position += size, size = CHUNK_BYTES
    ) {
      const found = (await file.read(position, size, this.scratch)).indexOf(LF);
      if (found >= 0) return position + found + 1;
    }
    return file.size;
  }
}
