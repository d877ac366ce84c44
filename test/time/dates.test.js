import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { formatDay } from '#lib/time/dates.js';

test('days are formatted as a Date formats them, in any order', () => {
  const days = Array.from({ length: 1600 }, (_, i) => i - 800);
  for (const day of [...days, ...days.toReversed(), ...days.map((each) => 37 * each), 19_000.5, 19_001, 19_001.5])
    assert.is(formatDay(day), new Date(day * 864e5).toISOString().slice(0, 10));
  assert.throws(() => formatDay(NaN));
});

test.run();
