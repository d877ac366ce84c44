import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { readdirSync, readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { Random } from '#lib/numeric/random.js';
import { readTable, readTicks, SortedDataFrame } from 'tickbook';
import { assertRejects } from '../helpers.js';
import { inChunks, lines, NEW_YORK, quietly, read, zipOf } from './helpers.js';

const check = (numRuns, ...parts) =>
  fc.assert(fc.asyncProperty(...parts), { seed: 1, numRuns, includeErrorInReport: true });
const digits = (minLength, maxLength) => fc.stringMatching(new RegExp(`^\\d{${minLength},${maxLength}}$`));

test('decimal text becomes exactly the double that Number gives', () => {
  const exponent = fc.oneof(
    fc.constant(''),
    fc.integer({ min: -40, max: 40 }).map((power) => `e${power}`),
  );
  const decimal = fc
    .tuple(fc.constantFrom('', '-'), digits(1, 12), digits(0, 14), exponent)
    .map(([sign, whole, fraction, power]) => `${sign}${whole}${fraction && '.'}${fraction}${power}`);
  const text = fc.oneof(decimal, fc.double({ noNaN: true, noDefaultInfinity: true }).map(String));
  const edges = ['0.5', '9007199254740991', '9007199254740993', '18446744073709551617', '1e22', '1e23', '5e-324', '-0'];
  return check(20, fc.array(text, { minLength: 300, maxLength: 300 }), fc.boolean(), async (random, isComma) => {
    const texts = [...edges, ...random];
    const cells = texts.map((each) => (isComma ? each.replace('.', ',') : each));
    const frame = await read(lines('time;price', ...cells.map((cell) => `2024-03-05 10:00;${cell}`)));
    frame.series().values.forEach((value, i) => assert.ok(Object.is(value, Number(texts[i])), texts[i]));
  });
});

test('a short cell of digits and other bytes is the number that it spells, or an error', () =>
  check(400, fc.stringMatching(/^\d[\d./:é]{0,8}$/u), async (cell) => {
    const text = lines('time,price', ...Array(3).fill('2024-03-05 10:00,1.5'), `2024-03-05 10:00,${cell}`);
    const found = await read(text, { decimal: '.' }).then(
      (frame) => frame.series().values[3],
      (error) => error.name,
    );
    assert.is(found, Number.isNaN(Number(cell)) ? 'TickbookError' : Number(cell), cell);
  }));

/** The plain twin of the reader: it cuts text at commas, and leaves the rest to SortedDataFrame.from. */
function plainRead(text, options) {
  const rows = text
    .trim()
    .split(/\r?\n/)
    .slice(1)
    .map((line) => line.replaceAll('"', '').split(','));
  const timeOf = (cell) => (/^\d+$/.test(cell) ? BigInt(cell) : cell);
  const table = rows.map(([time, symbol, price, ex]) => ({ time: timeOf(time), symbol, price: Number(price), ex }));
  return SortedDataFrame.from(table, options);
}

/** Ticks in no strict order, with ties, in one of several spellings. */
function randomFile(seed, rowCount, assetCount) {
  const random = new Random(seed);
  const [style, end] = [seed % 4, seed % 3 === 0 ? '\r\n' : '\n'];
  let millis = Date.UTC(2024, 5, 1);
  const rows = Array.from({ length: rowCount }, () => {
    millis += [0, 1, 700, 40_000, -300][random.integer(5)];
    const fine = String(random.integer(1e6)).padStart(6, '0');
    const iso = new Date(millis).toISOString().slice(0, -1) + fine.slice(random.integer(7));
    const time = [`${iso}+05:30`, `"${iso.replace('T', ' ')}"`, `${millis}${fine}`, `${millis}`][style];
    const name = `${'ASSET_WITH_A_VERY_LONG_NAME'.slice(0, 1 + (seed % 27))}${random.integer(assetCount)}`;
    return `${time},${name},${(100 * random.uniform()).toFixed(random.integer(8))},v${random.integer(300)}${end}`;
  });
  return `time,symbol,price,ex${end}${rows.join('')}`;
}

test('the scanner agrees with plain splitting, for few assets and for many', () =>
  check(12, fc.nat(), fc.constantFrom(1, 3, 400), async (seed, assetCount) => {
    const text = randomFile(seed, 1500, assetCount);
    assert.equal(JSON.stringify(await read(text, NEW_YORK)), JSON.stringify(plainRead(text, NEW_YORK)));
  }));

test('seconds in the minute of the row before are read with any number of decimals, and checked', async () => {
  const seconds = Array.from(
    { length: 10 },
    (_, decimals) => `5${decimals}${'.987654321'.slice(0, decimals && decimals + 1)}`,
  );
  const fileOf = (cells) => lines('time,price', ...['01', '02', ...cells].map((cell) => `2024-03-05 10:00:${cell},1`));
  const { epochMicros } = (await read(fileOf(seconds))).series();
  assert.equal(
    Array.from(epochMicros.subarray(2), (micros) => micros - 1e3 * Date.UTC(2024, 2, 5, 10)),
    [50e6, 51.9e6, 52.98e6, 53.987e6, 54.9876e6, 55.98765e6, 56.987654e6, 57.987654e6, 58.987654e6, 59.987654e6],
  );
  for (const cell of ['61.5', '5x.5', '05.5x', '05.12345x'])
    await assertRejects(read(fileOf([cell, '59'])), 'BAD_FILE', /line 4/);
});

test('whole batches of rows get the right instants across a change of the clocks, and keep to from and to', async () => {
  const instants = Array.from({ length: 90_000 }, (_, i) => 1e3 * Date.UTC(2024, 2, 6) + 7e6 * i);
  const [change, from, to] = [Date.UTC(2024, 2, 10, 7), Date.UTC(2024, 2, 6, 17), Date.UTC(2024, 2, 12, 22)];
  const wallOf = (millis) => new Date(millis - (millis < change ? 5 : 4) * 36e5).toISOString().slice(0, 19);
  const text = `time,price\n${instants.map((micros) => `${wallOf(micros / 1e3)},1\n`).join('')}`;
  const frame = await read(text, { ...NEW_YORK, from: new Date(from), to: new Date(to) });
  const wanted = instants.filter((micros) => micros >= 1e3 * from && micros < 1e3 * to);
  assert.equal([...frame.series().epochMicros], wanted);
});

test('files that are read at the same time do not disturb each other', async () => {
  const texts = [1, 2, 3, 4].map((seed) => randomFile(seed, 1500, 3));
  const frames = await quietly(() => Promise.all(texts.map((text) => readTicks(inChunks(Buffer.from(text), [999])))));
  frames.forEach((frame, i) => assert.is(JSON.stringify(frame), JSON.stringify(plainRead(texts[i]))));
});

test('columns grow past their first room, and the assets are views of one block', async () => {
  const text = randomFile(3, 20_000, 5);
  const frame = await read(text);
  assert.is(JSON.stringify(frame), JSON.stringify(plainRead(text)));
  assert.is(frame.toTable().column('value').buffer, frame.series(frame.assets[0]).values.buffer);
});

test('rows keep their asset and order when many assets turn up late in a file', async () => {
  const [few, many] = [randomFile(3, 9000, 3), randomFile(3, 9000, 300)];
  const text = few + many.slice(many.indexOf('\n') + 1);
  assert.is(JSON.stringify(await read(text)), JSON.stringify(plainRead(text)));
});

test('where the chunks split makes no difference', () => {
  const text = randomFile(6, 1400, 3).replace(/,v1(\d*)/g, ',"é\r\n""€"",$1"');
  const contents = [
    Buffer.from(text),
    Buffer.from(`\ufeff${text}`, 'utf16le'),
    gzipSync(text),
    Buffer.from(`${text}x,A,1,\n`),
  ];
  const outcome = (input) =>
    quietly(() => readTicks(input)).then(
      (frame) => JSON.stringify([frame, { ...frame.sources[0], file: '' }]),
      ({ message }) => message.replace(/the \w+:/, ''),
    );
  const sizes = fc.array(fc.oneof(fc.integer({ min: 1, max: 9 }), fc.integer({ min: 1, max: 3000 })), { minLength: 1 });
  return check(10, fc.nat(3), sizes, async (kind, chunkSizes) => {
    const whole = await outcome(contents[kind]);
    assert.is(whole.startsWith('['), kind < 3, whole.slice(0, 200));
    assert.is(await outcome(inChunks(contents[kind], [...chunkSizes, 200])), whole);
  });
});

test('mutated bytes give a frame or a TickbookError, and nothing else', () => {
  const folder = new URL('fixtures/', import.meta.url);
  const text = randomFile(1, 12, 2);
  const samples = [
    text,
    lines('Kurse', 'Datum;Zeit;Kurs', '13.03.2024;9:30:00;1.234,5', '14.03.2024;9:30:01;"1.235,5"'),
    lines('Time|Exchange|Symbol|Sale Condition|Trade Price', '093001250000999|N|A|@|10.5', 'END|20220601|1||'),
    lines('Price,Close,Close', 'Ticker,A,B', 'Date,,', '2022-06-01,11,', '2022-06-02,12,20'),
    lines('1,10.5,2,21,1735689599999,True,True', '2,9.37E-4,2,1,1735689600000001,False,True'),
    gzipSync(text),
    zipOf({ a: text }),
    zipOf({ a: text }, { is64: true }),
    ...readdirSync(folder)
      .filter((name) => name.endsWith('.parquet'))
      .map((name) => readFileSync(new URL(name, folder))),
  ].map((sample) => [...Buffer.from(sample)]);
  const byte = fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from('",;\n\r.-:/09e ')));
  const edit = fc.record({
    at: fc.nat(),
    removed: fc.constantFrom(0, 1, 1, 1, 7, 1e4),
    added: fc.array(byte, { maxLength: 2 }),
  });
  const runs = Number(process.env.FUZZ_RUNS ?? 500);
  return check(
    runs,
    fc.nat(samples.length - 1),
    fc.array(edit, { minLength: 1, maxLength: 3 }),
    fc.boolean(),
    async (sample, edits, keepsLength) => {
      const bytes = [...samples[sample]];
      for (const { at, removed, added } of edits)
        bytes.splice(at % (bytes.length + 1), keepsLength ? added.length : removed, ...added);
      for (const reader of [readTicks, readTable]) {
        await quietly(() => reader(Uint8Array.from(bytes))).then(String, (error) =>
          assert.is(error.name, 'TickbookError', error.stack),
        );
      }
    },
  );
});

test.run();
