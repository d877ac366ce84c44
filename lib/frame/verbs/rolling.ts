import { TickbookError } from '../../core/errors.js';
import { option } from '../../core/message.js';
import { checkOptions, checkValue, isRecord, rule, type Rule, type Rules } from '../../core/options.js';
import { upperBounds } from '../../numeric/upper-bounds.js';
import { datesOf, isDaily } from '../../time/daily.js';
import { MICROS_PER_DAY } from '../../time/dates.js';
import { OffsetCursor } from '../../time/offset-cursor.js';
import { parseSpan, type TimeSpan } from '../../time/period-text.js';
import { Zone } from '../../time/zone.js';
import { forEachBlock } from './blocks.js';
import { rollingQuantile } from './rolling-quantile.js';
import {
  rollingCall,
  rollingCount,
  rollingExtreme,
  rollingSum,
  rollingVariance,
  type Windows,
} from './rolling-kernels.js';
import { asLevel, changeColumns, COLUMN_RULES, MAX_ROWS, toCell, type ColumnOptions, type Verb } from './verb.js';

/** A number of rows, or the span of time (t − window, t], such as "5min". */
export type RollingWindow = number | TimeSpan | (string & {});

/** A name, a quantile from 0 to 1, or your own function, which gets a copy of the window without its missing values. */
export type RollingStatistic = NamedStatistic | { quantile: number } | ((values: Float64Array) => number);

type NamedStatistic = 'mean' | 'sum' | 'sd' | 'variance' | 'min' | 'max' | 'median' | 'count';

export interface RollingWindowOptions extends ColumnOptions {
  /** With fewer values than this the result is NaN. Default: the window's rows, or 1 for a span of time. */
  minRows?: number;
}

type Kernel = (windows: Windows) => void;

const KERNELS: Record<NamedStatistic, Kernel> = {
  mean: (windows) => rollingSum(windows, true),
  sum: (windows) => rollingSum(windows, false),
  sd: (windows) => rollingVariance(windows, true),
  variance: (windows) => rollingVariance(windows, false),
  min: (windows) => rollingExtreme(windows, -1),
  max: (windows) => rollingExtreme(windows, 1),
  median: (windows) => rollingQuantile(windows, 0.5),
  count: rollingCount,
};
const NO_LEVELS: readonly unknown[] = ['sum', 'sd', 'variance', 'count'];

const ROWS_RULE = rule.integer({ min: 1, max: MAX_ROWS });
const RULES: Rules<RollingWindowOptions> = { minRows: ROWS_RULE, ...COLUMN_RULES };
const WINDOW_RULE: Rule = {
  expected: 'a number of rows of at least 1, or a count with ms, s, min, h or d such as "5min"',
  accepts: (value) => ROWS_RULE.accepts(value) || parseSpan(value) !== undefined,
};
const QUANTILE_RULE: Rule = {
  expected: '{ quantile } from 0 to 1',
  accepts: (value) =>
    isRecord(value) && Object.keys(value).length === 1 && rule.number({ min: 0, max: 1 }).accepts(value.quantile),
};
const STATISTIC_RULE = rule.either(rule.oneOf(...Object.keys(KERNELS)), QUANTILE_RULE, rule.function);

export function rolling(window: RollingWindow, statistic: RollingStatistic, options: RollingWindowOptions): Verb {
  checkValue('rolling', 'the window', window, WINDOW_RULE);
  checkValue('rolling', 'the statistic', statistic, STATISTIC_RULE);
  checkOptions('rolling', options, RULES);
  const { minRows = typeof window === 'number' ? window : 1 } = options;
  if (typeof window === 'number' && minRows > window) {
    throw new TickbookError(
      'BAD_OPTION',
      `rolling: ${option('minRows')} is ${minRows}, but the window has ${window} rows. Lower it.`,
    );
  }
  const run = kernelOf(statistic);
  const isLevel = typeof statistic !== 'function' && !NO_LEVELS.includes(statistic);
  let scratch = new Int32Array(0);
  return (parts) =>
    changeColumns('rolling', parts, options, {
      kernel(values, target, times) {
        if (scratch.length < values.length) scratch = new Int32Array(Math.ceil(1.1 * values.length));
        const starts = scratch.subarray(0, values.length);
        const longest = findStarts(window, times, parts.timeZone, starts);
        run({ values, target, starts, longest, minRows });
      },
      holds: (held) => (isLevel ? asLevel(held) : 'number'),
      label: `rolling ${typeof statistic === 'string' ? statistic : typeof statistic === 'object' ? 'quantile' : 'statistic'}`,
    });
}

function kernelOf(statistic: RollingStatistic): Kernel {
  if (typeof statistic === 'string') return KERNELS[statistic];
  if (typeof statistic !== 'function') return (windows) => rollingQuantile(windows, statistic.quantile);
  return (windows) => rollingCall(windows, (values) => toCell('rolling: the function', statistic(values)));
}

/** Writes the first row of each row's window, and returns the most rows that a window has. */
function findStarts(window: RollingWindow, epochMicros: Float64Array, timeZone: string, starts: Int32Array): number {
  if (typeof window === 'number') {
    for (let row = 0; row < starts.length; row++) starts[row] = row < window ? 0 : row - window + 1;
    return Math.min(window, starts.length);
  }
  const span = parseSpan(window)!;
  if (span.unit === 'clock') return startsOfSpan(epochMicros, span.micros, starts);
  const clock = new OffsetCursor(Zone.named(timeZone));
  const rows = { epochMicros, timeZone };
  const wallTimes = isDaily(rows) ? datesOf(rows) : epochMicros.map((time) => clock.wallTime(time));
  return startsOfSpan(wallTimes, span.count * MICROS_PER_DAY, starts);
}

function startsOfSpan(times: Float64Array, micros: number, starts: Int32Array): number {
  let longest = 0;
  forEachBlock(times.length, (start, end) => {
    upperBounds(times, times.subarray(start, end), micros, starts.subarray(start, end));
    for (let row = start; row < end; row++) if (row - starts[row] >= longest) longest = row - starts[row] + 1;
  });
  return longest;
}
