export { unpackLz4Block } from './lz4';
export { unpackSnappy } from './snappy';
export { xxh32 } from './xxh32';
export { addToXxh64, finishXxh64, startXxh64 } from './xxh64';
export { startZstdFrame, unpackZstdBlock } from './zstd/block';
export { packSnappy } from './pack-snappy';
