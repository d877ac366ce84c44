import { option, setting } from '../../core/message.js';
import { checkOptions, rule, type Rules } from '../../core/options.js';
import { warn } from '../../core/warnings.js';
import { countOf } from '../../core/wording.js';
import { upperBound } from '../../numeric/search.js';
import { upperBounds } from '../../numeric/upper-bounds.js';
import { dateRanges, splitOfRows, type SeriesParts } from '../../prices/series-parts.js';
import { sharedMarket } from '../../time/clock.js';
import { datesOf, isDaily } from '../../time/daily.js';
import { MICROS_PER_DAY, MICROS_PER_SECOND } from '../../time/dates.js';
import { timeFormatter } from '../time-column.js';
import { Zone } from '../../time/zone.js';
import { forEachBlock } from './blocks.js';
import { onRows, withColumnsOf } from './join.js';

export interface JoinAsOfOptions {
  /** Take the last row strictly before each time; of a daily series, the day before. Default: false. */
  strict?: boolean;
  /** The greatest age of a match, in seconds. The age of a daily row counts whole days. Default: any. */
  tolerance?: number;
  /** Added to a column's name that is taken. Default: "_other". */
  suffix?: string;
}

const RULES: Rules<JoinAsOfOptions> = { strict: rule.boolean, tolerance: rule.number({ min: 0 }), suffix: rule.text };
/** A last row is stale after this many of its series' mean spacings. */
const STALE_SPACINGS = 10;

export function joinAsOf(own: SeriesParts, other: SeriesParts, options: JoinAsOfOptions): SeriesParts {
  checkOptions('joinAsOf', options, RULES);
  const { strict, tolerance, suffix } = options;
  const isByDate = isDaily(other);
  const [times, others] = isByDate ? [tradingDates(own), datesOf(other)] : [own.epochMicros, other.epochMicros];
  const rows = lastRows(times, others, strict ? 1 : 0, Math.round((tolerance ?? Infinity) * MICROS_PER_SECOND));
  if (isByDate && strict === undefined && !isDaily(own) && rows.some((row, i) => others[row] === times[i])) {
    const seen = "intraday rows get the daily row of their own date, which was not known until that day's close";
    const advice = `Set ${setting('strict', true)} for the day before, or ${setting('strict', false)} if this is meant.`;
    warn('LOOK_AHEAD', `joinAsOf: ${seen}. ${advice}`);
  }
  if (!isByDate && strict === undefined && times.length > 1 && others.length > 0 && isDaily(own)) {
    const seen = 'a daily row stands at the start of its day, so it gets the last row of the day before';
    const advice = `For its own day join other.resample("day"); if this is meant, set ${setting('strict', true)}.`;
    warn('DAY_BEFORE', `joinAsOf: ${seen}. ${advice}`);
  }
  if (tolerance === undefined) warnIfStale(times, others, other);
  const matched = onRows({ ...other, text: undefined }, rows, own.epochMicros);
  return { ...withColumnsOf('joinAsOf', own, matched, suffix), market: sharedMarket([own, other]) };
}

/** Each row's trading day, as `datesOf` writes dates. */
function tradingDates(parts: SeriesParts): Float64Array {
  const dates = new Float64Array(parts.epochMicros.length);
  for (const { day, start, end } of dateRanges(parts.epochMicros, splitOfRows(parts)))
    dates.fill(day * MICROS_PER_DAY, start, end);
  return dates;
}

/** For each time, the last of `others` whose age is from `minAge` to `maxAge`, or −1. */
function lastRows(times: Float64Array, others: Float64Array, minAge: number, maxAge: number): Int32Array {
  const rows = new Int32Array(times.length);
  forEachBlock(times.length, (start, end) => {
    const [block, found] = [times.subarray(start, end), rows.subarray(start, end)];
    upperBounds(others, block, minAge, found, -1);
    if (maxAge === Infinity) return;
    for (let i = 0; i < found.length; i++) if (found[i] >= 0 && block[i] - others[found[i]] > maxAge) found[i] = -1;
  });
  return rows;
}

function warnIfStale(times: Float64Array, others: Float64Array, { epochMicros, timeZone }: SeriesParts): void {
  if (others.length < 2) return;
  const end = others.at(-1)!;
  const count = times.length - upperBound(times, end + (STALE_SPACINGS * (end - others[0])) / (others.length - 1));
  if (count === 0) return;
  const last = timeFormatter(epochMicros, Zone.named(timeZone))(epochMicros.at(-1)!);
  const seen = `the other series ends at ${last}, and its last row is carried on to ${countOf(count, 'row')} long after that`;
  warn(
    'STALE_JOIN',
    `joinAsOf: ${seen}. Set ${option('tolerance')} to the greatest age in seconds, or cut this series with between.`,
  );
}
