import { constants } from 'node:buffer';
import type { Scratch } from '../../numeric/scratch.js';
import type { FileErrors } from '../file-errors.js';

/** A chunk is valid only until the next one is asked for, so that a reader can use one buffer again. */
export type Chunks = AsyncIterable<Uint8Array>;

/** Bytes that can be read at any position, as zip and Parquet need. */
export interface Seekable {
  size: number;
  /** Fewer bytes come back at the end. They may be put in `scratch`, and must not be written to. */
  read(position: number, length: number, scratch?: Scratch): Promise<Buffer>;
  /** Counts bytes that another thread has read towards the progress. Only a file of its own has it. */
  passOver?(bytes: number): void;
}

export const CHUNK_BYTES = 1 << 18;

/** The first `count` bytes or all if there are fewer, and the whole stream again. */
export async function peek(chunks: Chunks, count: number): Promise<{ head: Buffer; chunks: Chunks }> {
  const iterator = chunks[Symbol.asyncIterator]();
  let held: Buffer = Buffer.alloc(0);
  let pending = iterator.next();
  // A fault is raised in its turn, after the bytes before it, so that its message can say how far the file goes.
  while (
    await pending.then(
      ({ done }) => !done,
      () => false,
    )
  ) {
    const chunk: Uint8Array = (await pending).value;
    // A first chunk that is long enough stays valid, since no other is asked for until it has been used.
    held =
      held.length === 0 && chunk.length >= count
        ? Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length)
        : Buffer.concat([held, chunk]);
    if (held.length >= count) break;
    pending = iterator.next();
  }
  async function* again(): Chunks {
    try {
      yield held;
      for (let next = await (held.length < count ? pending : iterator.next()); !next.done; next = await iterator.next())
        yield next.value;
    } finally {
      await iterator.return?.();
    }
  }
  return { head: held.subarray(0, count), chunks: again() };
}

export async function* inPieces(chunks: Chunks, most: number): Chunks {
  for await (const chunk of chunks) {
    for (let start = 0; start < chunk.length; start += most) yield chunk.subarray(start, start + most);
  }
}

export async function* chunksOf(bytes: Seekable, start: number, end: number): Chunks {
  for (let position = start; position < end; position += CHUNK_BYTES) {
    yield await bytes.read(position, Math.min(CHUNK_BYTES, end - position));
  }
}

const MOST_HELD_BYTES = Math.min(2e9, constants.MAX_LENGTH);

/** Holds a stream in memory. */
export async function bytesOf(
  chunks: Chunks,
  errors: FileErrors,
  advice = 'Split it, or save it as CSV.',
): Promise<Buffer> {
  const pieces: Buffer[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    pieces.push(Buffer.from(chunk));
    if ((size += chunk.length) > MOST_HELD_BYTES) {
      throw errors.error('LIMIT_EXCEEDED', `it must be held in memory, and is over 2 GB. ${advice}`);
    }
  }
  return Buffer.concat(pieces);
}

export function seekableIn(bytes: Buffer): Seekable {
  return { size: bytes.length, read: async (position, length) => bytes.subarray(position, position + length) };
}

export async function seekableOf(chunks: Chunks, errors: FileErrors): Promise<Seekable> {
  return seekableIn(await bytesOf(chunks, errors, 'Save it as a file of its own, and give its path.'));
}
