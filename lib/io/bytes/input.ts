import { readSync } from 'node:fs';
import { open, stat } from 'node:fs/promises';
import { homedir } from 'node:os';
import { setImmediate } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { noteFileRead } from '../../core/files-read.js';
import { startProgress } from '../../core/progress.js';
import { quote } from '../../core/wording.js';
import { Scratch } from '../../numeric/scratch.js';
import type { FileErrors } from '../file-errors.js';
import { DOWNLOAD_ADVICE, type FileInput } from '../file-input.js';
import { CHUNK_BYTES, inPieces, type Chunks, type Seekable } from './streams.js';

export interface OpenInput {
  chunks: Chunks;
  /** Absent for a stream or a pipe. */
  seekable?: Seekable;
  /** Set if it is a folder, which has no bytes of its own. */
  folder?: string;
  /** How much of it has been taken in at least; 0 if its size is not known. */
  shareRead(): number;
  close(): Promise<void>;
}

/** The path of an input that has one; a file's stream has one too. */
export function pathOf(input: FileInput): string | undefined {
  if (input instanceof URL) return fileURLToPath(input);
  const path = typeof input === 'string' ? input : (input as { path?: unknown }).path;
  return typeof path === 'string' ? path : undefined;
}

const MILLIS_BETWEEN_TURNS = 25;

const ADVICE: Record<string, string> = {
  ENOENT: `there is no such file. Check the path; a relative one starts at the working folder.`,
  EACCES: 'permission is denied. Check who may read it.',
};

function cannotRead(errors: FileErrors, cause: unknown): Error {
  const { code = '', message = String(cause) } = (cause ?? {}) as NodeJS.ErrnoException;
  if (/^https?:\/\//.test(errors.file)) return errors.error('CANNOT_READ', DOWNLOAD_ADVICE);
  return errors.error('CANNOT_READ', ADVICE[code] ?? `it cannot be read: ${message}.`, cause);
}

export async function openInput(input: FileInput, errors: FileErrors): Promise<OpenInput> {
  const path = pathOf(input);
  if (path !== undefined) noteFileRead(path);
  if (typeof input === 'string' || input instanceof URL) return openFile(path!, errors);
  const progress = startProgress(`Reading ${errors.file}, MB`);
  let received = 0;
  async function* read(): Chunks {
    try {
      for await (const item of input instanceof Uint8Array ? [input] : (input as AsyncIterable<unknown>)) {
        const chunk = typeof item === 'string' ? Buffer.from(item) : item;
        if (!(chunk instanceof Uint8Array)) throw new TypeError(`it gives ${quote(item)}, not bytes or text`);
        progress.advance(Math.floor((received + chunk.length) / 1e6) - Math.floor(received / 1e6));
        received += chunk.length;
        yield chunk;
      }
    } catch (cause) {
      throw cannotRead(errors, cause);
    }
  }
  const source = read() as AsyncGenerator<Uint8Array>;
  return {
    chunks: inPieces(source, CHUNK_BYTES),
    shareRead: () => 0,
    async close() {
      progress.finish();
      // Not awaited: a stream that is waiting for its writer would hold up the error that ended the reading.
      source.return(undefined).catch(() => undefined);
    },
  };
}

async function openFile(path: string, errors: FileErrors): Promise<OpenInput> {
  const fail = (cause: unknown): never => {
    throw cannotRead(errors, cause);
  };
  const expanded = path.replace(/^~(?=[/\\])/, homedir);
  if ((await stat(expanded).catch(fail)).isDirectory()) {
    return { chunks: (async function* () {})(), folder: expanded, shareRead: () => 0, close: async () => {} };
  }
  const file = await open(expanded).catch(fail);
  const stats = await file.stat();
  const progress = startProgress(`Reading ${errors.file}`, stats.isFile() ? stats.size : NaN);
  let [received, nextTurn] = [0, 0];
  /** A regular file is read on this thread, which spares each chunk a trip to another core; the event loop still turns. */
  async function fill(buffer: Buffer, position: number | null): Promise<number> {
    if (!stats.isFile()) return (await file.read(buffer, 0, buffer.length, position)).bytesRead;
    if (performance.now() >= nextTurn) {
      await setImmediate();
      nextTurn = performance.now() + MILLIS_BETWEEN_TURNS;
    }
    return readSync(file.fd, buffer, 0, buffer.length, position);
  }
  function passOver(bytes: number): void {
    progress.advance(bytes);
    received += bytes;
  }
  async function readInto(buffer: Buffer, position: number | null): Promise<Buffer> {
    const bytesRead = await fill(buffer, position).catch(fail);
    passOver(bytesRead);
    return buffer.subarray(0, bytesRead);
  }
  async function* chunks(): Chunks {
    const buffer = Buffer.allocUnsafe(CHUNK_BYTES);
    for (let chunk; (chunk = await readInto(buffer, null)).length > 0;) yield chunk;
  }
  const read: Seekable['read'] = (position, length, scratch = new Scratch()) =>
    readInto(scratch.bytes(Math.max(0, Math.min(length, stats.size - position))), position);
  return {
    chunks: chunks(),
    shareRead: () => (stats.isFile() ? Math.max(0, received - CHUNK_BYTES) / stats.size : 0),
    seekable: stats.isFile() ? { size: stats.size, read, passOver } : undefined,
    async close() {
      progress.finish();
      await file.close();
    },
  };
}
