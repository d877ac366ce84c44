import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import * as aq from 'arquero';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { readTicks, SortedDataFrame, writeCsv, writeParquet } from 'tickbook';
import { assertClose, temporaryFolder } from '../helpers.js';
import { estimateAll, everythingShown, ON_RETURNS, rows, timeZone } from './estimators.js';

const from = (table, options) => SortedDataFrame.from(table, { timeZone, ...options });
const withRows = (change, options) =>
  from(
    rows.map((row) => ({ ...row, ...change(row) })),
    options,
  );
const frame = from(rows);
const untouched = JSON.stringify(frame);
const expected = estimateAll(frame);

function assertSame(results, tolerance, label) {
  for (const [name, numbers] of Object.entries(results)) {
    assert.ok(numbers.some(Number.isFinite), `${name} gives numbers`);
    // A logarithm's rounding is relative to the price, so small results get the allowance of the largest.
    const abs = tolerance * Math.max(...expected[name].filter(Number.isFinite).map(Math.abs));
    assertClose(numbers, expected[name], { rel: 0, abs }, `${label}: ${name}`);
  }
}

test('no estimator modifies its input', () => assert.is(JSON.stringify(frame), untouched));

test('every estimator gives the same numbers on every kind of input', async () => {
  const folder = temporaryFolder();
  const [csv, parquet] = [join(folder, 'a.csv'), join(folder, 'a.parquet')];
  await Promise.all([writeCsv(frame, csv), writeParquet(frame, parquet)]);
  const column = (name) => rows.map((row) => row[name]);
  const { DataFrame } = createRequire(import.meta.url)('danfojs-node');
  const inputs = {
    'typed columns': from({
      asset: column('asset'),
      time: BigInt64Array.from(column('time'), BigInt),
      price: Float64Array.from(column('price')),
      size: Int32Array.from(column('size')),
    }),
    'rows with Dates': withRows(({ time }) => ({ time: new Date(time) })),
    arquero: from(aq.from(rows)),
    'its own table': from(frame.toTable()),
    danfo: from(new DataFrame(rows)),
    'its own danfo frame': from(frame.toDanfo()),
    JSON: SortedDataFrame.fromJSON(untouched),
    CSV: await readTicks(csv, { timeZone }),
    'gzip bytes': await readTicks(gzipSync(readFileSync(csv)), { timeZone }),
    Parquet: await readTicks(parquet),
    'assets merged in another order': frame.select(['B']).merge(frame.select(['A'])),
  };
  for (const [kind, input] of Object.entries(inputs)) assertSame(estimateAll(input), 0, kind);
});

test('the unit of the prices changes no estimate of returns, nor does giving their logarithms', () => {
  assertSame(
    estimateAll(
      withRows(({ price }) => ({ price: 100 * price })),
      ON_RETURNS,
    ),
    1e-6,
    'in cents',
  );
  assertSame(
    estimateAll(
      withRows(({ price }) => ({ price: Math.log(price) }), { scale: 'log' }),
      ON_RETURNS,
    ),
    1e-6,
    'logs',
  );
});

test('a shift by whole years of weeks changes no estimate of returns', () => {
  assertSame(
    estimateAll(
      withRows(({ time }) => ({ time: time + 364 * 86_400_000 })),
      ON_RETURNS,
    ),
    1e-9,
    'a year on',
  );
});

test("the computer's zone, locale and number of threads change nothing", async () => {
  const module = JSON.stringify(new URL('estimators.js', import.meta.url));
  const program = `import(${module}).then(async (all) => process.stdout.write(await all.everythingShown()))`;
  const env = { ...process.env, TZ: 'Asia/Kathmandu', LC_ALL: 'tr_TR.UTF-8', TICKBOOK_THREADS: '3' };
  assert.ok(String(execFileSync(process.execPath, ['-e', program], { env })) === (await everythingShown()));
});

test('the build leaves each public function and class its own name', async () => {
  for (const [name, value] of Object.entries(await import('tickbook')))
    if (typeof value === 'function') assert.is(value.name, name);
});

test.run();
