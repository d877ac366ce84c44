import { mkdirSync, readFileSync, statSync, utimesSync, writeFileSync, existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { readTable, readTicks, realizedMeasures } from 'tickbook';
import { runHere } from '../cli/helpers.js';
import { AWKWARD_NAMES, folderOfTicks, reportIn, resultsIn, tableIn, ticksCsv } from './helpers.js';

const batch = (folder, ...args) => runHere(['batch', ...args], folder);
const measures = (folder, ...args) => batch(folder, 'measures', '*.csv', '--measures', 'rv', ...args);

test("the table holds the library's numbers under each file's name, for any number of cores", async () => {
  const folder = folderOfTicks(AWKWARD_NAMES);
  writeFileSync(join(folder, 'a b.csv'), ticksCsv(9, '"=cmd(),""x"""'));
  const { status, stdout } = await measures(folder, '--out', 'two', '--threads', '2');
  assert.equal([status, stdout], [0, `${join('two', 'table.csv')}: 6 rows from 6 files.\n`]);

  const rows = (await readTable(join(folder, 'two', 'table.csv'))).objects();
  assert.equal(
    rows.map(({ file }) => file),
    AWKWARD_NAMES.toSorted(),
  );
  assert.is(rows[2].asset, '=cmd(),"x"');
  assert.not.match(tableIn(folder, 'two'), /(^|,)"?[=@]/m);
  for (const { file, rv } of rows) assert.is(rv, realizedMeasures(await readTicks(join(folder, file))).column('rv')[0]);

  await batch(folder, 'measures', ...AWKWARD_NAMES, './a b.csv', '--measures=rv', '--out', 'one', '--threads', '1');
  assert.is(tableIn(folder, 'one'), tableIn(folder, 'two'));
});

test('bad files are recorded, the others go on, and only the bad ones are tried again', async () => {
  const folder = folderOfTicks(['a.csv']);
  writeFileSync(join(folder, 'b.csv'), 'when,price\nsoon,1\n');
  writeFileSync(join(folder, 'files.txt'), 'b.csv\r\n\r\na.csv\r\ngone.csv\r\n');
  const run = () => batch(folder, 'bursts', '--list', 'files.txt', '--out', 'out', '--threads', '1');

  const { status, stdout, stderr } = await run();
  assert.is(status, 1);
  assert.match(stdout, /1 of 3 files[^]*2 files failed/);
  assert.match(stderr, /Failed: gone\.csv: .*gone\.csv/);
  const { format, version, failed } = reportIn(folder, 'out');
  assert.equal([format, version, failed.map(({ file }) => file)], ['tickbook.Batch', 1, ['b.csv', 'gone.csv']]);
  assert.is(failed[1].code, 'CANNOT_READ');
  assert.match(tableIn(folder, 'out'), /^file,asset,day,.*\na\.csv,A,2024-03-05,/);

  for (const name of ['b.csv', 'gone.csv']) writeFileSync(join(folder, name), ticksCsv(2));
  const again = await run();
  assert.match(again.stderr, '3 files: 1 already done, 2 changed');
  assert.equal([again.status, reportIn(folder, 'out').failed], [0, []]);
});

test('an edit that keeps the size and the date is noticed, and a file that is left out leaves the table', async () => {
  const folder = folderOfTicks(['a.csv', 'b.csv']);
  const path = join(folder, 'b.csv');
  utimesSync(path, 1e9, 1e9);
  await measures(folder, '--out', 'out', '--threads', '1');
  const [before, { size }] = [tableIn(folder, 'out').split('\n'), statSync(path)];
  writeFileSync(
    path,
    readFileSync(path, 'utf8').replace(/\d(\.\d+\n)$/, (end, rest) => (end[0] === '5' ? '6' : '5') + rest),
  );
  utimesSync(path, 1e9, 1e9);
  assert.is(statSync(path).size, size);

  assert.match((await measures(folder, '--out', 'out')).stderr, '1 already done, 1 changed');
  const after = tableIn(folder, 'out').split('\n');
  assert.is(after[1], before[1]);
  assert.is.not(after[2], before[2]);
  await batch(folder, 'measures', 'a.csv', '--measures', 'rv', '--out', 'out');
  assert.is(tableIn(folder, 'out'), `${before[0]}\n${before[1]}\n`);
});

test('results of other options are neither mixed in nor lost, and the batch does not read its own table', async () => {
  const folder = folderOfTicks(['a.csv']);
  await measures(folder, '--out', '.');
  const first = tableIn(folder);
  assert.match(
    (await measures(folder, '--out', '.', '--align-period', '1')).stderr,
    /other options[^]*1 file: 1 to do/,
  );
  assert.is.not(tableIn(folder), first);
  assert.match((await measures(folder, '--out', '.', '--threads', '3')).stderr, '1 file: 1 already done');
  assert.is(tableIn(folder), first);
});

test('shards cover the files once, and their merge is the table of one run', async () => {
  const folder = folderOfTicks(['a.csv', 'b.csv', 'c.csv']);
  const run = (...args) => measures(folder, '--threads', '1', ...args);
  assert.match((await run('--out', 'parts', '--merge')).stderr, 'no results');
  assert.is((await run('--out', 'parts', '--shard', '1/2')).status, 0);
  assert.is(resultsIn(folder, 'parts').size, 2);
  assert.not(existsSync(join(folder, 'parts', 'table.csv')));
  assert.is((await run('--out', 'parts', '--merge')).status, 1);
  assert.equal(reportIn(folder, 'parts').missing, ['b.csv']);

  assert.match((await run('--out', 'parts', '--shard', '2/2')).stderr, '1 file: 1 to do');
  assert.is((await run('--out', 'parts', '--shard', '9/9')).status, 0);
  assert.is((await run('--out', 'parts', '--merge')).status, 0);
  await run('--out', 'whole');
  assert.is(tableIn(folder, 'parts'), tableIn(folder, 'whole'));
});

test('the results of another release are used as they are', async () => {
  const folder = folderOfTicks(['a.csv']);
  await measures(folder, '--out', 'out');
  const [[path]] = resultsIn(folder, 'out');
  // Later releases look for results under this name, so it must not change.
  assert.is(basename(dirname(path)), '38c3f40a54b6121b');
  const earlier = { ...JSON.parse(readFileSync(path, 'utf8')), tickbook: '0.0.1', columns: ['rv'], rows: [['-7']] };
  writeFileSync(path, JSON.stringify(earlier));
  assert.match((await measures(folder, '--out', 'out')).stderr, '1 already done');
  assert.is(tableIn(folder, 'out'), 'file,rv\na.csv,-7\n');
});

test('a damaged result is made again, and one of a later format is left alone', async () => {
  const folder = folderOfTicks(['a.csv']);
  await measures(folder, '--out', 'out');
  const [[path]] = resultsIn(folder, 'out');
  const stored = readFileSync(path, 'utf8');
  writeFileSync(path, stored.slice(0, 100));
  await measures(folder, '--out', 'out');
  assert.is(readFileSync(path, 'utf8'), stored);

  writeFileSync(path, JSON.stringify({ ...JSON.parse(stored), version: 2 }));
  const { status, stderr } = await measures(folder, '--out', 'out');
  assert.match(stderr, 'format version 2');
  assert.equal([status, JSON.parse(readFileSync(path, 'utf8')).version], [1, 2]);
});

test('a wrong call ends with status 2, and overwrites nothing', async () => {
  const folder = folderOfTicks(['a.csv', 'b.csv', 'c.csv', 'd.csv']);
  mkdirSync(join(folder, 'mine'));
  writeFileSync(join(folder, 'mine', 'table.csv'), 'precious');
  for (const [args, message] of [
    [['burst', 'a.csv', '--out', 'o'], 'Did you mean bursts?'],
    [['bursts', 'a.csv'], '--out DIR is missing'],
    [['bursts', '--out', 'o'], 'no files'],
    [['bursts', 'mine', '--out', 'o'], 'is a folder'],
    [['bursts', 'a.csv', '--out', 'b.csv'], 'is a file'],
    [['bursts', 'a.csv', '--out', 'mine'], 'would be overwritten'],
    [['bursts', 'a.csv', '--out', 'o', '--shard', '0/2'], 'from 1/N to N/N'],
    [['bursts', 'a.csv', '--out', 'o', '--shard', '1/2', '--slurm'], 'cannot be used together'],
    [['bursts', 'a.csv', '--out', 'o', '--wait'], '--wait needs --slurm'],
    [['bursts', '*.csv', '--out', 'o', '--alpha', '7', '--threads', '1'], '--alpha must be'],
  ]) {
    const { status, stderr } = await batch(folder, ...args);
    assert.match(stderr, message);
    assert.is(status, 2, args.join(' '));
  }
  assert.is(tableIn(folder, 'mine'), 'precious');
  assert.not(existsSync(join(folder, 'o', 'table.csv')));
  assert.match((await batch(folder, 'bursts', '*.gz', '--out', 'o')).stderr, 'No file matches "*.gz"');
});

test('a shard that stops for a wrong option leaves the reason for the merge', async () => {
  const folder = folderOfTicks(['a.csv']);
  const run = (...args) => batch(folder, 'bursts', 'a.csv', '--alpha', '7', '--out', 'out', ...args);
  assert.is((await run('--shard', '1/1')).status, 2);
  assert.is((await run('--merge')).status, 1);
  assert.match(reportIn(folder, 'out').failed[0].reason, '--alpha must be');
});

test.run();
