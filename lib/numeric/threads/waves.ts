import { pool } from './pool.js';
import { bytesToShare, share } from './share.js';
import type { Assignment } from './task.js';

/** A wave has at least this much for each thread. */
const WAVE = { bytes: 2 ** 23, jobs: 4 };
/** The workers have one to go on with while the main thread copies the next. */
const OPEN_WAVES = 2;

interface Wave {
  first: number;
  end: number;
  claimed: Int32Array;
  memory: SharedArrayBuffer;
}

const newCounter = (): Int32Array => new Int32Array(new SharedArrayBuffer(4));

/** Opens a task's jobs to the workers a wave at a time, since a shared copy of all would double a scan's memory. */
export class Waves {
  readonly replies = newCounter();
  private readonly open: Wave[] = [];
  private readonly memory: SharedArrayBuffer;
  private readonly shared: unknown;
  private opened = 0;

  constructor(
    private readonly task: Pick<Assignment, 'id' | 'module' | 'name' | 'shared' | 'jobs'>,
    private readonly threads: number,
  ) {
    this.memory = pool.takeMemory(bytesToShare(task.shared));
    this.shared = share(task.shared, this.memory);
  }

  /** Puts new waves in place of those that lie within the first `done` jobs. */
  advance(done: number): void {
    while (this.open.length > 0 && this.open[0].end <= done) pool.returnMemory(this.open.shift()!.memory);
    while (this.open.length < OPEN_WAVES && this.opened < this.task.jobs.length) this.openNext();
    if (this.open.length === 0) pool.returnMemory(this.memory);
  }

  /** Takes a job for the main thread, if an open one is left. */
  claim(): number | undefined {
    for (const { first, end, claimed } of this.open) {
      const job = first + Atomics.add(claimed, 0, 1);
      if (job < end) return job;
    }
    return undefined;
  }

  /** Keeps all threads from starting on anything after this job. */
  cancelAfter(job: number): void {
    this.opened = Infinity;
    for (const { first, end, claimed } of this.open) if (end > job) Atomics.store(claimed, 0, end - first);
  }

  private openNext(): void {
    const { task, threads, shared, replies, opened: first } = this;
    let [end, bytes] = [first, 0];
    while (end < task.jobs.length && (bytes < threads * WAVE.bytes || end - first < threads * WAVE.jobs)) {
      bytes += bytesToShare(task.jobs[end++]);
    }
    const [claimed, memory] = [newCounter(), pool.takeMemory(bytes)];
    const jobs = share(task.jobs.slice(first, end), memory);
    pool.assign({ ...task, shared, jobs, first, claimed, replies }, threads - 1);
    this.open.push({ first, end, claimed, memory });
    this.opened = end;
  }
}
