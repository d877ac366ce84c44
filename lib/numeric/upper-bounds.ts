import { denseModule } from './dense/kernels.js';
import { upperBound } from './search.js';

/** Values go to the kernel in blocks of this many. */
const BLOCK = 4096;
/** It pays for at least so many values, with at most so many of the sorted ones to each. */
const KERNEL = { leastValues: 32, mostPerValue: 32 };

/** Writes `base + upperBound(sorted, value − offset)` for each of the ascending `values`. */
export function upperBounds(
  sorted: Float64Array,
  values: Float64Array,
  offset: number,
  bounds: Int32Array,
  base = 0,
): void {
  for (let start = 0, low = 0; start < values.length; start += BLOCK) {
    const block = values.subarray(start, start + BLOCK);
    low = upperBound(sorted, block[0] - offset, low);
    const passed = sorted.subarray(low, upperBound(sorted, block[block.length - 1] - offset, low));
    const paysOff = block.length >= KERNEL.leastValues && passed.length <= KERNEL.mostPerValue * block.length;
    (paysOff ? merge : search)(passed, block, offset, bounds.subarray(start, start + block.length), base + low);
  }
}

function search(sorted: Float64Array, values: Float64Array, offset: number, bounds: Int32Array, base: number): void {
  for (let i = 0; i < values.length; i++) bounds[i] = base + upperBound(sorted, values[i] - offset);
}

function merge(sorted: Float64Array, values: Float64Array, offset: number, bounds: Int32Array, base: number): void {
  const half = Math.ceil(values.length / 2);
  const workspace = denseModule.scratch(sorted.length + 4 + 3 * half);
  const [list, wanted, out] = [sorted.length + 4, 2 * half, half].map((count) => workspace.reserve(count));
  list.fill(NaN, sorted.length).set(sorted);
  wanted.fill(NaN, values.length).set(values);
  const skipped = upperBound(sorted, values[half] - offset);
  workspace.kernels.mergeBounds(list.byteOffset, skipped, wanted.byteOffset, half, offset, base, out.byteOffset);
  bounds.set(new Int32Array(out.buffer, out.byteOffset, values.length));
}
