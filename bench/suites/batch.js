import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { RRandom } from 'tickbook';
import { inputPath } from '../peers.js';

const MAIN = fileURLToPath(import.meta.resolve('#kernel/cli/main.js'));
const HEADER =
  'Time|Exchange|Symbol|Sale Condition|Trade Volume|Trade Price|Trade Stop Stock Indicator|Trade Correction Indicator|' +
  'Sequence Number|Trade Id|Source of Trade|Trade Reporting Facility|Participant Timestamp|' +
  'Trade Reporting Facility TRF Timestamp|Trade Through Exempt Indicator';
const TRADES_PER_SYMBOL = 10_000;

/** Seconds after midnight as HHMMSSnnnnnnnnn. */
const stamp = (seconds) =>
  new Date(1000 * Math.floor(seconds)).toISOString().slice(11, 19).replaceAll(':', '') +
  String(Math.floor((seconds % 1) * 1e9)).padStart(9, '0');

/** A day of trades in the layout of NYSE Daily TAQ, with all of its 15 columns, gzipped. */
function taqDay(symbols) {
  const random = new RRandom(1);
  const lines = [HEADER];
  for (let symbol = 0; symbol < symbols; symbol++) {
    for (let i = 0, price = 50; i < TRADES_PER_SYMBOL; i++) {
      price *= 1 + 1e-4 * random.normal();
      const time = stamp(34_200 + (23_400 * (i + random.uniform())) / TRADES_PER_SYMBOL);
      const size = Math.ceil(300 * random.uniform());
      lines.push(`${time}|N|S${symbol}|@  I|${size}|${price.toFixed(2)}|N|00|${lines.length}|${i}|C||${time}||0`);
    }
  }
  return gzipSync(`${lines.join('\n')}\nEND|20240305|${lines.length - 1}||||||||||||\n`);
}

const filesOf = (symbols) => (count) => {
  let content;
  return Array.from({ length: count }, (_, i) => {
    const folder = inputPath(join(`taq-${symbols}-symbols`, String(i)));
    const path = join(folder, 'EQY_US_ALL_TRADE_20240305.gz');
    mkdirSync(folder, { recursive: true });
    if (!existsSync(path)) writeFileSync(path, (content ??= taqDay(symbols)));
    return path;
  });
};

/** Times whole commands, start included. The memory is that of the largest process. */
function timeCommands(commandsFor) {
  const folder = mkdtempSync(inputPath('batch-'));
  const usage = join(folder, 'usage');
  mkdirSync(usage);
  const env = {
    ...process.env,
    BENCH_USAGE: usage,
    NODE_OPTIONS: `--import=${import.meta.resolve('../support/log-usage.js')}`,
  };
  const started = performance.now();
  for (const args of commandsFor(join(folder, 'out'))) {
    const { status, stderr } = spawnSync(process.execPath, [MAIN, ...args], {
      env,
      stdio: ['ignore', 'ignore', 'pipe'],
    });
    if (status !== 0) throw new Error(`tickbook ${args[0]} failed:\n${stderr}`);
  }
  const wall = (performance.now() - started) / 1000;
  const used = readdirSync(usage).map((name) => JSON.parse(readFileSync(join(usage, name), 'utf8')));
  rmSync(folder, { recursive: true });
  const cpu = used.reduce((sum, { userCPUTime, systemCPUTime }) => sum + (userCPUTime + systemCPUTime) / 1e6, 0);
  return {
    seconds: process.env.BENCH_CLOCK === 'cpu' ? cpu : wall,
    megabytes: Math.max(...used.map(({ maxRSS }) => maxRSS / 1024)),
  };
}

const batchOn = (cores) => (files) =>
  timeCommands((out) => [['batch', 'bursts', ...files, '--out', out, '--threads', cores]]);

export default [
  {
    work: 'Batch of bursts, 32 gzipped TAQ files, 32M trades, two cores',
    against: 'one core',
    size: 32,
    tenfold: false,
    threads: 2,
    target: 1.6,
    selfTimed: true,
    prepare: filesOf(100),
    run: batchOn(2),
    baseline: batchOn(1),
  },
  {
    work: 'Batch of bursts, 20 files of 10,000 trades, one core',
    against: 'a command for each file',
    size: 20,
    selfTimed: true,
    prepare: filesOf(1),
    run: batchOn(1),
    baseline: (files) => timeCommands(() => files.map((file) => ['bursts', file, '--json', '--threads', 1])),
  },
];
