// Times one side of one row, and writes { seconds, megabytes } as JSON to file descriptor 3.
import { writeSync } from 'node:fs';
import { setThreads } from 'tickbook';
import { REPEATS } from './peers.js';

const request = JSON.parse(process.argv[2]);
const row = (await import(`./suites/${request.suite}.js`)).default[request.row];

function clock() {
  if (process.env.BENCH_CLOCK !== 'cpu') return performance.now() / 1000;
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

const peakMegabytes = () => process.resourceUsage().maxRSS / 1024;

/** The best time of several runs, and the peak memory up to the end of the first. */
async function best(work, input) {
  let result;
  for (let runs = 0, spent = 0; runs < REPEATS.most && spent < REPEATS.seconds; runs++) {
    // Only to free a large result: a collection also discards compiled code, which would slow a short run.
    // The second waits until the first has given the memory back, which would else go on during the run.
    if (process.memoryUsage().arrayBuffers > 2 ** 26) for (let i = 0; i < 2; i++) globalThis.gc();
    const started = clock();
    const own = await work(input);
    const elapsed = clock() - started;
    const { seconds, megabytes } = row.selfTimed ? own : { seconds: elapsed, megabytes: peakMegabytes() };
    result = { megabytes, ...result, seconds: Math.min(seconds, result?.seconds ?? Infinity) };
    spent += Math.max(elapsed, seconds);
  }
  return result;
}

const isOurs = request.side === 'run';
setThreads(request.threads);
const input = await row.prepare?.(request.size);
const result = !isOurs && row.peer ? await row.peer(input) : await best(isOurs ? row.run : row.baseline, input);
writeSync(3, JSON.stringify(result));
process.exit();
