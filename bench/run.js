// npm run bench [-- SUITE... --all --only TEXT --studies --cpu --write]. The method is in docs/performance.md.
//
// A file in suites/ exports a list of rows as its default, and may export `check()`, which prints a study of its own
// and returns whether it met its margins. jobs.js chooses the rows of the tables. A row has:
//   work, against   what is timed, and the peer or baseline that it is compared with
//   size            the input's size; --all times tickbook again at ten times that, unless `tenfold` gives another or is false
//   prepare(size)   makes the input, untimed; with `peersPrepare: true`, peers make their own and get none
//   run(input)      tickbook's side
//   baseline(input) the other side in JavaScript, or
//   peer(input)     the other side in another program: returns what a function of peers.js returns
//   rivals          further peers, by name (optional); the table shows the fastest of all
//   target          the least ratio to `against` aimed at (optional)
//   threads         tickbook's threads and cores (default 1); `baselineThreads` likewise
//   selfTimed       true if run and baseline return their own { seconds, megabytes }, and perhaps the seconds of `steps`
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { showTable } from 'tickbook';
import { belongsTo, JOBS, TABLES } from './jobs.js';
import { writePages } from './pages.js';
import { fullTable, jobTable, stepTable } from './tables.js';

function refuse(message) {
  console.error(message);
  process.exit(2);
}

const FLAG = { type: 'boolean' };
const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { all: FLAG, only: { type: 'string' }, studies: FLAG, cpu: FLAG, write: FLAG },
});
const known = readdirSync(new URL('suites', import.meta.url)).map((file) => basename(file, '.js'));
if (positionals.some((suite) => !known.includes(suite))) refuse(`Choose suites from: ${known.join(', ')}.`);
if (flags.write && (flags.cpu || flags.studies))
  refuse('--write records rows on the wall clock: drop --cpu and --studies.');
const chosenSuites = positionals.length > 0 ? positionals : known;
const load = (suite) => import(`./suites/${suite}.js`);

/** Holds a command to some cores, where taskset can: even on one thread, Node compiles and unpacks on others. */
function onCores(count, command) {
  const mask = /[\da-f]+$/m.exec(spawnSync('taskset', ['-p', process.pid], { encoding: 'utf8' }).stdout ?? '')?.[0];
  if (!mask) return command;
  const allowed = [...BigInt(`0x${mask}`).toString(2)].reverse().flatMap((bit, core) => (bit === '1' ? core : []));
  return ['taskset', '-c', allowed.slice(0, count).join(), ...command];
}

/** Each measurement has a process of its own, so that it has its own peak memory and compiled code. */
function measure({ suite, row }, side, size, threads = 1, rival = undefined) {
  const script = fileURLToPath(new URL('measure.js', import.meta.url));
  const request = JSON.stringify({ suite, row, side, size, threads, rival });
  const [program, ...args] = onCores(threads, [process.execPath, script, request]);
  const child = spawnSync(program, args, {
    stdio: ['ignore', 'inherit', 'inherit', 'pipe'],
    env: { ...process.env, BENCH_CLOCK: flags.cpu ? 'cpu' : 'wall' },
  });
  if (child.status === 0) return JSON.parse(child.output[3]);
  process.exitCode = 1;
  return { missing: 'failed' };
}

/** All sides of a row take turns, so that a slow spell of the machine does not fall on one. */
const ROUNDS = { most: 5, seconds: 20 };

/** Each side's best measurement, with its times in all rounds. */
function bestOfRounds(sides) {
  const started = performance.now();
  const rounds = [];
  do rounds.push(sides.map((side) => side()));
  while (rounds.length < ROUNDS.most && performance.now() - started < 1000 * ROUNDS.seconds);
  return sides.map((_, side) => {
    const own = rounds.map((round) => round[side]);
    const best = own.find(({ missing }) => missing) ?? own.toSorted((a, b) => a.seconds - b.seconds)[0];
    return best.missing ? best : { ...best, rounds: own.map(({ seconds }) => seconds) };
  });
}

function resultOf(row) {
  const { suite, work, against, rivals = {}, size, tenfold = 10 * size, target, threads, baselineThreads } = row;
  const names = [against, ...Object.keys(rivals)];
  const [ours, ...theirs] = bestOfRounds([
    () => measure(row, 'run', size, threads),
    ...names.map((name) => () => measure(row, 'other', size, baselineThreads, name)),
  ]);
  const others = Object.fromEntries(names.map((name, i) => [name, theirs[i]]));
  const larger = flags.all && tenfold ? measure(row, 'run', tenfold, threads) : undefined;
  return { suite, work, against, target, ours, others, tenfold: larger };
}

function isChosen(row) {
  if (!chosenSuites.includes(row.suite)) return false;
  if (flags.only !== undefined) return row.work.includes(flags.only);
  return flags.all || JOBS.some((job) => belongsTo(job, row));
}

function print(title, rows) {
  const plain = rows.map((row) => ({ ...row, target: row.target.replaceAll('*', '') }));
  if (rows.length > 0) console.log(`${showTable(plain, { title, maxRows: Infinity })}\n`);
}

async function runRows() {
  const rows = [];
  for (const suite of known) rows.push(...(await load(suite)).default.map((each, row) => ({ ...each, suite, row })));
  const lost = JOBS.find((job) => !rows.some((row) => belongsTo(job, row)));
  if (lost) refuse(`No row belongs to "${lost.name}". Correct its pattern in bench/jobs.js.`);
  if (!rows.some(isChosen)) refuse('No row is chosen. Those outside the tables need --all or --only.');
  const results = [];
  for (const row of rows.filter(isChosen)) {
    console.error(`${process.uptime().toFixed(0).padStart(4)} s  ${row.suite}: ${row.work}`);
    results.push(resultOf(row));
    // After each row, so that a run which is stopped keeps what it has measured.
    if (flags.write) await writePages(rows, results);
  }
  print('Every row', fullTable(results));
  print('Steps', stepTable(results));
  if (flags.only !== undefined) return;
  print('Against the fastest peer', jobTable(TABLES.peers, results));
  print('Against our own plain code, or one core', jobTable(TABLES.baselines, results));
}

async function runStudies() {
  for (const suite of chosenSuites) if ((await (await load(suite)).check?.()) === false) process.exitCode = 1;
}

await (flags.studies ? runStudies() : runRows());
