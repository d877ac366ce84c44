import { mkdirSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { listInputs, stampOf } from '#kernel/batch/inputs.js';
import { temporaryFolder } from '../../helpers.js';
import { runHere } from '../cli/helpers.js';
import { folderOfTicks, reportIn, resultsIn, tableIn } from './helpers.js';

const posixTest = process.platform === 'win32' ? test.skip : test;

/** @returns What an operand gives in a new folder of empty files and of links. */
function finderAmong(files, links = {}) {
  const folder = temporaryFolder();
  for (const name of [...files, ...Object.keys(links)]) mkdirSync(join(folder, dirname(name)), { recursive: true });
  for (const name of files) writeFileSync(join(folder, name), '');
  for (const [name, target] of Object.entries(links)) symlinkSync(target, join(folder, name));
  return (operand, from = '.') => {
    const before = process.cwd();
    process.chdir(join(folder, from));
    try {
      return listInputs([operand], []).map(({ name }) => name);
    } finally {
      process.chdir(before);
    }
  };
}

posixTest('patterns match as in a shell, and other characters stand for themselves', () => {
  const odd = ['d (1)', '!d', 'c++', 'p|q', '$&', 'back\\slash', '[2024-03]'];
  const find = finderAmong(['a1', 'a2', 'b1', '.a1', 'd 1/x', 'd 1/e/y', '.git/y', ...odd.map((name) => `${name}/x`)]);
  for (const name of odd) assert.equal(find(`${name}/*`), [`${name}/x`]);
  for (const [pattern, names] of Object.entries({
    '*': ['a1', 'a2', 'b1'],
    '.a?': ['.a1'],
    '[a-b][!2]': ['a1', 'b1'],
    '{a{1,2},$&/?}': ['$&/x', 'a1', 'a2'],
    '**/y': ['d 1/e/y'],
    '**/b1': ['b1'],
    'd 1/**': ['d 1/e/y', 'd 1/x'],
  }))
    assert.equal(find(pattern), names, pattern);
  assert.equal(find('../d*/x', 'd 1'), ['../d (1)/x', '../d 1/x']);
});

posixTest('a link counts under its own name, also when broken, and a folder reached twice counts once', () => {
  const links = { 'in/A': '../far/x', 'in/B': '../far/x', 'in/C': 'gone', 'in/loop': '.', 'in/sub': '../far/deep' };
  const find = finderAmong(['far/x', 'far/deep/y', 'in/x'], links);
  assert.equal(find('in/**'), ['in/A', 'in/B', 'in/C', 'in/sub/y', 'in/x']);
  assert.equal(find('in/{loop,.}/x'), ['in/loop/x']);
  assert.equal(find('in/sub/../x'), ['in/sub/../x']);
  assert.throws(() => find(`${'x'.repeat(300)}/*`), /Cannot read x+\/: name too long/);
});

posixTest("a link's new target, and an order book's new message file, are changes", () => {
  const folder = folderOfTicks(['a', 'b', 'A_orderbook_1.csv', 'A_message_1.csv']);
  const [link, book] = ['link', 'A_orderbook_1.csv'].map((name) => ({ path: join(folder, name) }));
  symlinkSync('a', link.path);
  const before = [stampOf(link), stampOf(book)];
  rmSync(link.path);
  symlinkSync('b', link.path);
  writeFileSync(join(folder, 'A_message_1.csv'), 'other');
  assert.is.not(stampOf(link).target, before[0].target);
  assert.not.equal(stampOf(book), before[1]);
});

test('files that are away for a while are reported, and keep their results', async () => {
  const [disk, folder] = [folderOfTicks(['a.csv']), temporaryFolder()];
  const run = () => runHere(['batch', 'measures', join(disk, 'a.csv'), '--out', '.'], folder);
  await run();
  const [table, results] = [tableIn(folder), resultsIn(folder)];
  renameSync(disk, `${disk}-away`);
  const { status } = await run();
  renameSync(`${disk}-away`, disk);
  assert.equal([status, reportIn(folder).failed[0].code], [1, 'CANNOT_READ']);
  assert.match((await run()).stderr, '1 already done');
  assert.equal([tableIn(folder), resultsIn(folder)], [table, results]);
});

test.run();
