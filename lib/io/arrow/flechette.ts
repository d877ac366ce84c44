// The package is CommonJS. To import it, Node would first search its source for exports, which doubles the wait.
import { createRequire } from 'node:module';
import type * as Flechette from '@uwdata/flechette';

export const { CompressionType, getCompressionCodec, setCompressionCodec, tableFromIPC, Type }: typeof Flechette =
  createRequire(import.meta.url)('@uwdata/flechette');
