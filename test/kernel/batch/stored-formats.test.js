// The fixture was written by the release that introduced the format's version. It is never written again.
import { createHash } from 'node:crypto';
import { cpSync, readFileSync, realpathSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { temporaryFolder } from '../../helpers.js';
import { runHere } from '../cli/helpers.js';
import { reportIn, resultsIn, tableIn } from './helpers.js';

/**
 * A result's name and stamp tie it to one file on one disk. This ties it to an empty stand-in, by the rules of
 * version 1 and not by the program's, so that a change of those rules shows. Its rows can come only from the fixture.
 */
function moveResult(path, folder) {
  const result = JSON.parse(readFileSync(path, 'utf8'));
  const file = join(folder, basename(result.file));
  writeFileSync(file, '');
  const { mtimeNs, ctimeNs } = statSync(file, { bigint: true });
  const stamp = { ...result.stamp, bytes: 0, modified: String(mtimeNs), changed: String(ctimeNs) };
  const nameOf = (input) =>
    `${basename(input).replace(' ', '_')}-${createHash('sha256').update(input).digest('hex').slice(0, 16)}.json`;
  assert.is(basename(path), nameOf(result.file));
  rmSync(path);
  writeFileSync(join(dirname(path), nameOf(file)), JSON.stringify({ ...result, file, stamp }));
}

test('a batch of version 1 opens, and merges to the same table and report', async () => {
  const folder = realpathSync.native(temporaryFolder());
  cpSync(new URL('../../library/fixtures/batch-v1', import.meta.url), join(folder, 'out'), { recursive: true });
  for (const [path] of resultsIn(folder, 'out')) moveResult(path, folder);
  const [table, { tickbook, ...report }] = [tableIn(folder, 'out'), reportIn(folder, 'out')];
  assert.equal([report.version, report.done, report.failed.length, report.warnings.length], [1, 2, 1, 1]);
  rmSync(join(folder, 'out', 'table.csv'));

  const call = ['batch', 'measures', '*.csv', '--measures=rv,bpv', '--time-zone=America/New_York', '--out=out'];
  assert.match((await runHere([...call, '--merge'], folder)).stdout, '2 of 3 files');
  assert.is(tableIn(folder, 'out'), table);
  assert.equal({ ...reportIn(folder, 'out'), tickbook }, { ...report, tickbook });
  assert.match((await runHere(call, folder)).stderr, '2 already done, 1 to try again');
  assert.is(tableIn(folder, 'out'), table);
});

test.run();
