import { readFileSync } from 'node:fs';
import { TickbookError } from '../core/errors.js';

/** The part of the global that is used here. Its full types come only with those of the browser. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Memory: new (pages: { initial: number; maximum: number }) => { buffer: ArrayBuffer };
  Instance: new (module: object, imports: object) => { exports: unknown };
};

const PAGE_BYTES = 65_536;
/** The start of each memory is left to the module's own static data. A module that has more fails to load. */
const STATIC_BYTES = 2 ** 22;
/** Addresses have 32 bits. */
const MOST_NUMBERS = (2 ** 32 - STATIC_BYTES - PAGE_BYTES) / 8;
/** Scratch memory starts at 2 MiB, and one of more than 128 MiB is not kept for the next call. */
const SCRATCH_NUMBERS = { least: 2 ** 18, most: 2 ** 24 };

/** For code that makes a WebAssembly memory: throws its fault, with advice if there was no space for the memory. */
export function explainNoMemory(cause: unknown): never {
  if ((cause as Error).name !== 'RangeError' || !/memory/i.test((cause as Error).message)) throw cause;
  const advice = 'If the address space is capped (ulimit -v), start node with --disable-wasm-trap-handler.';
  throw new TickbookError(
    'LIMIT_EXCEEDED',
    `There is no space for working memory. ${advice} Otherwise, free some memory.`,
    { cause },
  );
}

function newMemory(pages: number): { buffer: ArrayBuffer } {
  try {
    return new WebAssembly.Memory({ initial: pages, maximum: pages });
  } catch (cause) {
    explainNoMemory(cause);
  }
}

/** Kernels, and a fixed amount of their memory to cut arrays from. A kernel takes an array as its `byteOffset`. */
export class Workspace<Kernels> {
  constructor(
    readonly kernels: Kernels,
    private free: Float64Array,
  ) {}

  /** An array of zeros in the kernels' memory. */
  allocate(count: number): Float64Array {
    return this.reserve(count).fill(0);
  }

  /** Like `allocate`, for an array that is written before it is read: it holds whatever was there. */
  reserve(count: number): Float64Array {
    if (count > this.free.length)
      throw new RangeError(`The workspace has ${this.free.length} of ${count} numbers left.`);
    const array = this.free.subarray(0, count);
    this.free = this.free.subarray(count);
    return array;
  }
}

/**
 * A module compiled from an assembly/index.ts. It is loaded on first use, once in each thread.
 * @example new WasmModule<MyKernels>(new URL('./assembly/index.wasm', import.meta.url))
 */
export class WasmModule<Kernels> {
  private compiled?: object;
  private kept?: { kernels: Kernels; room: Float64Array };

  constructor(private readonly url: URL) {}

  /** Room for `count` numbers in a memory of its own, which lives as long as the workspace or its arrays do. */
  workspace(count: number): Workspace<Kernels> {
    const { kernels, room } = this.instantiate(count);
    return new Workspace(kernels, room);
  }

  /**
   * Like `workspace` and much cheaper, but its arrays last only until the next call of `scratch`. Nothing has to be
   * released, so an interrupt leaves nothing to repair.
   */
  scratch(count: number): Workspace<Kernels> {
    if (count > SCRATCH_NUMBERS.most) return this.workspace(count);
    if (!this.kept || this.kept.room.length < count) {
      this.kept = this.instantiate(Math.max(SCRATCH_NUMBERS.least, 2 ** Math.ceil(Math.log2(count))));
    }
    return new Workspace(this.kept.kernels, this.kept.room.subarray(0, count));
  }

  /** A memory never grows: that detaches a buffer, after which loops over typed arrays take up to twice as long. */
  private instantiate(count: number): { kernels: Kernels; room: Float64Array } {
    if (count > MOST_NUMBERS) {
      const message = `This needs ${((8 * count) / 2 ** 30).toFixed(1)} GiB of working memory, and the limit is 4 GiB.`;
      throw new TickbookError('LIMIT_EXCEEDED', `${message} Use smaller matrices.`);
    }
    this.compiled ??= new WebAssembly.Module(readFileSync(this.url));
    const memory = newMemory(Math.ceil((STATIC_BYTES + 8 * count) / PAGE_BYTES));
    const kernels = new WebAssembly.Instance(this.compiled, { env: { memory } }).exports as Kernels;
    return { kernels, room: new Float64Array(memory.buffer, STATIC_BYTES, count) };
  }
}
