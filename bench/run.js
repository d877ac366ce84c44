// npm run bench [-- SUITE... --only TEXT --cpu --write]. The method is in docs/performance.md.
//
// A file in suites/ exports a list of rows as its default, and may export `check()`, which prints a study of its own
// and returns whether it met its margins. A row has:
//   work, against   what is timed, and the peer or baseline that it is compared with
//   size            the input's size; tickbook is timed again at ten times that, unless `tenfold` gives another or is false
//   prepare(size)   makes the input, untimed
//   run(input)      tickbook's side
//   baseline(input) the other side in JavaScript, or
//   peer(input)     the other side in another program: returns what a function of peers.js returns
//   target          the least ratio aimed at (optional)
//   threads         tickbook's threads and cores (default 1); `baselineThreads` likewise
//   selfTimed       true if run and baseline return their own { seconds, megabytes }
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { showTable } from 'tickbook';

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { only: { type: 'string', default: '' }, cpu: { type: 'boolean' }, write: { type: 'boolean' } },
});
const known = readdirSync(new URL('suites', import.meta.url)).map((file) => basename(file, '.js'));
if (positionals.some((suite) => !known.includes(suite))) {
  console.error(`Choose suites from: ${known.join(', ')}.`);
  process.exit(2);
}

/** Holds a command to some cores, where taskset can: even on one thread, Node compiles and unpacks on others. */
function onCores(count, command) {
  const mask = /[\da-f]+$/m.exec(spawnSync('taskset', ['-p', process.pid], { encoding: 'utf8' }).stdout ?? '')?.[0];
  if (!mask) return command;
  const allowed = [...BigInt(`0x${mask}`).toString(2)].reverse().flatMap((bit, core) => (bit === '1' ? core : []));
  return ['taskset', '-c', allowed.slice(0, count).join(), ...command];
}

/** Each measurement has a process of its own, so that it has its own peak memory and compiled code. */
function measure(suite, row, side, size, threads = 1) {
  const script = fileURLToPath(new URL('measure.js', import.meta.url));
  const request = JSON.stringify({ suite, row, side, size, threads });
  const [program, ...args] = onCores(threads, [process.execPath, script, request]);
  const child = spawnSync(program, args, {
    stdio: ['ignore', 'inherit', 'inherit', 'pipe'],
    env: { ...process.env, BENCH_CLOCK: flags.cpu ? 'cpu' : 'wall' },
  });
  if (child.status === 0) return JSON.parse(child.output[3]);
  process.exitCode = 1;
  return { missing: 'failed' };
}

/** A row with a target is measured in several rounds, so that a slow spell of the machine does not fall on one side. */
const ROUNDS = { most: 3, seconds: 30 };

function bestOfRounds(count, ...sides) {
  const started = performance.now();
  let best = sides.map((side) => side());
  for (let round = 1; round < count && performance.now() - started < 1000 * ROUNDS.seconds; round++)
    best = sides.map((side) => side()).map((next, i) => (next.seconds < best[i].seconds ? next : best[i]));
  return best;
}

const figure = (value) => String(Number(value.toPrecision(3)));
const time = ({ seconds, missing }) =>
  missing ?? (seconds < 1 ? `${figure(seconds * 1000)} ms` : `${figure(seconds)} s`);
const ratio = (a, b) => (a?.seconds && b.seconds ? `${figure(a.seconds / b.seconds)}×` : '');
const memory = (side) => (side.megabytes ? Math.round(side.megabytes) : '-');

const rows = [];
for (const suite of positionals.length > 0 ? positionals : known) {
  const module = await import(`./suites/${suite}.js`);
  for (const [row, settings] of module.default.entries()) {
    const { work, against, size, tenfold = 10 * size, target, threads, baselineThreads } = settings;
    if (!work.includes(flags.only)) continue;
    console.error(`${suite}: ${work}`);
    const [ours, theirs] = bestOfRounds(
      target ? ROUNDS.most : 1,
      () => measure(suite, row, 'run', size, threads),
      () => measure(suite, row, 'other', size, baselineThreads),
    );
    const isShort = theirs.seconds / ours.seconds < target;
    rows.push({
      work,
      against,
      tickbook: time(ours),
      other: time(theirs),
      ratio: ratio(theirs, ours),
      target: target ? `${target}×${isShort ? ' (missed)' : ''}` : '',
      'peak MB': `${memory(ours)} / ${memory(theirs)}`,
      'at 10× size': ratio(tenfold && measure(suite, row, 'run', tenfold, threads), ours),
    });
  }
  if (module.check && flags.only === '' && !(await module.check())) process.exitCode = 1;
}
console.log(String(showTable(rows, { maxRows: Infinity })));

if (flags.write) {
  const page = new URL('../docs/performance.md', import.meta.url);
  const header = Object.keys(rows[0]);
  const lines = [header, header.map(() => '---'), ...rows.map(Object.values)].map(
    (cells) => `| ${cells.join(' | ')} |`,
  );
  const table = /^\| work +\|.*\n(?:\|.*\n)*/m;
  writeFileSync(
    page,
    readFileSync(page, 'utf8').replace(table, () => `${lines.join('\n')}\n`),
  );
}
