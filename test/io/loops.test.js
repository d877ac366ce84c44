// The readers' loops in WebAssembly against plain ones.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { snappyUncompress } from 'hyparquet';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { readTicks } from 'tickbook';
import { packSnappy } from '#lib/io/bytes/unpacking.js';
import { Interner } from '#lib/io/columnar/interner.js';
import { areFinite, copyNumbers, countFrom, Recoding, spanOf, splitNanos, stepsOf } from '#lib/io/loops/columns.js';
import { Random } from '#lib/numeric/random.js';
import { temporaryFolder } from '../helpers.js';
import { quietly } from './helpers.js';

const random = new Random(1);
const LENGTHS = [0, 1, 2, 3, 7, 32_767, 32_768, 40_001];
const wideValues = (Kind, length) =>
  new Kind(Uint32Array.from({ length: 2 * length }, () => random.integer(2 ** 32)).buffer);

test('wide integers become the nearest numbers, and nanoseconds are split', () => {
  for (const Kind of [BigInt64Array, BigUint64Array]) {
    for (const length of LENGTHS) {
      const values = wideValues(Kind, length + 3).map((value, i) => (i % 2 ? value : value >> BigInt(i % 64)));
      const [out, nanos] = [new Float64Array(length), new Uint16Array(length)];
      const plain = [...values].slice(3);
      copyNumbers(values, 3, out);
      assert.equal([...out], plain.map(Number));
      splitNanos(values, 3, out, nanos);
      const rests = plain.map((value) => ((value % 1000n) + 1000n) % 1000n);
      assert.equal(
        [[...out], [...nanos]],
        [plain.map((value, i) => Number((value - rests[i]) / 1000n)), rests.map(Number)],
      );
    }
  }
});

test('spans, counts and checks see every place', () => {
  for (const length of LENGTHS) {
    const values = new Float64Array(length);
    countFrom(2 ** 40, values);
    assert.ok(values.every((value, i) => value === 2 ** 40 + i) && areFinite(values));
    for (const place of [0, length >> 1, length - 1].slice(0, length)) {
      for (const odd of [NaN, -5, Infinity, -Infinity]) {
        const changed = values.with(place, odd);
        const known = [...changed].filter((value) => !Number.isNaN(value));
        assert.equal([spanOf(changed), areFinite(changed)], [[Math.min(...known), Math.max(...known)], odd === -5]);
      }
    }
  }
});

test('steps are counted across the parts of a long column', () => {
  for (const length of [...LENGTHS, 32_769, 32_770]) {
    const values = Float64Array.from({ length }, () => random.integer(4));
    const count = (sign) => values.filter((value, i) => Math.sign(value - values[i - 1]) === sign).length;
    assert.equal(stepsOf(values), { back: count(-1), forward: count(1) });
  }
});

test('a recoding asks once for each code, also in place and with negative numbers', () => {
  const [recoding, asked] = [new Recoding(3), []];
  for (const size of [5, 5, 40, 40, 3000]) {
    const codes = Uint32Array.from({ length: 999 }, () => random.integer(size));
    const plain = Array.from(codes, (code) => 7 * code - 2);
    const out = new Int32Array(codes.buffer);
    recoding.apply(codes, size, out, (row) => (asked.push(codes[row]), 7 * codes[row] - 2));
    assert.equal([...out], plain);
  }
  assert.is(new Set(asked).size, asked.length);
});

test('texts of any length get codes that stand for them', () => {
  const texts = Array.from({ length: 60_000 }, () =>
    Array.from({ length: random.integer(10) }, () => 'AB\0'[random.integer(3)]).join(''),
  );
  const bytes = Buffer.from(texts.join(''));
  const [interner, words] = [new Interner(), new DataView(bytes.buffer, bytes.byteOffset, bytes.length)];
  let end = 0;
  const codes = texts.map(({ length }) => interner.codeIn(bytes, words, end, (end += length)));
  assert.ok(codes.every((code, i) => interner.dictionary[code] === texts[i]));
});

test('rows reach their assets in order, however many assets are mixed', async () => {
  const mixes = [
    () => 0,
    () => random.integer(7),
    () => random.integer(300),
    (i) => (i >> 6) + random.integer(3),
    () => random.integer(900),
  ];
  for (const assetOf of mixes) {
    const rows = Array.from({ length: 25_001 }, (_, i) => [
      1.7e12 + i,
      `A${assetOf(i)}`,
      100 + (i % 97),
      `X${i % 300}`,
    ]);
    const text = ['time,symbol,price,exchange', ...rows].join('\n');
    const { allSeries } = await quietly(() => readTicks(Buffer.from(text)));
    const found = allSeries.flatMap((series) => {
      const { codes, labels } = series.parts.text.get('exchange');
      return Array.from(series.values, (price, i) => [
        series.epochMicros[i] / 1000,
        series.asset,
        price,
        labels[codes[i]],
      ]);
    });
    assert.is(found.join(), rows.sort((a, b) => (a[1] < b[1] ? -1 : Number(a[1] > b[1]))).join());
  }
});

test("what we pack with snappy, hyparquet's decoder unpacks", () => {
  const kinds = [
    () => 0,
    () => random.integer(256),
    () => random.integer(3),
    (i) => (i % 70 < 5 ? 1 : random.integer(256)),
    (i) => ((i % 66_000) ** 2) >> 5,
  ];
  for (const byte of kinds) {
    for (const length of [0, 1, 4, 5, 60, 61, 256, 257, 65_537, 300_000]) {
      const bytes = Buffer.from(Uint8Array.from({ length }, (_, i) => byte(i)));
      const out = new Uint8Array(length);
      snappyUncompress(packSnappy(bytes), out);
      assert.ok(bytes.equals(out), `${length} bytes of ${byte}`);
    }
  }
  assert.ok(packSnappy(new Uint8Array(6400)).length < 320);
});

test('reading and writing detach no buffer, which would slow every later loop of the process', () => {
  const script = `import { readTicks, SortedDataFrame, writeParquet } from 'tickbook';
    await readTicks('test/io/fixtures/columnar/polars.parquet');
    await readTicks('test/io/fixtures/close.csv.zst');
    const rows = Array.from({ length: 1e5 }, (_, i) => ({ time: 1.7e12 + i, price: 50 + Math.sin(i) }));
    await writeParquet(SortedDataFrame.from(rows), process.argv[1]);
    await readTicks(process.argv[1]);
    console.log('done');
    const buffer = new ArrayBuffer(8);
    structuredClone(buffer, { transfer: [buffer] });`;
  const flags = ['--trace-protector-invalidation', '--input-type=module', '-e', script];
  const printed = execFileSync(process.execPath, [...flags, join(temporaryFolder(), 'a.parquet')], { stdio: 'pipe' });
  assert.match(printed.toString(), /^(?:(?!Detaching)[^])*done\n[^]*Detaching/);
});

test.run();
