// The entry of a pool thread. It claims jobs from the counter that all threads share, until none is left.
import { workerData, type MessagePort } from 'node:worker_threads';
import { setThreads } from './count.js';
import { unshare } from './share.js';
import { attempt, type Assignment, type Reply } from './task.js';

type Run = (shared: unknown, job: unknown) => unknown;

const port = workerData as MessagePort;
setThreads(1);

port.on('message', async ({ id, module, name, shared, jobs, first, claimed, replies }: Assignment) => {
  // By the function's own name, which the build may have changed, and not by the one that it is exported under.
  const run = Object.values<Run>(await import(module)).find((each) => each?.name === name)!;
  for (let job; (job = Atomics.add(claimed, 0, 1)) < jobs.length;) {
    const outcome = attempt(() => unshare(run(shared, jobs[job])));
    port.postMessage({ id, job: first + job, outcome } satisfies Reply);
    Atomics.add(replies, 0, 1);
    Atomics.notify(replies, 0);
  }
});
