import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { loadJob } from '#kernel/batch/jobs.js';
import { temporaryFolder } from '../../helpers.js';
import { runHere } from '../cli/helpers.js';
import { code, writeNotebook } from '../notebook/helpers.js';
import { folderOfTicks, reportIn, tableIn } from './helpers.js';

test('a notebook gives its rows and a page for each file, and a failed cell is recorded', async () => {
  const folder = folderOfTicks(['a.csv']);
  writeNotebook(folder, 'study.ipynb', [
    code("let file = '';\nlet by = 1;", 'parameters'),
    code('const batchRows = [{ ticks: by * (await readTicks(file)).length }];\nshowTable(batchRows)'),
  ]);
  const { status } = await runHere(['batch', 'study.ipynb', 'a.csv', 'gone.csv', '-p', 'by=2', '--out', 'out'], folder);
  assert.is(status, 1);
  const [, page] = /^file,ticks,page\na\.csv,1562,(.*)\n$/.exec(tableIn(folder, 'out'));
  assert.match(readFileSync(join(folder, 'out', page), 'utf8'), '>1562</td>');
  assert.match(reportIn(folder, 'out').failed[0].reason, /cell 2 of study\.ipynb[^]*gone\.csv/);
});

test('a failure that no cell awaited makes the file a bad one', async () => {
  const folder = folderOfTicks(['a.csv', 'b.csv']);
  writeNotebook(folder, 'study.ipynb', [
    code("let file = '';", 'parameters'),
    code("if (file === 'b.csv') Promise.reject(new Error('not saved'));\nconst batchRows = [{ n: 1 }];"),
  ]);
  const { status } = await runHere(['batch', 'study.ipynb', '*.csv', '--out', 'out'], folder);
  const { done, failed } = reportIn(folder, 'out');
  assert.equal([status, done, failed.map(({ file }) => file)], [1, 1, ['b.csv']]);
  assert.match(failed[0].reason, /await missing[^]*not saved/);
});

test('a change in a cell or in an imported file makes another job, and new outputs do not', async () => {
  const folder = temporaryFolder();
  const identify = async (source, deep, rest) => {
    writeFileSync(join(folder, 'near.ts'), "export * from './deep.js';");
    writeFileSync(join(folder, 'deep.ts'), deep);
    const cell = { ...code(`import { a } from './near';\n${source}`, 'parameters'), ...rest };
    return (await loadJob(writeNotebook(folder, 'a.ipynb', [cell]))).identify({});
  };
  const first = await identify('a', 'export const a = 1;');
  assert.is(await identify('a', 'export const a = 1;', { execution_count: 7 }), first);
  assert.is.not(await identify('a + 1', 'export const a = 1;'), first);
  assert.is.not(await identify('a', 'export const a = 2;'), first);
  const far = join(temporaryFolder(), 'far.ts').replace(/^\w:/, '').replaceAll('\\', '/');
  const withFar = (text) => (writeFileSync(far, text), identify(`import '${far}';`, ''));
  assert.is.not(await withFar('1'), await withFar('2'));
});

test('a notebook that is edited during the batch stops it, and no result of the edit is stored', async () => {
  const folder = folderOfTicks(['a.csv']);
  writeNotebook(folder, 'study.ipynb', [
    code("let file = '';", 'parameters'),
    code("import { renameSync } from 'node:fs';\nrenameSync('edited.ipynb', 'study.ipynb');"),
  ]);
  writeNotebook(folder, 'edited.ipynb', [code("let file = '';", 'parameters')]);
  const { status, stderr } = await runHere(['batch', 'study.ipynb', 'a.csv', '--out', 'out'], folder);
  assert.match(stderr, 'edited while the batch ran');
  assert.equal([status, existsSync(join(folder, 'out'))], [1, false]);
});

test("a notebook's columns file and page stand beside the batch's, and a Map is no empty table", async () => {
  const folder = folderOfTicks(['a.csv', 'b.csv']);
  writeNotebook(folder, 'study.ipynb', [
    code("let file = '';", 'parameters'),
    code("const batchRows = file === 'a.csv' ? [{ file: 1, page: 2 }] : new Map([['n', [3]]]);"),
  ]);
  await runHere(['batch', 'study.ipynb', '*.csv', '--out', 'out'], folder);
  assert.match(tableIn(folder, 'out'), /^batchFile,file,page,batchPage\na\.csv,1,2,results.*html\n$/);
  assert.match(reportIn(folder, 'out').failed[0].reason, 'batchRows: expected an arquero table');
});

test.run();
