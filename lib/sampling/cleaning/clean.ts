// The frame around the rules of Barndorff-Nielsen, Hansen, Lunde and Shephard (2009): each asset's days, one by one.
import { option } from '../../core/message.js';
import { rule, type Rules } from '../../core/options.js';
import { keepWarnings, warn } from '../../core/warnings.js';
import { quote } from '../../core/wording.js';
import { formatDay } from '../../time/dates.js';
import { checkedDays } from '../../prices/days-in-hours.js';
import { dateRanges, type SeriesParts } from '../../prices/series-parts.js';
import { SortedDataFrame } from '../../frame/sorted-data-frame.js';
import type { TimeSeries } from '../../frame/time-series.js';
import { TRADING_HOURS_RULES, TradingHours, type TradingHoursOptions } from '../../time/trading-hours.js';
import { DayWarnings } from '../../prices/day-warnings.js';
import { newMedian, sumOf, weightedMeanBy } from '../../numeric/reducers.js';
import { Scratch } from '../../numeric/scratch.js';
import { requireTicks } from '../requirements.js';
import { rowsOf, type TradingDay } from '../../prices/trading-days.js';
import { Collector } from './collector.js';
import { finiteAbove } from './filters.js';
import { CleaningResult, type CleanedDay, type CleaningRule } from './report.js';
import { gather, overRuns, Sieve, type RunReducer } from './sieve.js';
import { checkVenue, isOffExchange, keepVenue } from './venue.js';

/** What cleaning trades and cleaning quotes have in common. */
export interface CleaningOptions extends TradingHoursOptions {
  /** The code of the venue to keep, null for all, or "auto" (the default): each day's venue with the largest total size. */
  exchange?: string | null;
  /**
   * How the prices of rows with one stamp are merged: by their "median" (the default), by the mean "weighted" by size,
   * or not at all (null). Sizes are added up.
   */
  mergeSameTime?: 'median' | 'weighted' | null;
}

export const CLEANING_RULES: Rules<CleaningOptions> = {
  ...TRADING_HOURS_RULES,
  exchange: rule.either(rule.text, rule.oneOf(null)),
  mergeSameTime: rule.oneOf('median', 'weighted', null),
};

/** What differs between trades and quotes. */
export interface Cleaner {
  where: string;
  rules: readonly CleaningRule[];
  /** The columns of prices, each with the column of its sizes. */
  sides: readonly (readonly [price: string, size: string])[];
  /** Gives the rules that follow the choice of the venue, for one asset. */
  laterRules(series: TimeSeries, problems: DayWarnings): (sieve: Sieve, day: number) => void;
}

export function clean(given: SortedDataFrame, options: CleaningOptions, cleaner: Cleaner): CleaningResult {
  const { where, rules } = cleaner;
  requireTicks(where, given);
  const hours = new TradingHours(where, options, given.clock);
  const frame = given.onClock(hours.clock);
  const { value: assets, warnings } = keepWarnings(() => {
    const { exchange } = options;
    if (typeof exchange === 'string' && exchange !== 'auto') checkVenue(where, frame, exchange);
    const scratch = { rows: new Scratch(), runs: new Scratch() };
    return frame.allSeries.map((series) => cleanAsset(series, options, cleaner, hours, scratch));
  });
  const settings = { ...frame.clock, scale: frame.scale };
  const [kept, days] = [assets.map(({ parts }) => parts), assets.flatMap((asset) => asset.days)];
  return new CleaningResult(SortedDataFrame.fromParts(kept, settings), days, rules, warnings);
}

function cleanAsset(
  series: TimeSeries,
  options: CleaningOptions,
  cleaner: Cleaner,
  hours: TradingHours,
  scratch: Record<'rows' | 'runs', Scratch>,
): { parts: SeriesParts; days: CleanedDay[] } {
  const { where, rules, sides } = cleaner;
  const { exchange = 'auto' } = options;
  if (exchange !== null && exchange !== 'auto' && !series.parts.text?.has('exchange')) {
    const message = `${where}: ${option('exchange')} is ${quote(exchange)}, but the ticks have no exchange column, so all are kept.`;
    warn('NO_EXCHANGE_COLUMN', `${message} Name that column when you read them.`);
  }
  const problems = new DayWarnings(where, series);
  const laterRules = cleaner.laterRules(series, problems);
  const inHours = new Map(checkedDays(where, series, hours).map((day) => [day.day, day]));
  const collector = new Collector(
    series.parts,
    [...inHours.values()].reduce((sum, { count }) => sum + count, 0),
  );

  function cleanDay(day: TradingDay): { sieve: Sieve; venue?: string } {
    const sieve = new Sieve(series.parts, rowsOf(day, scratch.rows.words(day.count)), collector.free, scratch.runs);
    keepValidPrices(sieve, sides);
    const venue = keepVenue(
      sieve,
      exchange,
      sides.map(([, size]) => size),
    );
    if (exchange === 'auto' && venue !== undefined && isOffExchange(venue)) {
      const seen = `the venue chosen automatically, ${quote(venue)}, is an off-exchange reporting facility`;
      const advice = `Name the listing exchange with the option ${option('exchange')}.`;
      problems.add(day.day, 'OFF_EXCHANGE', `${seen}, whose late reports inflate realized variance. ${advice}`);
    }
    laterRules(sieve, day.day);
    if (sieve.rows.length === 0) problems.add(day.day, 'EMPTY_DAY', 'no row is left. See toTable() for the reason.');
    collector.add(sieve.parts, sieve.rows);
    return { sieve, venue };
  }

  // Holidays and weekends are listed too, so that the report accounts for every row.
  const days = dateRanges(series.epochMicros, hours.split).map(({ day, start, end }) => {
    const trading = inHours.get(day);
    const { sieve, venue = null } = trading ? cleanDay(trading) : {};
    const counts: Record<string, number> = { outsideHours: end - start - (trading?.count ?? 0), ...sieve?.removed };
    const removed = Object.fromEntries(rules.map((name) => [name, counts[name] ?? 0]));
    const kept = sieve?.rows.length ?? 0;
    return { asset: series.asset!, day: formatDay(day), exchange: venue, raw: end - start, kept, removed };
  });
  problems.raise();
  return { parts: collector.finish(), days };
}

function keepValidPrices(sieve: Sieve, sides: Cleaner['sides']): void {
  const floor = sieve.parts.scale === 'log' ? -Infinity : 0;
  sieve.keep(
    'zeroPrice',
    sides.reduce((rows, [price]) => finiteAbove(rows, sieve.column(price)!, floor), sieve.rows),
  );
}

export function mergeSameTime(sieve: Sieve, sides: Cleaner['sides'], options: CleaningOptions): void {
  const { mergeSameTime: method = 'median' } = options;
  if (method === null) return;
  const median = overRuns(newMedian());
  const reducers = new Map<string, RunReducer>();
  for (const [price, size] of sides) {
    const sizes = sieve.column(size);
    reducers.set(price, sizes && method === 'weighted' ? weightedOr(median, sieve, price, sizes) : median);
    if (sizes) reducers.set(size, overRuns(sumOf));
  }
  sieve.merge(reducers);
}

/** The mean of a column of prices weighted by size, or `fallback` where the sizes add up to nothing. */
function weightedOr(fallback: RunReducer, sieve: Sieve, price: string, sizes: Float64Array): RunReducer {
  const prices = gather(sieve.column(price)!, sieve.rows);
  const weighted = weightedMeanBy(gather(sizes, sieve.rows));
  return (column, rows, start, end) => {
    const mean = weighted(prices, start, end);
    return Number.isNaN(mean) ? fallback(column, rows, start, end) : mean;
  };
}
