// Drives the codecs in assembly/. The decoders check every bound, so damaged input cannot make them loop or overrun.
import { WasmModule, type Workspace } from '../../numeric/wasm.js';

interface Kernels {
  unpackLz4Block(from: number, end: number, base: number, out: number, limit: number): number;
  unpackSnappy(from: number, end: number, base: number, limit: number): number;
  packSnappy(start: number, end: number, out: number): number;
  startZstdFrame(): void;
  unpackZstdBlock(from: number, end: number, base: number, out: number, limit: number): number;
  xxh32(start: number, end: number): number;
  startXxh64(): void;
  addToXxh64(start: number, end: number): number;
  finishXxh64(start: number, end: number): number;
}

/** The kernels and their memory, with space for packed bytes at the address `input` and for unpacked ones at `base`. */
export interface Unpacking {
  kernels: Kernels;
  memory: Uint8Array;
  input: number;
  base: number;
}

const MODULE = new WasmModule<Kernels>(new URL('./assembly/index.wasm', import.meta.url));
const SLACK_BYTES = 32;
/** In snappy and LZ4, one byte stands for at most 255. */
const MAX_RATIO = 256;

function layOut(packedBytes: number, length: number, open: (count: number) => Workspace<Kernels>): Unpacking {
  const capacity = Math.ceil((packedBytes + length + 2 * SLACK_BYTES) / 8);
  const workspace = open(capacity);
  const { buffer, byteOffset: input } = workspace.reserve(capacity);
  return { kernels: workspace.kernels, memory: new Uint8Array(buffer), input, base: input + packedBytes + SLACK_BYTES };
}

/** For one block, which it holds at `input`. It is valid until anything else is unpacked. */
export function unpacking(packed: Uint8Array, length: number, maxRatio = MAX_RATIO): Unpacking {
  if (length > maxRatio * packed.length) throw new RangeError('a block has an impossible size');
  const space = layOut(packed.length, length, (count) => MODULE.scratch(count));
  space.memory.set(packed, space.input);
  return space;
}

/** For one stream alone, since several may be read at once. */
export function ownUnpacking(packedBytes: number, length: number): Unpacking {
  return layOut(packedBytes, length, (count) => MODULE.workspace(count));
}

/** The bytes are valid until anything else is unpacked. */
export function unpackSnappy(packed: Uint8Array, length: number): Uint8Array {
  const { kernels, memory, input, base } = unpacking(packed, length);
  return memory.subarray(base, kernels.unpackSnappy(input, input + packed.length, base, base + length) >>> 0);
}

/** As a snappy block, in bytes of its own. */
export function packSnappy(bytes: Uint8Array): Uint8Array {
  // At worst, each 61 literals and a match of four take one byte more.
  const { kernels, memory, input, base } = unpacking(bytes, Math.ceil(1.1 * bytes.length) + SLACK_BYTES, Infinity);
  return memory.slice(base, kernels.packSnappy(input, input + bytes.length, base) >>> 0);
}
