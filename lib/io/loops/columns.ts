// The loops over a column's cells. 64-bit integers never become BigInts, which would take ten times as long.
import type { Numbers } from '../columnar/columnar-file.js';
import { endOf, Stage } from './stage.js';

type Wide = BigInt64Array | BigUint64Array;

/** A longer column is staged in parts of this many cells. */
const STAGED_CELLS = 32_768;

export const isWide = (values: Numbers): values is Wide =>
  values instanceof BigInt64Array || values instanceof BigUint64Array;

const asNumbers = ({ buffer, byteOffset, length }: Uint8Array): Float64Array =>
  new Float64Array(buffer, byteOffset, length / 8);

/** Fills `out` with the values from `from` on, each rounded to the nearest number. */
export function copyNumbers(values: Numbers, from: number, out: Float64Array): void {
  if (!isWide(values)) return out.set(values.subarray(from, from + out.length));
  for (let at = 0; at < out.length; at += STAGED_CELLS) {
    const part = values.subarray(from + at, from + Math.min(out.length, at + STAGED_CELLS));
    const stage = new Stage(part.byteLength);
    const cells = stage.copyOf(part);
    stage.kernels.widen(cells.byteOffset, endOf(cells), values instanceof BigUint64Array);
    out.set(asNumbers(cells), at);
  }
}

/** Splits counts of nanoseconds, which a number cannot hold exactly, into microseconds and the rest. */
export function splitNanos(values: Wide, from: number, micros: Float64Array, nanos: Uint16Array): void {
  const stage = new Stage(micros.byteLength + nanos.byteLength);
  const cells = stage.copyOf(values.subarray(from, from + micros.length));
  const rests = stage.reserve(Uint16Array, nanos.length);
  stage.kernels.splitNanos(cells.byteOffset, endOf(cells), values instanceof BigUint64Array, rests.byteOffset);
  micros.set(asNumbers(cells));
  nanos.set(rests);
}

export function countFrom(first: number, out: Float64Array): void {
  const stage = new Stage(out.byteLength);
  const counts = stage.reserve(Float64Array, out.length);
  stage.kernels.countFrom(counts.byteOffset, endOf(counts), first);
  out.set(counts);
}

export function multiply(values: Float64Array, factor: number): void {
  for (let i = 0; i < values.length; i++) values[i] *= factor;
}

export function blankNulls(valid: Uint8Array, from: number, out: Float64Array): void {
  for (let i = 0; i < out.length; i++) if (valid[from + i] === 0) out[i] = NaN;
}

/** The least and the greatest value; NaN is passed over. */
export function spanOf(values: Float64Array): [least: number, greatest: number] {
  const stage = new Stage(8 * STAGED_CELLS);
  const [span, cells] = [2, STAGED_CELLS].map((length) => stage.reserve(Float64Array, length));
  span.set([Infinity, -Infinity]);
  for (let at = 0; at < values.length; at += STAGED_CELLS) {
    const part = values.subarray(at, at + STAGED_CELLS);
    cells.set(part);
    stage.kernels.widenRange(span.byteOffset, cells.byteOffset, part.length);
  }
  return [span[0], span[1]];
}

export function areFinite(values: Float64Array): boolean {
  const stage = new Stage(values.byteLength);
  const cells = stage.copyOf(values);
  return stage.kernels.areFinite(cells.byteOffset, endOf(cells)) === 1;
}

/** Whether the first `count` have the same bytes: whether they equal themselves moved on by one. */
export function areAllEqual(numbers: Float64Array | Uint32Array | Uint16Array, count: number): boolean {
  const size = numbers.BYTES_PER_ELEMENT;
  const bytes = Buffer.from(numbers.buffer, numbers.byteOffset, count * size);
  return bytes.subarray(size).equals(bytes.subarray(0, -size));
}

/** How many of the steps from one value to the next go down, and how many up. */
export function stepsOf(values: Float64Array): { back: number; forward: number } {
  let [back, forward] = [0, 0];
  for (let at = 0; at < values.length - 1; at += STAGED_CELLS) {
    const stage = new Stage(8 * STAGED_CELLS);
    const cells = stage.copyOf(values.subarray(at, at + STAGED_CELLS + 1));
    const steps = stage.reserve(Uint32Array, 2);
    stage.kernels.countSteps(cells.byteOffset, endOf(cells), steps.byteOffset);
    [back, forward] = [back + steps[0], forward + steps[1]];
  }
  return { back, forward };
}

/** Turns codes into other numbers, and asks only once for each code's. */
export class Recoding {
  /** By code, its number plus the bias, so that 0 can mean "not asked for yet". */
  private table = new Int32Array(0);

  /** @param bias What makes any number positive. */
  constructor(private readonly bias = 1) {}

  /**
   * @param size All codes are below it.
   * @param out It may be `codes`.
   * @param numberAt The number for the code in a row.
   */
  apply(codes: Uint32Array, size: number, out: Int32Array | Uint32Array, numberAt: (row: number) => number): void {
    if (this.table.length < size) {
      const known = this.table;
      (this.table = new Int32Array(Math.max(size, 2 * known.length))).set(known);
    }
    const { table, bias } = this;
    if (size <= codes.length && recodeKnown(codes, table.subarray(0, size), bias, out)) return;
    for (let row = 0; (row = recodeUntilUnknown(codes, table, bias, out, row)) < codes.length;)
      table[codes[row]] = bias + numberAt(row);
  }
}

/** False, with nothing written, if a code's entry is 0. */
function recodeKnown(codes: Uint32Array, table: Int32Array, bias: number, out: Int32Array | Uint32Array): boolean {
  const stage = new Stage(codes.byteLength + table.byteLength);
  const [cells, entries] = [stage.copyOf(codes), stage.copyOf(table)];
  if (!stage.kernels.recode(cells.byteOffset, endOf(cells), entries.byteOffset, table.length, bias)) return false;
  new Uint8Array(out.buffer, out.byteOffset, cells.length).set(cells);
  return true;
}

/** @returns The first row from `start` on whose entry is 0. */
function recodeUntilUnknown(
  codes: Uint32Array,
  table: Int32Array,
  bias: number,
  out: Int32Array | Uint32Array,
  start: number,
): number {
  for (let row = start; row < codes.length; row++) {
    const entry = table[codes[row]];
    if (entry === 0) return row;
    out[row] = entry - bias;
  }
  return codes.length;
}
