// The loops that every row of a file passes through are in assembly/. They take a third of the time of JavaScript's,
// and copying rows to them and back costs little while those stay in the processor's cache.
import { WasmModule, type Workspace } from '../../numeric/wasm.js';

interface Kernels {
  widen(start: number, end: number, isUnsigned: boolean): void;
  splitNanos(start: number, end: number, isUnsigned: boolean, nanos: number): void;
  countFrom(start: number, end: number, first: number): void;
  widenRange(range: number, start: number, count: number): void;
  countSteps(start: number, end: number, out: number): void;
  areFinite(start: number, end: number): 0 | 1;
  readHybrid(from: number, limit: number, width: number, start: number, end: number): 0 | 1;
  lookUpWords(start: number, end: number, dictionary: number, size: number, out: number): 0 | 1;
  lookUpPairs(start: number, end: number, dictionary: number, size: number, out: number): 0 | 1;
  recode(start: number, end: number, table: number, size: number, bias: number): 0 | 1;
  writeNumbers(start: number, end: number, slots: number, spans: number): number;
  writeInstants(
    start: number,
    end: number,
    slots: number,
    spans: number,
    midnight: number,
    from: number,
    to: number,
    affixes: number,
    prefixLength: number,
    suffixLength: number,
  ): number;
  joinCells(spans: number, rows: number, columns: number, out: number): number;
  assetRange(start: number, end: number, out: number): void;
  rankByAsset(start: number, end: number, first: number, count: number, ends: number): void;
  scatterNumbers(start: number, end: number, source: number, less: number, out: number): void;
  scatterWords(start: number, end: number, source: number, out: number): void;
}

type ArrayKind<Array> = (new (buffer: ArrayBuffer, offset: number, length: number) => Array) & {
  BYTES_PER_ELEMENT: number;
};

const MODULE = new WasmModule<Kernels>(new URL('./assembly/index.wasm', import.meta.url));
/** For aligning a few arrays, and for what a kernel reads or writes past the last. */
const SLACK_BYTES = 128;

/** The address after an array. Its `byteOffset` is its own. */
export const endOf = ({ byteOffset, byteLength }: ArrayBufferView): number => byteOffset + byteLength;

/** The kernels, and some of their memory. Its arrays last until the next stage is made. */
export class Stage {
  readonly kernels: Kernels;
  private readonly workspace: Workspace<Kernels>;

  constructor(bytes: number) {
    this.workspace = MODULE.scratch(Math.ceil((bytes + SLACK_BYTES) / 8));
    this.kernels = this.workspace.kernels;
  }

  /** It holds whatever was there. */
  reserve<Array>(Kind: ArrayKind<Array>, length: number): Array {
    const { buffer, byteOffset } = this.workspace.reserve(Math.ceil((Kind.BYTES_PER_ELEMENT * length) / 8));
    return new Kind(buffer as ArrayBuffer, byteOffset, length);
  }

  /** The bytes of an array. */
  copyOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array {
    const copy = this.reserve(Uint8Array, byteLength);
    copy.set(new Uint8Array(buffer, byteOffset, byteLength));
    return copy;
  }
}
