// Shared memory through which helping threads hand scanned pieces of a file to the one that collects them in order.
import { areAllEqual, countFrom } from '../loops/columns.js';
import type { Batch } from '../row-source.js';

/** A piece is free, then taken by the collector or a helper, and in the end delivered or declined by that helper. */
export enum State {
  Free,
  Collector,
  Helper,
  Delivered,
  Declined,
}

/** One batch of a piece. Memory is slow to pass between cores, so regular columns are not sent whole. */
export interface StoredBatch {
  /** Its first row in the piece. */
  start: number;
  count: number;
  /** By column, whether only the first cell is stored: the others equal it, or count up from it if they are positions. */
  isRegular: boolean[];
}

/** What a helper says of a piece besides its rows. */
export interface Delivery {
  batches: StoredBatch[];
  /** What the source needs in order to go on after the piece. */
  lines: number;
  /** What the helper's readers had learnt of the file, such as its decimal mark. */
  knowledge: string;
  /** By column, the texts for the helper's codes. */
  labels: (string[] | undefined)[];
}

/** All that a thread needs in order to join in. */
export interface RelayMemory {
  /** The piece that the collector is at, whether help has ended, and then each piece's state. */
  control: Int32Array;
  slots: SharedArrayBuffer[];
  maxRows: number;
}

type Column = Float64Array | Uint32Array | Uint16Array;

const [CURRENT, ENDED, STATES] = [0, 1, 2];
const DELIVERY_BYTES = 2 ** 18;

/** The widest come first, so that each is aligned when they lie end to end. */
function columnsOf(batch: Batch, hasDates: boolean): Column[] {
  const { positions, micros, offsets, dates, numbers, codes, nanos } = batch;
  return [
    positions,
    micros,
    offsets,
    ...(hasDates ? [dates] : []),
    ...numbers.filter(Boolean),
    ...codes.filter(Boolean),
    nanos,
  ];
}

export class Relay {
  private readonly columns: Column[];
  /** By slot, an array for each of the batch's columns. */
  private readonly stored: Column[][];

  constructor(
    readonly memory: RelayMemory,
    private readonly batch: Batch,
    hasDates: boolean,
  ) {
    this.columns = columnsOf(batch, hasDates);
    this.stored = memory.slots.map((slot) => {
      let offset = DELIVERY_BYTES;
      return this.columns.map((column) => {
        const Kind = column.constructor as new (buffer: SharedArrayBuffer, offset: number, length: number) => Column;
        const array = new Kind(slot, offset, memory.maxRows);
        offset += array.byteLength;
        return array;
      });
    });
  }

  static bytesPerSlot(batch: Batch, hasDates: boolean, maxRows: number): number {
    return columnsOf(batch, hasDates).reduce((sum, column) => sum + column.BYTES_PER_ELEMENT * maxRows, DELIVERY_BYTES);
  }

  static newControl(pieces: number): Int32Array {
    return new Int32Array(new SharedArrayBuffer(4 * (STATES + pieces)));
  }

  get current(): number {
    return Atomics.load(this.memory.control, CURRENT);
  }

  get hasEnded(): boolean {
    return Atomics.load(this.memory.control, ENDED) === 1;
  }

  /** The slots of the pieces before this one are free again. */
  moveTo(piece: number): void {
    Atomics.store(this.memory.control, CURRENT, piece);
    Atomics.notify(this.memory.control, CURRENT);
  }

  end(): void {
    Atomics.store(this.memory.control, ENDED, 1);
    this.moveTo(this.memory.control.length);
  }

  /** False if the collector has stayed at `piece` for that long. */
  waitForMove(piece: number, millis: number): boolean {
    return Atomics.wait(this.memory.control, CURRENT, piece, millis) !== 'timed-out';
  }

  claim(piece: number, by: State.Collector | State.Helper): boolean {
    return Atomics.compareExchange(this.memory.control, STATES + piece, State.Free, by) === State.Free;
  }

  /** The state of a piece once its helper has finished, or has been at it for that long. */
  outcomeOf(piece: number, millis: number): State {
    Atomics.wait(this.memory.control, STATES + piece, State.Helper, millis);
    return Atomics.load(this.memory.control, STATES + piece);
  }

  /** Adds the batch's rows to a piece, after those of `last`. Undefined if they do not fit. */
  store(piece: number, last?: StoredBatch): StoredBatch | undefined {
    const { count, positions } = this.batch;
    const start = last ? last.start + last.count : 0;
    if (start + count > this.memory.maxRows) return undefined;
    const isRegular = this.columns.map((column) =>
      column === positions ? column[count - 1] - column[0] === count - 1 : areAllEqual(column, count),
    );
    this.stored[piece % this.stored.length].forEach((array, j) =>
      array.set(this.columns[j].subarray(0, isRegular[j] ? 1 : count), start),
    );
    return { start, count, isRegular };
  }

  /** Ends a helper's work on a piece; without a delivery, or with one that is too long, it is declined. */
  finish(piece: number, delivery?: Delivery): boolean {
    const text = Buffer.from(JSON.stringify(delivery ?? null));
    const fits = delivery !== undefined && 4 + text.length <= DELIVERY_BYTES;
    if (fits) text.copy(this.head(piece), this.head(piece).writeUInt32LE(text.length));
    Atomics.store(this.memory.control, STATES + piece, fits ? State.Delivered : State.Declined);
    Atomics.notify(this.memory.control, STATES + piece);
    return fits;
  }

  deliveryOf(piece: number): Delivery {
    const head = this.head(piece);
    return JSON.parse(head.toString('utf8', 4, 4 + head.readUInt32LE())) as Delivery;
  }

  /** Fills the batch with a stored one, and adds `offset` to its positions. */
  load(piece: number, { start, count, isRegular }: StoredBatch, offset: number): void {
    const { positions } = this.batch;
    this.batch.count = count;
    this.stored[piece % this.stored.length].forEach((array, j) => {
      const column = this.columns[j];
      if (column === positions) {
        if (isRegular[j]) countFrom(array[start] + offset, positions);
        else for (let row = 0; row < count; row++) positions[row] = array[start + row] + offset;
      } else if (isRegular[j]) column.fill(array[start]);
      else column.set(array.subarray(start, start + count));
    });
  }

  private head(piece: number): Buffer {
    return Buffer.from(this.memory.slots[piece % this.memory.slots.length], 0, DELIVERY_BYTES);
  }
}
