// Times one side of one row, and writes { seconds, first, megabytes } as JSON to file descriptor 3.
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

/**
 * The best time of several runs, and the time and the peak memory of the first. Garbage is left to the runs that follow,
 * as in a user's loop: a collection between them would also discard compiled code.
 */
async function best(work, input) {
  let result;
  for (let runs = 0, spent = 0; runs < REPEATS.most && spent < REPEATS.seconds; runs++) {
    const started = clock();
    const own = await work(input);
    const elapsed = clock() - started;
    const next = row.selfTimed ? own : { seconds: elapsed, megabytes: peakMegabytes() };
    result ??= { ...next, first: next.seconds };
    if (next.seconds < result.seconds) result = { ...result, ...next, megabytes: result.megabytes };
    spent += Math.max(elapsed, next.seconds);
  }
  return result;
}

const isOurs = request.side === 'run';
setThreads(request.threads);
const peer = isOurs ? undefined : (row.rivals?.[request.rival] ?? row.peer);
const input = peer && row.peersPrepare ? undefined : await row.prepare?.(request.size);
const result = peer ? await peer(input) : await best(isOurs ? row.run : row.baseline, input);
writeSync(3, JSON.stringify(result));
process.exit();
