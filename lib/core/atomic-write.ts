import { mkdir, open, realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { TickbookError } from './errors.js';

type Content = string | Uint8Array | Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>;

/**
 * Writes a file whole or not at all: after a failure or a crash the old file is as it was. Missing folders are made,
 * a link is followed, and an existing file keeps its permissions.
 */
export async function writeFileAtomic(path: string, content: Content): Promise<void> {
  const { randomBytes } = await import('node:crypto');
  const target = await realpath(path).catch(() => path);
  const old = await stat(target).catch(() => undefined);
  const temporary = join(dirname(target), `.${basename(target).slice(0, 64)}.${randomBytes(6).toString('hex')}.tmp`);
  try {
    // A device or a pipe, such as /dev/stdout, must be written to and never replaced.
    if (old && !old.isFile()) return await writeFile(path, content);
    await mkdir(dirname(target), { recursive: true });
    const file = await open(temporary, 'wx', old?.mode);
    try {
      await writeFile(file, content);
      await file.sync();
    } finally {
      await file.close();
    }
    await rename(temporary, target);
  } catch (cause) {
    await rm(temporary, { force: true }).catch(() => undefined);
    if (!(cause instanceof Error && 'syscall' in cause)) throw cause;
    const isBlocked = cause.syscall === 'mkdir' && /^(EEXIST|ENOTDIR)/.test(cause.message);
    const reason = isBlocked
      ? 'a file stands where its folder should be'
      : (/^\w+: ([^,]+)/.exec(cause.message)?.[1] ?? cause.message);
    const message = `Cannot write ${path}: ${reason}. Check the path, its permissions and the free space.`;
    throw new TickbookError('CANNOT_WRITE', message, { cause });
  }
}
