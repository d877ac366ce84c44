import { WasmModule, type Workspace } from '../wasm.js';
import type { Matrix } from './matrix.js';

/** What assembly/product.ts exports. Another module gets `multiplyInto` by exporting the same three functions. */
export interface ProductKernel {
  multiplyStrided(
    rows: number,
    columns: number,
    inner: number,
    a: number,
    aDown: number,
    aRight: number,
    b: number,
    bDown: number,
    bRight: number,
    c: number,
    cDown: number,
    scale: number,
    adds: boolean,
    lowerOnly: boolean,
  ): void;
}

/** The functions of assembly/index.ts, which are described there. */
export interface DenseKernels extends ProductKernel {
  dot(x: number, y: number, count: number): number;
  addMultiple(y: number, factor: number, x: number, count: number): void;
  rotate(x: number, y: number, count: number, cos: number, sin: number): void;
  scale(x: number, factor: number, count: number): void;
  widenRange(range: number, x: number, count: number): void;
  multiplyEntries(to: number, x: number, y: number, count: number): void;
  mergeBounds(
    sorted: number,
    skipped: number,
    values: number,
    half: number,
    offset: number,
    base: number,
    out: number,
  ): void;
  centralQuantiles(values: number, pairs: number, centre: number, tails: number): number;
  sumPoles(sums: number, poles: number, z: number, count: number, origin: number, offset: number): void;
  multiplyByGaps(products: number, poles: number, count: number, origin: number, offset: number, pole: number): void;
  divideByGaps(vector: number, poles: number, z: number, count: number, origin: number, offset: number): void;
  subtractRows(y: number, factors: number, x: number, stride: number, count: number, length: number): void;
  eliminateColumn(row: number, stride: number, count: number, done: number, root: number): void;
  updateAndMultiply(a: number, stride: number, rows: number, u: number, w: number, v: number, p: number): void;
}

export const denseModule = new WasmModule<DenseKernels>(new URL('./assembly/index.wasm', import.meta.url));

/** A matrix whose values lie in a workspace. */
export interface Block extends Matrix {
  /** How many numbers apart the rows start. Default: `columns`. */
  readonly stride?: number;
}

/** A matrix of zeros in a workspace. */
export function allocateMatrix(workspace: Workspace<unknown>, rows: number, columns: number): Matrix {
  return { rows, columns, values: workspace.allocate(rows * columns) };
}

export function copyToWorkspace(workspace: Workspace<unknown>, { rows, columns, values }: Matrix): Matrix {
  const copy = { rows, columns, values: workspace.reserve(rows * columns) };
  copy.values.set(values.subarray(0, rows * columns));
  return copy;
}

/** A part of a matrix, on the same memory. */
export function blockOf(whole: Block, top: number, left: number, rows: number, columns: number): Block {
  const stride = whole.stride ?? whole.columns;
  return { rows, columns, stride, values: whole.values.subarray(top * stride + left) };
}

/** The address of entry (row, column), as the kernels take it. */
export function addressOf(block: Block, row: number, column = 0): number {
  return block.values.byteOffset + 8 * (row * (block.stride ?? block.columns) + column);
}
