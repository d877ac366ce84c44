// The frames of zstd and the headers of their blocks, after RFC 8878.
import { unpacking, type Unpacking } from './unpacking.js';

export const FRAME_MAGIC = 0xfd2fb528;
export const [BLOCK_HEADER_BYTES, MAX_BLOCK_BYTES] = [3, 1 << 17];
const [RAW_BLOCK, RUN_BLOCK, PACKED_BLOCK] = [0, 1, 2];
const FLAGS = { oneSegment: 0x20, reserved: 0x08, checksum: 0x04 };
/** A run takes four bytes. */
const MAX_RATIO = MAX_BLOCK_BYTES / 4;

export const isSkippable = (magic: number): boolean => magic >>> 4 === 0x184d2a5;

const damaged = (what: string): RangeError => new RangeError(`a zstd frame ${what}`);

/** With the lowest byte first. */
export const numberIn = (bytes: Uint8Array): number => bytes.reduceRight((number, byte) => 256 * number + byte, 0);

export interface FrameHeader {
  /** How far back a match can reach. */
  windowBytes: number;
  contentBytes?: number;
  hasChecksum: boolean;
  needsDictionary: boolean;
}

/** The bytes of the window's size, the dictionary's number and the content's size. */
function fieldSizes(descriptor: number): [number, number, number] {
  const isOneSegment = Number((descriptor & FLAGS.oneSegment) !== 0);
  return [1 - isOneSegment, (1 << (descriptor & 3)) >> 1, descriptor >> 6 ? 1 << (descriptor >> 6) : isOneSegment];
}

/** The length of a frame's header after its first byte, the descriptor. */
export const fieldBytes = (descriptor: number): number => fieldSizes(descriptor).reduce((sum, size) => sum + size);

export function frameHeader(descriptor: number, fields: Uint8Array): FrameHeader {
  if (descriptor & FLAGS.reserved) throw damaged('has an unknown header');
  const [window, dictionary, content] = fieldSizes(descriptor);
  const stated = numberIn(fields.subarray(window + dictionary)) + (content === 2 ? 256 : 0);
  const contentBytes = content === 0 ? undefined : stated;
  const windowBytes = window === 0 ? stated : 2 ** (7 + (fields[0] >> 3)) * (8 + (fields[0] & 7));
  return {
    windowBytes: Math.min(windowBytes, contentBytes ?? Infinity),
    contentBytes,
    hasChecksum: (descriptor & FLAGS.checksum) !== 0,
    needsDictionary: numberIn(fields.subarray(window, window + dictionary)) !== 0,
  };
}

export interface Block {
  isLast: boolean;
  kind: number;
  size: number;
  /** How many bytes follow its header. */
  packedBytes: number;
}

export function blockHeader(bytes: Uint8Array): Block {
  const fields = numberIn(bytes);
  const [kind, size] = [(fields >> 1) & 3, fields >> 3];
  if (kind > PACKED_BLOCK || size > MAX_BLOCK_BYTES) throw damaged('has a damaged block');
  return { isLast: (fields & 1) === 1, kind, size, packedBytes: kind === RUN_BLOCK ? 1 : size };
}

/** Unpacks one frame's blocks, one after another, into the kernels' memory from the address `start` up to `limit`. */
export class Frame {
  /** Where the output ends. */
  end: number;
  private length = 0;
  /** The checksum takes whole stripes, so the last few bytes are not in it yet. */
  private unhashed = 0;

  constructor(
    private readonly header: FrameHeader,
    private readonly space: Unpacking,
    private readonly start: number,
    private readonly limit: number,
  ) {
    this.end = start;
    space.kernels.startZstdFrame();
    space.kernels.startXxh64();
  }

  /** Takes the block that lies at the address `from`. @returns What it holds. */
  add({ kind, size }: Block, from: number): Uint8Array {
    const { kernels, memory } = this.space;
    const out = this.end;
    const limit = Math.min(this.limit, out + MAX_BLOCK_BYTES);
    const end =
      kind === PACKED_BLOCK ? kernels.unpackZstdBlock(from, from + size, this.start, out, limit) >>> 0 : out + size;
    if (end === 0 || end > limit) throw damaged('has a damaged block');
    if (kind === RAW_BLOCK) memory.copyWithin(out, from, from + size);
    else if (kind === RUN_BLOCK) memory.fill(memory[from], out, end);
    if (this.header.hasChecksum) this.unhashed = kernels.addToXxh64(out - this.unhashed, end);
    this.length += end - out;
    return memory.subarray(out, (this.end = end));
  }

  /** Frees space for another block if there is none, by forgetting all output but the window. */
  slide(): void {
    const kept = Math.max(this.header.windowBytes, this.unhashed);
    if (this.limit - this.end >= MAX_BLOCK_BYTES) return;
    this.space.memory.copyWithin(this.start, this.end - kept, this.end);
    this.end = this.start + kept;
  }

  /** @param checksum The four bytes after the last block, if the frame has them. */
  finish(checksum: Uint8Array): void {
    const { contentBytes = this.length, hasChecksum } = this.header;
    if (this.length !== contentBytes) throw damaged('does not unpack to its stated size');
    if (hasChecksum && this.space.kernels.finishXxh64(this.end - this.unhashed, this.end) >>> 0 !== numberIn(checksum))
      throw damaged('fails its checksum');
  }
}

/** What the frames in `packed` hold, which is at most `length` bytes. Valid until anything else is unpacked. */
export function unpackZstd(packed: Uint8Array, length: number): Uint8Array {
  const space = unpacking(packed, length, MAX_RATIO);
  let [at, end] = [0, space.base];
  const take = (count: number): Uint8Array => {
    if (at + count > packed.length) throw damaged('ends early');
    return packed.subarray(at, (at += count));
  };
  while (at < packed.length) {
    const magic = numberIn(take(4));
    if (isSkippable(magic)) {
      take(numberIn(take(4)));
      continue;
    }
    if (magic !== FRAME_MAGIC) throw damaged('has an unknown header');
    const [descriptor] = take(1);
    const header = frameHeader(descriptor, take(fieldBytes(descriptor)));
    if (header.needsDictionary) throw damaged('needs a dictionary');
    const frame = new Frame(header, space, end, space.base + length);
    for (let block: Block | undefined; !block?.isLast;) {
      block = blockHeader(take(BLOCK_HEADER_BYTES));
      const from = space.input + at;
      take(block.packedBytes);
      frame.add(block, from);
    }
    frame.finish(take(header.hasChecksum ? 4 : 0));
    end = frame.end;
  }
  return space.memory.subarray(space.base, end);
}
