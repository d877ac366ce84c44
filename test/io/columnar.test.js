import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { onWarning, readTable, readTicks, SortedDataFrame, writeCsv, writeParquet } from 'tickbook';
import { CountReader } from '#lib/io/columnar/time-counts.js';
import { rowBytes } from '#lib/io/csv/row-bytes.js';
import { readHybrid } from '#lib/io/parquet/hybrid.js';
import { Random } from '#lib/numeric/random.js';
import { Zone } from '#lib/time/zone.js';
import { assertRejects, temporaryFolder } from '../helpers.js';
import { quietly } from './helpers.js';

const FIXTURES = new URL('fixtures/columnar/', import.meta.url);
const fixture = (name) => readFileSync(new URL(name, FIXTURES));
const timeZone = 'America/New_York';
const NAMES = ['KLM', 'TUV', 'A name of over twelve bytes, é'];

const ROWS = Array.from({ length: 300 }, (_, i) => ({
  time: 1_709_649_000e6 + i * 1e6 + Math.floor((i * 123) / 1000),
  symbol: NAMES[((i * i) % 7) % 3],
  price: i % 41 === 5 ? NaN : 50 + (i % 16) / 4,
  size: i % 13 === 2 ? NaN : 100 * (i % 9),
  exchange: i % 5 === 0 ? '' : 'NP'[i % 2],
}));
const frameOf = (rows) => SortedDataFrame.from(rows, { timeZone, timeUnit: 'us' });
const contentOf = (frame) => JSON.stringify([frame.timeZone, frame.toTable().objects()]);
const EXPECTED = contentOf(frameOf(ROWS.filter(({ price }) => price > 0)));

for (const name of readdirSync(FIXTURES).filter((each) => /\.(parquet|arrows?)$/.test(each))) {
  test(`reads ${name}`, async () => {
    const options = name.startsWith('epoch') ? { timeZone } : {};
    assert.is(contentOf(await quietly(() => readTicks(new URL(name, FIXTURES), options))), EXPECTED);
    const table = await readTable(fixture(name));
    assert.equal(
      [...table.array('size')],
      ROWS.map(({ size }) => size),
    );
    assert.equal(
      table.array('exchange'),
      ROWS.map(({ exchange }) => exchange || null),
    );
  });
}

test('LZ4 blocks may refer to the ones before', async () => {
  const values = (await readTable(fixture('linked.lz4'))).array('x');
  assert.ok(values.length === 30_000 && values.every((value, i) => value === (i % 100) / 2));
});

test('an Arrow file or stream that is cut off is refused, or named if the cut is clean', async () => {
  for (const name of ['lz4.arrow', 'coded.arrows'])
    await assertRejects(readTicks(fixture(name).subarray(0, -90)), 'BAD_FILE', /cut off/);
  const { warnings } = await quietly(() => readTicks(fixture('coded.arrows').subarray(0, -8)));
  assert.ok(warnings.some(({ code }) => code === 'MAY_BE_CUT_OFF'));
});

test('a damaged count in the description of an Arrow batch is refused before it is believed', async () => {
  const bytes = fixture('coded.arrows');
  const first = 8 + bytes.readUInt32LE(4);
  const end = first + 8 + bytes.readUInt32LE(first + 4);
  for (let at = 8; at < end; at += 4) {
    const damaged = Buffer.from(bytes);
    damaged.writeInt32LE(2 ** 30, at);
    await quietly(() => readTable(damaged)).catch(({ name }) => assert.is(name, 'TickbookError'));
  }
});

async function written(frame, path = join(temporaryFolder(), 'ticks.parquet')) {
  await writeParquet(frame, path);
  return path;
}

test('no flipped bit in a file of ours gives other data', async () => {
  const frame = frameOf(ROWS.slice(0, 24));
  const bytes = readFileSync(await written(frame));
  const stop = onWarning(() => {});
  for (let at = 0; at < bytes.length; at++) {
    const flipped = Buffer.from(bytes);
    flipped[at] ^= 1 << (at % 8);
    const outcome = await readTicks(flipped).then(contentOf, ({ name }) => name);
    assert.ok(outcome === 'TickbookError' || outcome === contentOf(frame), `byte ${at}: ${outcome.slice(0, 200)}`);
  }
  stop();
});

test('filters give the same ticks without reading the row groups outside them', async () => {
  const size = 2 ** 17;
  const time = Float64Array.from({ length: 3 * size }, (_, i) => 1.7e15 + 1e6 * (i % (2 * size)));
  const asset = Array.from(time, (_, i) => (i < 2 * size ? 'A' : 'B'));
  const frame = SortedDataFrame.from({ time, asset, value: time.map((_, i) => 1 + (i % 7)) }, { timeUnit: 'us' });
  const bytes = readFileSync(await written(frame));
  bytes[bytes.length >> 1] ^= 1;
  await assertRejects(readTicks(bytes), 'BAD_FILE', /checksum/);
  const other = await readTicks(bytes, { assets: ['B'] });
  assert.equal(other.series().values, frame.series('B').values);
  assert.equal([other.sources[0].rows, other.sources[0].dropped[0].count], [3 * size, 2 * size]);
  const to = new Date(1.7e12 + 1e5);
  assert.is(contentOf(await readTicks(bytes, { to })), contentOf(frame.between(undefined, to)));
  await assertRejects(readTicks(bytes, { assets: ['C'] }), 'UNKNOWN_NAME', /no "C"/);
});

test('a folder is one table, with a column for each key in its paths', async () => {
  const folder = temporaryFolder();
  const rows = (...prices) => prices.map((price, i) => ({ time: `2024-03-05 10:00:0${i}`, price }));
  await written(rows(1, 2), join(folder, 'symbol=000991/part-0.parquet'));
  await written(rows(3), join(folder, 'symbol=BRK%2FB/part-0.parquet'));
  writeFileSync(join(folder, '_SUCCESS'), '');
  const frame = await readTicks(folder);
  assert.equal(
    [frame.assets, [...frame.series('000991').values]],
    [
      ['000991', 'BRK/B'],
      [1, 2],
    ],
  );
  assert.equal((await readTable(folder)).array('symbol'), ['000991', '000991', 'BRK/B']);
  assert.equal((await readTicks(folder, { assets: ['BRK/B'] })).length, 1);

  await written(rows(4, Infinity), join(folder, 'symbol=C/part-0.parquet'));
  await assertRejects(readTicks(folder), 'BAD_FILE', /row 2 of symbol=C\/part-0.parquet has the value Infinity/);
  await written([{ time: '2024-03-05', close: 1 }], join(folder, 'symbol=C/part-0.parquet'));
  await assertRejects(readTicks(folder), 'BAD_FILE', /differ in their columns/);
  mkdirSync(join(folder, 'a'));
  await writeCsv(rows(1), join(folder, 'a/ticks.csv'));
  await assertRejects(readTicks(folder), 'CANNOT_READ', /"a\/ticks.csv" in it is not Parquet/);
});

test('packed values of every width equal those taken bit by bit', () => {
  const random = new Random(1);
  for (let width = 0; width <= 32; width++) {
    const bytes = Uint8Array.from({ length: 12 * width }, () => random.integer(256));
    const bits = [...bytes].flatMap((byte) => [0, 1, 2, 3, 4, 5, 6, 7].map((bit) => (byte >> bit) & 1));
    const plain = Array.from({ length: 91 }, (_, i) =>
      bits.slice(i * width, (i + 1) * width).reduce((sum, bit, k) => sum + bit * 2 ** k, 0),
    );
    const out = new Uint32Array(91);
    readHybrid(Uint8Array.of(2 * 12 + 1, ...bytes), width, out);
    assert.equal([...out], plain, `width ${width}`);
  }
});

test('numbers and instants are written as String and formatIso write them', () => {
  const random = new Random(2);
  const linesOf = (cells, count) =>
    Buffer.from(rowBytes([cells], count))
      .toString()
      .split('\n')
      .slice(0, -1);
  const drawn = () => Number((random.normal() * 10 ** (random.integer(20) - 8)).toFixed(random.integer(9))) || 1e-6;
  const edges = [0, 1, 10, 1e-7, 0.1 + 0.2, 99_999_999.999_999, 1e8, 1e21, NaN, -Infinity, -Number.MAX_VALUE];
  const numbers = Float64Array.of(...edges, ...Array.from({ length: 20_000 }, drawn), -0);
  assert.equal(linesOf({ numbers }, numbers.length), [...Array.from(numbers, String).slice(0, -1), '-0']);

  for (const zone of ['UTC', 'Asia/Kathmandu', timeZone].map((name) => Zone.named(name))) {
    let instant = -3e15;
    const spread = Array.from({ length: 7000 }, (_, i) => {
      const step = 10 ** (3 * random.integer(3));
      return (instant = step * Math.ceil((instant + random.uniform() * (i % 4 === 0 ? 6e12 : 4e9)) / step));
    });
    const acrossChanges = ['2024-11-02', '2024-03-09'].flatMap((day) =>
      Array.from({ length: 300 }, (_, i) => 1000 * Date.parse(day) + 18e8 * (i >> 1) - 1 + (i % 2)),
    );
    const instants = Float64Array.of(...spread, ...acrossChanges);
    assert.equal(
      linesOf({ instants, zone }, instants.length),
      Array.from(instants, (each) => zone.formatIso(each)),
    );
  }
});

test('nanoseconds are rounded down to microseconds, before 1970 too', () => {
  const reader = new CountReader({ kind: 'stamp', nanosPerUnit: 1, isUtc: true });
  for (const [count, micros, nanos] of [
    [1300n, 1, 300],
    [-1n, -1, 999],
    [-1300n, -2, 700],
    [-2000n, -2, 0],
  ]) {
    reader.read(count);
    assert.equal([reader.micros, reader.nanos], [micros, nanos]);
  }
});

test.run();
