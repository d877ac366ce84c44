// The form in which the statistic sees a day: log prices at seconds since midnight.
import { TickbookError } from '../core/errors.js';
import { checkSameLength, toFiniteNumbers } from '../core/numbers.js';
import { countOf } from '../core/wording.js';
import { takeLogs } from '../prices/log-prices.js';
import type { Scale, SeriesParts } from '../prices/series-parts.js';
import { SECONDS_PER_DAY } from '../time/dates.js';
import { Zone } from '../time/zone.js';
import { DayClock } from './day-clock.js';

/** One asset's checked ticks of one day. */
export interface DayTicks {
  clock: DayClock;
  /** Elapsed seconds since midnight. */
  times: Float64Array;
  logPrices: Float64Array;
  /** How the prices were given, and so how a chart shows them. */
  scale: Scale;
  asset?: string;
}

function checkCount(where: string, count: number): void {
  if (count >= 2) return;
  const message = `${where}: ${countOf(count, 'tick')} cannot be tested. Give a day of at least 2, and better thousands.`;
  throw new TickbookError('TOO_LITTLE_DATA', message);
}

/**
 * @param parts The usable rows of the trading day `day`.
 * @param buffer Where the day's arrays may lie: two numbers a tick.
 */
export function dayOfPrices(where: string, parts: SeriesParts, day: number, buffer?: Float64Array): DayTicks {
  const { epochMicros, scale, asset } = parts;
  const { length } = epochMicros;
  checkCount(where, length);
  const clock = new DayClock(Zone.named(parts.timeZone), day);
  const prices = parts.columns.get('value')!;
  const times = buffer?.subarray(0, length) ?? new Float64Array(length);
  const logPrices = buffer?.subarray(length, 2 * length) ?? new Float64Array(length);
  clock.fillElapsed(epochMicros, times);
  if (scale === 'log') logPrices.set(prices);
  else takeLogs(prices, logPrices);
  return { clock, times, logPrices, scale, asset };
}

export function dayOfArrays(where: string, timestamps: ArrayLike<number>, logs: ArrayLike<number>): DayTicks {
  const times = toFiniteNumbers(where, 'timestamps', timestamps);
  const logPrices = toFiniteNumbers(where, 'logPrices', logs);
  checkSameLength(where, { timestamps: times, logPrices });
  checkCount(where, times.length);
  for (let i = 1; i < times.length; i++) {
    if (times[i] < times[i - 1]) {
      const found = `timestamps[${i}] is ${times[i]}, before the ${times[i - 1]} above it`;
      throw new TickbookError('BAD_INPUT', `${where}: ${found}. Sort the ticks by time; TimeSeries.from does.`);
    }
  }
  const outside = times[0] < 0 ? 0 : times.length - 1;
  if (times[outside] < 0 || times[outside] > SECONDS_PER_DAY) {
    const found = `timestamps[${outside}] is ${times[outside]}, but they must be seconds after midnight of one day`;
    throw new TickbookError('BAD_INPUT', `${where}: ${found}. For epoch times or several days, make a TimeSeries.`);
  }
  // The result keeps the ticks for its chart, so they must not be the caller's own arrays.
  const own = (values: Float64Array, given: unknown): Float64Array => (values === given ? values.slice() : values);
  return { clock: new DayClock(), times: own(times, timestamps), logPrices: own(logPrices, logs), scale: 'log' };
}
