import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { spawnSync } from 'node:child_process';
import { cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import * as aq from 'arquero';
import { SortedDataFrame } from 'tickbook';
import { assertFails, temporaryFolder } from '../helpers.js';
import { NEW_YORK, ticksOf } from '../io/helpers.js';

const ticks = (table, options) => ticksOf(SortedDataFrame.from(table, options));

const FRAME = SortedDataFrame.from(
  {
    time: ['2024-03-05 09:30:00.000001', '2024-03-05 09:30:01', '2024-03-05 09:30:02'],
    symbol: ['600519', '000001', '600519'],
    price: [0.1 + 0.2, NaN, 1700.123456789],
    size: [1, 2, 3],
    ex: ['N', '', 'P'],
  },
  NEW_YORK,
);

test('a table may have its dates and its times of day apart, in any of their usual types', () => {
  for (const date of ['2024-03-15', '15/03/2024', 20240315, new Date('2024-03-15')]) {
    assert.equal(ticks([{ date, time: '9:30:05.5', price: 1 }], NEW_YORK), ['asset 2024-03-15T13:30:05.5 1']);
  }
  assert.equal(ticks([{ time: 34205, price: 1 }], { date: '2024-03-15', timeUnit: 's' }), [
    'asset 2024-03-15T09:30:05 1',
  ]);
  assert.equal(ticks([{ date: 20240315, close: 1 }]), ['asset 2024-03-15T00:00:00 1']);
  assertFails(() => ticks([{ date: '01/02/2024', close: 1 }]), 'BAD_INPUT', /date\[0\] is "01\/02\/2024".*dayFirst/);
  assertFails(() => ticks([{ time: '09:30', close: 1 }]), 'BAD_INPUT', /option date/);
});

test('a wide table gives an asset a column, without its empty cells', () => {
  const table = aq.table({ date: ['2024-03-05', '2024-03-04'], A: [2, 1], B: [null, 3] });
  assert.equal(ticks(table), ['A 2024-03-04T00:00:00 1', 'A 2024-03-05T00:00:00 2', 'B 2024-03-04T00:00:00 3']);
});

test('goes to arquero and back without copying numbers or times', () => {
  const table = FRAME.toTable();
  const back = SortedDataFrame.from(table, NEW_YORK);
  assert.equal(back.toJSON(), FRAME.toJSON());
  for (const part of ['values', 'epochMicros'])
    assert.is(back.series('600519')[part].buffer, FRAME.series('600519')[part].buffer);
  const filtered = SortedDataFrame.from(
    table.filter((row) => row.size > 1),
    NEW_YORK,
  );
  assert.equal(ticksOf(filtered), ticksOf(FRAME).toSpliced(1, 1));
});

test('goes to danfo and back exactly', () => {
  const danfo = FRAME.toDanfo();
  assert.equal([danfo.shape, danfo.column('size').sum()], [[3, 5], 6]);
  assert.equal(SortedDataFrame.from(danfo, NEW_YORK).toJSON(), FRAME.toJSON());
  const series = FRAME.series('600519');
  assert.equal(SortedDataFrame.from(series.toDanfo()).series().values, series.values);
  assert.is(FRAME.between('2025-01-01').toDanfo().shape[0], 0);
});

test('toDanfo says what to install where danfo is not', () => {
  const [root, folder] = [fileURLToPath(new URL('../..', import.meta.url)), temporaryFolder()];
  cpSync(join(root, 'dist/lib'), folder, { recursive: true });
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
  const script = "(await import('./frame/danfo.js')).danfoOfTable()";
  const { stderr } = spawnSync(process.execPath, ['--input-type=module', '-e', script], {
    cwd: folder,
    encoding: 'utf8',
  });
  assert.match(stderr, /npm install danfojs-node[^]*MISSING_DEPENDENCY/);
});

test.run();
