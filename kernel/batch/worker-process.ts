import { fork, type ChildProcess } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { hugePagesEnv } from '../huge-pages.js';
import type { Reply, Request } from './worker.js';

const SCRIPT = fileURLToPath(new URL('worker.js', import.meta.url));

function describeCrash(status: number | null, signal: string | null, lastWords: string): string {
  if (/heap out of memory|allocation failed/i.test(lastWords)) {
    return 'Its process ran out of memory. Split the file, or raise the limit with NODE_OPTIONS=--max-old-space-size=MEGABYTES.';
  }
  if (signal === 'SIGKILL')
    return 'Its process was killed, perhaps for lack of memory. Use fewer --threads, or more memory.';
  return `Its process ended with ${signal ?? `status ${status}`}. ${lastWords.trim().slice(-300)}`.trim();
}

/** Does files in a child process, so that one that crashes it or exhausts its memory costs only its own result. */
export class WorkerProcess {
  private child?: ChildProcess;
  private lastWords = '';

  run(request: Request): Promise<Reply> {
    const child = (this.child ??= this.start());
    return new Promise((resolve, reject) => {
      const settle = (reply: Reply): void => {
        child.off('message', settle).off('close', onClose).off('error', reject);
        resolve(reply);
      };
      const onClose = (status: number | null, signal: string | null): void =>
        settle({ status: 'failed', code: 'CRASHED', reason: describeCrash(status, signal, this.lastWords) });
      child.on('message', settle).on('close', onClose).on('error', reject);
      // A failure to send ends in "close" too.
      child.send(request, () => undefined);
    });
  }

  /** The next file gets a new process. */
  stop(): void {
    this.child?.kill('SIGKILL');
    this.child = undefined;
  }

  private start(): ChildProcess {
    const child = fork(SCRIPT, {
      // Each core has a process, so the collector's helper threads would only get in the others' way.
      execArgv: [...process.execArgv, '--expose-gc', '--single-threaded-gc'],
      env: { ...process.env, ...hugePagesEnv() },
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
    });
    this.lastWords = '';
    child.stderr
      ?.setEncoding('utf8')
      .on('data', (text: string) => (this.lastWords = (this.lastWords + text).slice(-8000)));
    return child.on('exit', () => {
      if (this.child === child) this.child = undefined;
    });
  }
}
