// Large files read by several threads, against the same files read by one.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { readTicks, setThreads, writeParquet } from 'tickbook';
import { Relay } from '#lib/io/threads/relay.js';
import { temporaryFolder } from '../helpers.js';
import { quietly } from './helpers.js';

const folder = temporaryFolder();
const NOTE = 'x'.repeat(100);

/** About 33 MB, most of it in a column that is not read. Late rows bring new assets and venues. */
const ROWS = Array.from({ length: 240_000 }, (_, i) => {
  const asset = `A${i % (3 + (i >> 15))}`;
  return `${1_709_649_000_000 + 7 * i},${asset},${100 + (i % 90)},${i % 500},${'NPQZ'[(i % 4) % (1 + (i >> 16))]},${NOTE}`;
});

function csv(changes = {}, ending = '\n') {
  const path = join(folder, 'trades.csv');
  writeFileSync(path, ['time,symbol,price,size,exchange,note', ...Object.assign([...ROWS], changes), ''].join(ending));
  return path;
}

const contentOf = ({ allSeries, sources, warnings }) => [
  allSeries.map(({ parts }) => [parts.asset, parts.epochMicros, ...parts.columns.values(), parts.text.get('exchange')]),
  sources,
  warnings,
];

/** The outcome on one thread, which that on two must equal. It tries until the other thread has done some of the work. */
async function outcomeOf(path, options) {
  const read = (threads) => {
    setThreads(threads);
    return quietly(() => readTicks(path, options))
      .then(contentOf, ({ message }) => message)
      .finally(() => setThreads());
  };
  const alone = await read(1);
  const { load } = Relay.prototype;
  let loads = 0;
  Relay.prototype.load = function (...args) {
    loads++;
    load.apply(this, args);
  };
  for (let tries = 0; loads === 0 && tries < 50; tries++) assert.ok(isDeepStrictEqual(await read(2), alone));
  Relay.prototype.load = load;
  assert.ok(loads > 0, 'no piece came from another thread');
  return alone;
}

test('a CSV file gives the same frame and report', async () => {
  const [assets, [report]] = await outcomeOf(csv({ 150_000: ROWS[150_000].replace(/,\d+,(?=\d)/, ',,') }, '\r\n'));
  assert.equal(
    [assets.length, report.rows, report.dropped],
    [10, 240_000, [{ reason: 'no value', count: 1, first: 150_002 }]],
  );
});

test('so does one with a comment, a late decimal mark, and a cell in quotes across several pieces', async () => {
  const [, [report]] = await outcomeOf(
    csv({
      120_000: ROWS[120_000].replace(/,(\d+),(?=\d)/, ',"$1,5",'),
      160_000: ROWS[160_000].replace(NOTE, `"${ROWS.slice(0, 20_000).join('\n')}"`),
      200_000: '# a comment',
    }),
    { maxLineLength: 1e7 },
  );
  assert.equal([report.decimal, report.dropped[0].first], [',', 220_001]);
});

test('so does one with empty lines among its rows', async () => {
  const blanks = Array.from({ length: 40 }, (_, i) => [5000 * i + 2000, `${ROWS[5000 * i + 2000]}\n`]);
  const changes = { ...Object.fromEntries(blanks), 197_001: ROWS[197_001].replace(/,A\d,/, ',,') };
  assert.match(await outcomeOf(csv(changes)), /line 197043 names no asset/);
});

test('an error names the same line', async () => {
  assert.match(await outcomeOf(csv({ 200_000: ROWS[200_000].replace(/,\d+,/, ',oops,') })), /line 200002 has "oops"/);
  assert.match(await outcomeOf(csv({ 200_000: ROWS[200_000].replace(/,A\d,/, ',,') })), /line 200002 names no asset/);
});

test('so do the row groups of Parquet', async () => {
  const one = await quietly(() => readTicks(csv()));
  const path = join(folder, 'trades.parquet');
  await writeParquet(one.merge(one, one, one, one), path);
  assert.is((await outcomeOf(path))[1][0].rows, 1_200_000);
});

test.run();
