// A zstd file as a stream, in memory of about twice its window.
import { CellFault } from '../../time/cell-fault.js';
import { damaged } from './decompress.js';
import type { Chunks } from './streams.js';
import { ownUnpacking, type Unpacking } from './unpacking.js';
import { BLOCK_HEADER_BYTES, blockHeader, fieldBytes, Frame, FRAME_MAGIC, frameHeader } from './zstd-frames.js';
import { isSkippable, MAX_BLOCK_BYTES, numberIn, type Block, type FrameHeader } from './zstd-frames.js';

/** That of `zstd --long=31`, the largest that it writes. */
const MAX_WINDOW_BYTES = 2 ** 31;
/** The window is moved down each time that this much has been unpacked after it: its own size, within these bounds. */
const STRIDE_BYTES = { least: 2 ** 20, most: 2 ** 27 };

/** pzstd starts a file with a skippable frame. */
export function isZstd(head: Buffer): boolean {
  return head.length >= 4 && (head.readUInt32LE() === FRAME_MAGIC || isSkippable(head.readUInt32LE()));
}

/** Hands out a stream in pieces of exact sizes. */
class ByteQueue {
  private held: Uint8Array = new Uint8Array(0);

  constructor(readonly chunks: AsyncIterator<Uint8Array>) {}

  async hasMore(): Promise<boolean> {
    while (this.held.length === 0) {
      const { done, value } = await this.chunks.next();
      if (done) return false;
      this.held = value;
    }
    return true;
  }

  /** @param bytes Where to put them. */
  async take(count: number, bytes: Uint8Array = new Uint8Array(count)): Promise<Uint8Array> {
    for (let filled = 0; filled < count;) {
      if (!(await this.hasMore())) throw damaged('zstd', true);
      const piece = this.held.subarray(0, count - filled);
      bytes.set(piece, filled);
      filled += piece.length;
      this.held = this.held.subarray(piece.length);
    }
    return bytes;
  }
}

interface StreamSpace extends Unpacking {
  capacity: number;
}

/** What the last file used, unless it is larger than this. A new one for each of many small files would triple their time. */
const MOST_KEPT_BYTES = 2 ** 23;
let idle: StreamSpace | undefined;

function spaceFor({ windowBytes }: FrameHeader, own?: StreamSpace): StreamSpace {
  const needed = windowBytes + Math.min(Math.max(windowBytes, STRIDE_BYTES.least), STRIDE_BYTES.most);
  const held = own ?? idle;
  if (!own) idle = undefined;
  if (held && held.capacity >= needed) return held;
  const capacity = Math.max(needed, MOST_KEPT_BYTES);
  return { ...ownUnpacking(MAX_BLOCK_BYTES, capacity), capacity };
}

export async function* unzstd(chunks: Chunks): Chunks {
  const queue = new ByteQueue(chunks[Symbol.asyncIterator]());
  let space: StreamSpace | undefined;
  try {
    while (await queue.hasMore()) {
      const header = await readHeader(queue);
      if (!header) continue;
      space = spaceFor(header, space);
      const frame = new Frame(header, space, space.base, space.base + space.capacity);
      for (let block: Block | undefined; !block?.isLast;) {
        const bytes = await queue.take(BLOCK_HEADER_BYTES);
        const next = (block = unlessDamaged(() => blockHeader(bytes)));
        const { memory, input } = space;
        await queue.take(next.packedBytes, memory.subarray(input));
        const checksum = await queue.take(next.isLast && header.hasChecksum ? 4 : 0);
        frame.slide();
        const content = unlessDamaged(() => frame.add(next, input));
        if (next.isLast) unlessDamaged(() => frame.finish(checksum));
        if (content.length > 0) yield content;
      }
    }
  } finally {
    if (space?.capacity === MOST_KEPT_BYTES) idle = space;
    await queue.chunks.return?.();
  }
}

/** The next frame's header, or undefined after passing over a skippable frame. */
async function readHeader(queue: ByteQueue): Promise<FrameHeader | undefined> {
  const magic = numberIn(await queue.take(4));
  if (isSkippable(magic)) {
    const size = numberIn(await queue.take(4));
    for (let left = size; left > 0; left -= MAX_BLOCK_BYTES) await queue.take(Math.min(left, MAX_BLOCK_BYTES));
    return undefined;
  }
  if (magic !== FRAME_MAGIC) throw damaged('zstd', false);
  const [descriptor] = await queue.take(1);
  const fields = await queue.take(fieldBytes(descriptor));
  const header = unlessDamaged(() => frameHeader(descriptor, fields));
  if (header.needsDictionary)
    throw new CellFault('the zstd archive needs a dictionary. Unpack it first, with zstd -d -D.');
  if (header.windowBytes > MAX_WINDOW_BYTES) throw damaged('zstd', false);
  return header;
}

function unlessDamaged<Value>(work: () => Value): Value {
  try {
    return work();
  } catch {
    throw damaged('zstd', false);
  }
}
