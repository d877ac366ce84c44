// The kernel beside stock tslab, both driven through Jupyter's protocol. Waits are timed by the wall clock; with
// --cpu, on Linux, by the processor time of the kernel's process.
import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { hugePagesEnv } from '#kernel/huge-pages.js';
import { Client, newConnection } from '../../test/kernel/jupyter/client.js';
import { inputPath } from '../peers.js';

const usesCpuClock = process.env.BENCH_CLOCK === 'cpu';
const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const TSLAB = dirname(createRequire(import.meta.url).resolve('tslab/package.json'));
const STOCK = [process.execPath, join(TSLAB, 'bin/tslab'), 'kernel', '--config-path', '{connection_file}'];
const SAMPLES = 15;

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

function readProcess(client, file) {
  return process.platform === 'linux' ? readFileSync(`/proc/${client.process.pid}/${file}`, 'utf8') : '';
}

function clock(client) {
  if (!usesCpuClock) return performance.now() / 1000;
  // The main thread's nanoseconds, which leave out the garbage collector's helpers as a second core would.
  return client ? Number(readProcess(client, 'schedstat').split(' ')[0]) / 1e9 : 0;
}

/** Asks again until the kernel answers, as Jupyter does, since a request can be lost while a kernel starts. */
async function handshake(client) {
  client.send('kernel_info_request');
  const timer = setInterval(() => client.send('kernel_info_request'), 1000);
  await client.until(({ type }) => type === 'kernel_info_reply').finally(() => clearInterval(timer));
}

/** Once a new kernel has answered, gives `measure` the client and the time at which it was started. */
async function withKernel(command, measure) {
  const folder = inputPath('kernel');
  mkdirSync(folder, { recursive: true });
  const connection = await newConnection();
  const started = clock();
  // Ours starts as its kernel.json has it.
  const client = new Client(folder, connection, { command, env: { ...process.env, ...(!command && hugePagesEnv()) } });
  try {
    await handshake(client);
    const seconds = await measure(client, started);
    return { seconds, megabytes: /VmHWM:\s*(\d+)/.exec(readProcess(client, 'status'))?.[1] / 1024 };
  } finally {
    await client.close();
  }
}

async function timeCell(client, code) {
  const started = clock(client);
  const { content } = await client.replyTo(client.send('execute_request', { code }));
  if (content.status !== 'ok') throw new Error(`A cell failed: ${code}`);
  return clock(client) - started;
}

async function timeCells(client, count, codeOf) {
  const seconds = [];
  for (let i = 0; i < count; i++) seconds.push(await timeCell(client, codeOf(i)));
  return seconds;
}

const firstReply = (client, started) => clock(client) - started;

async function firstResult(client, started) {
  await timeCell(client, '1 + 1');
  return clock(client) - started;
}

const trivialCell = async (client) => median(await timeCells(client, 2 * SAMPLES, (i) => `${i} + 1`));

const declaration = (i) => `const value${i} = [${i}, 1].map((x) => 2 * x); function get${i}() { return value${i}; }`;

/** The cell at a position is run many times, so that the compiler is as warm early in a notebook as late. */
const cellAt = (position) => async (client) => {
  await timeCells(client, position - 1, declaration);
  return median((await timeCells(client, 3 * SAMPLES, () => declaration(position))).slice(-SAMPLES));
};

function timeImport(name) {
  const now = usesCpuClock ? '(({ user, system }) => (user + system) / 1e6)(process.cpuUsage())' : 'process.uptime()';
  const script = `const started = ${now}; await import('${name}');
console.log(JSON.stringify({ seconds: ${now} - started, megabytes: process.resourceUsage().maxRSS / 1024 }));`;
  return JSON.parse(spawnSync(process.execPath, ['--input-type=module', '-e', script], { cwd: ROOT }).stdout);
}

/** On the CPU clock the runner sees no time pass while it waits, and would repeat a row for minutes. */
function repeatable(measure) {
  let first;
  return usesCpuClock ? () => (first ??= measure()) : measure;
}

/** Both sides start as on a laptop, with a second core at hand. */
const COMMON = { selfTimed: true, threads: 2, baselineThreads: 2 };

const besideStock = (work, measure, target) => ({
  work,
  against: 'tslab',
  target,
  ...COMMON,
  run: repeatable(() => withKernel(undefined, measure)),
  baseline: repeatable(() => withKernel(STOCK, measure)),
});

export default [
  besideStock('Kernel: start to kernel_info', firstReply, 3),
  besideStock('Kernel: start to first result', firstResult, 1),
  besideStock('Kernel: a trivial cell', trivialCell, 1),
  {
    work: 'Kernel: the 200th cell',
    against: 'the 2nd cell',
    target: 0.8,
    ...COMMON,
    run: repeatable(() => withKernel(undefined, cellAt(200))),
    baseline: repeatable(() => withKernel(undefined, cellAt(2))),
  },
  {
    work: 'Importing the library',
    against: 'importing arquero',
    target: 0.5,
    ...COMMON,
    run: () => timeImport('tickbook'),
    baseline: () => timeImport('arquero'),
  },
];
