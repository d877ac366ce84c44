// The inner loops of the dense algorithms, in AssemblyScript. An array is its address, and strides count numbers.
//
// V8 swaps in optimised code only between calls, so each hot loop is a short function that is called many times.
// Exporting such a function keeps the compiler from merging it into its caller.
export { eliminateColumn, subtractRows } from './elimination';
export { mergeBounds } from './merge';
export { centralQuantiles } from './normals';
export { multiplyStrided, multiplyTile, packPanel } from './product';
export { divideByGaps, multiplyByGaps, sumPoles } from './secular';
export { updateAndMultiply, updateAndMultiplyRows } from './tridiagonal';
export { addMultiple, dot, multiplyEntries, rotate, scale, widenRange } from './vectors';
