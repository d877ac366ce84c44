// Decompressors for the blocks inside Parquet and Arrow, whose unpacked size is known. Each loads on first use.
import zlib from 'node:zlib';
import type { Scratch } from '../../numeric/scratch.js';
import { unpackLz4Frame } from './lz4-frame.js';
import { unpackSnappy } from './unpacking.js';
import { unpackZstd } from './zstd-frames.js';

/** Gives `length` bytes that start at a multiple of 8 and may be written to: in `scratch`, or else new ones. */
export type BlockCodec = (packed: Uint8Array, length: number, scratch?: Scratch) => Uint8Array;

/** May give a view of memory that is not the caller's. */
type Unpacker = (packed: Uint8Array, length: number) => Uint8Array;

type ZlibCodec = (packed: Uint8Array, options: { maxOutputLength: number }) => Uint8Array;

const fromZlib =
  (unpack: ZlibCodec): Unpacker =>
  (packed, length) =>
    unpack(packed, { maxOutputLength: length, chunkSize: Math.max(64, length + 1) } as { maxOutputLength: number });

const LOADERS: Record<string, () => Promise<Unpacker>> = {
  UNCOMPRESSED: async () => (packed) => packed,
  SNAPPY: async () => unpackSnappy,
  LZ4_FRAME: async () => unpackLz4Frame,
  ZSTD: async () => unpackZstd,
  GZIP: async () => fromZlib(zlib.gunzipSync),
  BROTLI: async () => fromZlib(zlib.brotliDecompressSync),
  LZ4: async () => (await import('hyparquet-compressors')).decompressLz4,
  LZ4_RAW: async () => (await import('hyparquet-compressors')).decompressLz4Raw,
};

const loaded = new Map<string, Promise<BlockCodec>>();

/** By Parquet's name for it, or LZ4_FRAME; undefined if there is none. */
export function blockCodec(name: string): Promise<BlockCodec> | undefined {
  if (Object.hasOwn(LOADERS, name) && !loaded.has(name))
    loaded.set(
      name,
      LOADERS[name]().then((codec) => checked(codec)),
    );
  return loaded.get(name);
}

function checked(unpack: Unpacker): BlockCodec {
  return (packed, length, scratch) => {
    const bytes = length === 0 ? new Uint8Array(0) : unpack(packed, length);
    if (bytes.length !== length) throw new RangeError('a block does not unpack to its stated size');
    const isOwn = bytes !== packed && bytes.buffer.byteLength <= length + 1 && bytes.byteOffset === 0;
    return isOwn ? bytes : (scratch?.copyOf(bytes) ?? new Uint8Array(bytes));
  };
}
