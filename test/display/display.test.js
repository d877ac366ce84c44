import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { table } from 'arquero';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { Chart, onWarning, showTable } from 'tickbook';
import { formatColumn, formatNumber } from '#lib/display/format.js';
import { thin } from '#lib/display/thin.js';
import { assertRejects, displayOf, temporaryFolder } from '../helpers.js';

const chart = (title) =>
  new Chart({
    title,
    data: { values: [{ x: 1 }, { x: 2 }] },
    mark: { type: 'point', clip: true },
    encoding: { x: { field: 'x', type: 'quantitative' } },
  });

test('numbers keep their whole digits', () => {
  const numbers = [123456.7, 0.000012, -1.23456, 1e21, 7, NaN];
  assert.equal(
    numbers.map((x) => formatNumber(x)),
    ['123457', '1.2e-5', '-1.235', '1e+21', '7', 'NaN'],
  );
});

test('a column of like numbers lines up at the decimal point', () => {
  assert.equal(formatColumn([2.75, -4.77312345, 1, NaN, '…']), ['2.750', '-4.773', '1.000', 'NaN', '…']);
  assert.equal(formatColumn([2500, 0.975, 0.01234], 4), ['2500', '0.975', '0.01234']);
  assert.equal(formatColumn([1, 0.85, 0.826, -0.0001234], 4), ['1.00000', '0.85000', '0.82600', '-0.00012']);
  assert.equal(formatColumn([0.0125, 0.391, 5.56e-9], 3), ['0.0125', '0.3910', '5.56e-9']);
  assert.equal(formatColumn([2.1e-4, 8.5e-5, 0]), ['0.000210', '0.000085', '0.000000']);
  assert.equal(formatColumn([2e-8, 1.25e-7, 0]), ['2.00e-8', '1.25e-7', '0']);
});

test('prices are not rounded unless that is asked for', () => {
  assert.equal(formatColumn([100.125, 4321.25]), ['100.125', '4321.250']);
  assert.equal(formatColumn([100.125, 4321.21], 4), ['100.1', '4321.2']);
});

test('a list or an object in a cell is short and readable', () => {
  const cells = [Float64Array.from({ length: 1000 }, (_, i) => i), { a: 1 }];
  assert.equal(formatColumn(cells), ['0, 1, 2, 3, 4, …, 995, 996, 997, 998, 999', '{ a: 1 }']);
});

test('a long table shows its head and tail, in its own order', () => {
  const sorted = table({ n: Array.from({ length: 1000 }, (_, i) => 999 - i) }).orderby('n');
  assert.is(String(showTable(sorted, { maxRows: 4 })), '  n\n  0\n  1\n  …\n998\n999\n1,000 rows, 1 column');
});

test("text from users' data stays text", async () => {
  const name = '<img src=x>\u001b[2J';
  const bundle = displayOf(showTable([{ [name]: name }], { title: name }));
  assert.not.match(bundle['text/html'], '<img');
  assert.not.match(bundle['text/plain'], '\u001b');
  assert.match(await chart('<script>').toSVG(), '&lt;script&gt;');
});

test('a chart displays as Vega-Lite 5, SVG and text, the same every time', async () => {
  const bundle = await displayOf(chart('A'));
  assert.equal(Object.keys(bundle), ['application/vnd.vegalite.v5+json', 'image/svg+xml', 'text/plain']);
  assert.is(await chart('A').toSVG(), bundle['image/svg+xml']);
  const clipId = (svg) => /clipPath id="([^"]+)"/.exec(svg)[1];
  assert.is.not(clipId(await chart('B').toSVG()), clipId(bundle['image/svg+xml']));
});

test('a chart saves by the ending of its path, with its text in a PNG', async () => {
  const path = join(temporaryFolder(), 'a.png');
  await chart('A').save(path);
  assert.is(readFileSync(path).toString('latin1', 1, 4), 'PNG');
  assert.not.ok(readFileSync(path).equals(await chart('B').toPNG()));
  await assertRejects(chart('A').save('a.jpg'), 'BAD_OPTION', /\.svg, \.png or \.json/);
  await assertRejects(new Chart({}).toSVG(), 'BAD_INPUT', /cannot draw/);
});

test('thinning keeps the ends and every spike', () => {
  const values = new Float64Array(100_000).map((_, i) => Math.sin(i));
  [values[0], values[777], values[54_321]] = [NaN, 9, -9];
  const kept = thin(values, 200);
  assert.ok(kept.length <= 202 && [0, 777, 54_321, 99_999].every((i) => kept.includes(i)));
  assert.equal(
    kept,
    kept.toSorted((a, b) => a - b),
  );
});

test('a chart that fails as it is drawn, or lacks its data, is not silently empty', async () => {
  const { spec } = chart('A');
  const transform = [{ calculate: 'datum.no.such', as: 'x' }];
  await assertRejects(new Chart({ ...spec, transform }).toSVG(), 'BAD_INPUT', /cannot draw.*such/);
  const messages = [];
  const stop = onWarning(({ message }) => messages.push(message));
  await new Chart({ ...spec, data: { url: join(temporaryFolder(), 'gone.csv') } }).toSVG().finally(stop);
  assert.match(messages.join('\n'), /^Chart: cannot read the data at .*gone\.csv.*$/);
});

test('a number or a time is not broken over lines, but a sentence may be', () => {
  const row = { n: 1e-7, time: '2024-03-05 10:00', note: 'word '.repeat(20) };
  const unbroken = displayOf(showTable([row]))['text/html'].match(/(?<=nowrap">)[^<]*/g);
  assert.equal(unbroken, ['1e-7', row.time]);
});

test.run();
