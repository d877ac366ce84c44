import { WasmModule } from '../../numeric/wasm.js';

/** The functions of assembly/index.ts. */
export interface Kernels {
  setUp(table: number, count: number, delimiter: number, nanos: number, offsets: number, lines: number): void;
  setUpStamps(affixes: number, otherMark: number): void;
  setSlotBits(bits: number): void;
  setDecimalMark(byte: number): void;
  setCounts(isEpoch: boolean, shift: number): void;
  setModel(prefix: number, suffix: number, midnight: number, offset: number, halfDay: number, digits: number): void;
  rememberCell(end: number, value: number, isCode: boolean): void;
  scanRows(start: number, end: number, row: number, rowLimit: number, line: number): number;
  scanCells(column: number, start: number, row: number): number;
  stoppedRow(): number;
  stoppedColumn(): number;
  stoppedCell(): number;
}

const MODULE = new WasmModule<Kernels>(new URL('./assembly/index.wasm', import.meta.url));
const MOST_KEPT_BYTES = 8e6;

/** The instance that the last file used. A new one for each of many small files would double the time to read them. */
let idle: { kernels: Kernels; room: Float64Array } | undefined;

/** An instance of the kernel for one file alone, since several may be read at once. */
export class KernelMemory {
  readonly kernels: Kernels;
  private readonly room: Float64Array;
  private used = 0;

  constructor(bytes: number) {
    if (idle && idle.room.byteLength >= bytes) {
      this.kernels = idle.kernels;
      this.room = idle.room.fill(0, 0, bytes / 8);
    } else {
      const workspace = MODULE.workspace(bytes / 8);
      this.kernels = workspace.kernels;
      this.room = workspace.allocate(bytes / 8);
    }
    idle = undefined;
  }

  /** Zeroed bytes, a multiple of 8. Their `byteOffset` is their address. */
  readonly allocate = (bytes: number): Buffer => {
    this.used += bytes;
    return Buffer.from(this.room.buffer, this.room.byteOffset + this.used - bytes, bytes);
  };

  /** Nothing that was allocated may be used after this. */
  release(): void {
    if (this.room.byteLength <= MOST_KEPT_BYTES) idle = { kernels: this.kernels, room: this.room };
  }
}
