import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { MAIN, runHere, tickbook } from '../cli/helpers.js';
import { folderOfTicks, reportIn, resultsIn, tableIn } from './helpers.js';

const NAMES = ['a.csv', 'b.csv', 'c.csv', 'd.csv', 'e.csv', 'f.csv'];
const posixTest = process.platform === 'win32' ? test.skip : test;

const command = (out) => ['batch', 'measures', '*.csv', '--threads', '1', '--out', out];
const leftoversIn = (...folder) =>
  readdirSync(join(...folder), { recursive: true }).filter((name) => name.endsWith('.tmp'));

let folder;
test.before(async () => {
  folder = folderOfTicks(NAMES);
  await runHere(command('unbroken'), folder);
});

function assertEndsAsUnbroken(out) {
  const kept = resultsIn(folder, out);
  assert.is(tickbook(command(out), { cwd: folder }).status, 0);
  assert.is(tableIn(folder, out), tableIn(folder, 'unbroken'));
  assert.equal(reportIn(folder, out), reportIn(folder, 'unbroken'));
  for (const [path, inode] of kept) assert.is(resultsIn(folder, out).get(path), inode, `${path} was done again`);
  assert.equal(leftoversIn(folder, out), []);
}

posixTest('after kill -9 while writing a result, the table or the report, only the rest is done', () => {
  const killAt = (rename) => {
    const env = {
      ...process.env,
      DIE_AT: rename,
      NODE_OPTIONS: `--import=${import.meta.resolve('./die-at-rename.js')}`,
    };
    assert.is(tickbook(command('killed'), { cwd: folder, env }).status, null);
    return [
      resultsIn(folder, 'killed').size,
      ...['table.csv', 'batch.json'].map((name) => existsSync(join(folder, 'killed', name))),
    ];
  };
  assert.equal(killAt(3), [2, false, false]);
  assert.equal(killAt(5), [6, false, false]);
  assert.equal(killAt(2), [6, true, false]);
  assert.ok(leftoversIn(folder, 'killed').length > 0);
  assertEndsAsUnbroken('killed');
  // A new table never stands beside the report of an older one.
  assert.equal(killAt(2), [6, true, false]);
});

posixTest('a disk without room for a result, or for the table, stops the batch and loses nothing', () => {
  // The system's limit on a file's size, in blocks of 512 bytes, fails a write half way as a full disk does.
  for (const [blocks, results] of [
    [1, 0],
    [2, 6],
  ]) {
    const args = ['-c', `ulimit -f ${blocks}; exec "$@"`, 'sh', process.execPath, MAIN, ...command('full')];
    const { status, stderr } = spawnSync('sh', args, {
      cwd: folder,
      encoding: 'utf8',
      env: { ...process.env, POSIXLY_CORRECT: '1' },
    });
    assert.match(stderr, /Cannot write .*free space/);
    assert.equal([status, resultsIn(folder, 'full').size, leftoversIn(folder, 'full')], [1, results, []]);
    assert.not(existsSync(join(folder, 'full', 'table.csv')));
  }
  assertEndsAsUnbroken('full');
});

posixTest('a file that kills its process costs only its own result', () => {
  const killer = `const { emit } = process;
    process.emit = (...args) => args[1]?.file === 'c.csv' ? process.kill(process.pid, 'SIGKILL') : emit.apply(process, args);`;
  const env = { ...process.env, NODE_OPTIONS: `--import=data:text/javascript,${encodeURIComponent(killer)}` };
  assert.is(tickbook(command('crashed'), { cwd: folder, env }).status, 1);
  const { done, failed } = reportIn(folder, 'crashed');
  assert.equal([done, failed[0].file, failed[0].code], [5, 'c.csv', 'CRASHED']);
  assert.match(failed[0].reason, 'memory');
});

test.run();
