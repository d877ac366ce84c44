// Our decoder against what the reference program packs.
import { execFileSync, spawnSync } from 'node:child_process';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { readTicks } from 'tickbook';
import { unpackZstd } from '#lib/io/bytes/zstd-frames.js';
import { unzstd } from '#lib/io/bytes/zstd.js';
import { Random } from '#lib/numeric/random.js';
import { assertRejects } from '../helpers.js';

const hasZstd = spawnSync('zstd', ['--version']).status === 0;
if (!hasZstd) console.log('The program zstd is missing, so the tests that pack with it are skipped.');
const withZstd = hasZstd ? test : test.skip;

const pack = (input, ...flags) => execFileSync('zstd', ['-qc', ...flags], { input, maxBuffer: Infinity });

async function streamed(packed, chunkBytes = 50_001) {
  async function* chunks() {
    for (let at = 0; at < packed.length; at += chunkBytes) yield packed.subarray(at, at + chunkBytes);
  }
  const pieces = [];
  for await (const piece of unzstd(chunks())) pieces.push(Buffer.from(piece));
  return Buffer.concat(pieces);
}

async function assertUnpacks(packed, content, label) {
  assert.ok(content.equals(unpackZstd(packed, content.length)), label);
  assert.ok(content.equals(await streamed(packed)), `${label}, as a stream`);
}

const random = new Random(1);
const bytesOf = (length, byte) => Buffer.from(Uint8Array.from({ length }, (_, i) => byte(i)));
const noise = (length) => bytesOf(length, () => random.integer(256));
const trades = (length) =>
  Buffer.from(
    Array.from({ length }, (_, i) => `${1.7e12 + 37 * i},${'ABC'[i % 3]},${(50 + random.normal()).toFixed(2)}\n`).join(
      '',
    ),
  );
const NOISE = noise(70_000);

/** Between them they have every kind of block, of literals and of table. */
const CONTENTS = {
  trades: trades(15_000),
  counts: Buffer.from(
    BigInt64Array.from({ length: 40_000 }, (_, i) => BigInt(1e15 + 999 * i + random.integer(999))).buffer,
  ),
  noise: NOISE,
  zeros: Buffer.alloc(300_000),
  skewed: bytesOf(200_000, () => Math.floor(-3 * Math.log(random.uniform()))),
  fewSymbols: bytesOf(3000, () => random.integer(5)),
  periods: Buffer.concat(
    Array.from({ length: 400 }, (_, i) => Buffer.alloc(20 + random.integer(300), noise(1 + (i % 20)))),
  ),
  farMatches: Buffer.concat([NOISE, NOISE, noise(40_000), NOISE]),
  sameLiterals: Buffer.concat([
    NOISE,
    ...Array.from({ length: 9000 }, (_, i) => Buffer.of(0, ...NOISE.subarray(7 * i, 7 * i + 20))),
  ]),
};

for (const [name, content] of Object.entries(CONTENTS)) {
  withZstd(`unpacks ${name} at any level`, async () => {
    for (const flags of [
      ['--fast=5'],
      ['-1', '--no-check'],
      ['-3', `--stream-size=${content.length}`],
      ['-9'],
      ['-19'],
    ])
      await assertUnpacks(pack(content, ...flags), content, flags.join(' '));
  });
}

withZstd('unpacks short contents, whose checksums end in every way', async () => {
  for (let length = 0; length <= 300; length += length < 70 ? 1 : 23) {
    const content = CONTENTS.trades.subarray(0, length);
    await assertUnpacks(pack(content, `--stream-size=${length}`), content, `${length} bytes`);
  }
});

withZstd('a stream may be far longer than its window, and have several frames', async () => {
  const content = Buffer.concat([trades(120_000), CONTENTS.farMatches]);
  const skippable = Buffer.of(0x53, 0x2a, 0x4d, 0x18, 2, 0, 0, 0, 7, 7);
  const frames = [10, 18, 23].map((log) => pack(content, `--zstd=windowLog=${log}`));
  await assertUnpacks(
    Buffer.concat([skippable, ...frames, skippable]),
    Buffer.concat([content, content, content]),
    'frames',
  );
});

withZstd('streams that are read at once keep apart', async () => {
  const contents = [CONTENTS.trades, CONTENTS.counts];
  const unpacked = await Promise.all(contents.map((content) => streamed(pack(content), 1000)));
  assert.ok(unpacked.every((bytes, i) => bytes.equals(contents[i])));
});

withZstd('a changed or cut frame is refused, unless it still holds the same', () => {
  for (const [name, whole] of Object.entries(CONTENTS)) {
    const content = whole.subarray(0, 4000);
    const packed = pack(content, '-19');
    for (let trial = 0; trial < 1500; trial++) {
      const changed = Buffer.from(packed);
      changed[random.integer(trial % 2 ? changed.length : Math.min(120, changed.length))] ^= 1 + random.integer(255);
      let unpacked = content;
      try {
        unpacked = unpackZstd(changed, content.length);
      } catch ({ message }) {
        assert.match(message, /^a zstd frame/);
      }
      assert.ok(content.equals(unpacked), name);
    }
    assert.throws(() => unpackZstd(packed.subarray(0, -5), content.length), /ends early/);
    assert.throws(() => unpackZstd(packed, content.length - 1), /damaged block/);
  }
});

test('a file that needs a dictionary is named as such', () =>
  assertRejects(
    readTicks(Buffer.of(0x28, 0xb5, 0x2f, 0xfd, 0x21, 9, 1, 9, 0, 0, 65)),
    'BAD_FILE',
    /needs a dictionary/,
  ));

test.run();
