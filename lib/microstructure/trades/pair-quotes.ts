// The quotes that belong to an asset's trades, and the signs that they do not.
import { TickbookError } from '../../core/errors.js';
import { option, setting } from '../../core/message.js';
import { warn } from '../../core/warnings.js';
import { countOf, listNames } from '../../core/wording.js';
import type { Ticks } from '../../frame/accept.js';
import type { SortedDataFrame } from '../../frame/sorted-data-frame.js';
import { TimeSeries } from '../../frame/time-series.js';
import { ofAsset, UNNAMED_ASSET } from '../../prices/asset-name.js';
import type { AssetPrices } from '../../prices/asset-prices.js';
import { DayWarnings } from '../../prices/day-warnings.js';
import { columnFor } from '../../prices/price-column.js';
import { dateRanges, type SeriesParts } from '../../prices/series-parts.js';
import { formatDay } from '../../time/dates.js';
import { quotesOnDay, usableMids, type QuoteBook } from './quote-book.js';

/** Shares of a day's trades: without a usable quote, and more than a spread outside theirs. */
const SUSPICIOUS = { unquoted: 0.2, far: 0.5 };

/** Assets are paired by name; two lone assets also if one of them has no name. */
export function pairQuotes(where: string, quotes: Ticks, trades: TimeSeries, isOneOfSeveral: boolean): SeriesParts {
  const all = quotes instanceof TimeSeries ? [quotes] : quotes.allSeries;
  const nameOf = ({ asset }: TimeSeries): string => asset ?? UNNAMED_ASSET;
  const areAlone = !isOneOfSeveral && all.length === 1 && [trades, all[0]].map(nameOf).includes(UNNAMED_ASSET);
  const own = areAlone ? all[0] : all.find((series) => nameOf(series) === nameOf(trades));
  if (quotes.length === 0)
    throw new TickbookError('TOO_LITTLE_DATA', `${where}: ${option('quotes')} has no rows. Check the filters.`);
  if (own) return own.parts;
  const seen = `the trades are of ${nameOf(trades) === UNNAMED_ASSET ? 'an unnamed asset' : trades.asset}, but the quotes are of ${listNames(all.map(nameOf), 6)}`;
  throw new TickbookError(
    'UNKNOWN_NAME',
    `${where}: ${seen}. Give ${option('quotes')} of the same assets, under the same names.`,
  );
}

/** It is an error if no quote on any of the trades' days is usable. */
export function openBook(where: string, quotes: SeriesParts, trades: AssetPrices): QuoteBook {
  const [bids, asks, bid, ask] = (['bid', 'ask', 'bidSize', 'askSize'] as const).map((role) =>
    quotes.columns.get(columnFor(quotes, role)!),
  );
  if (!bids || !asks) {
    const seen = `${option('quotes')} needs a bid and an ask, but has the columns ${listNames([...quotes.columns.keys()])}`;
    throw new TickbookError('UNKNOWN_NAME', `${where}: ${seen}. Are trades and quotes swapped?`);
  }
  if (quotes.scale === 'log' || trades.parts.scale === 'log') {
    throw new TickbookError(
      'BAD_INPUT',
      `${where}: spreads need prices, but got logarithms. Give the prices themselves.`,
    );
  }
  const book = {
    times: quotes.epochMicros,
    bids,
    asks,
    mids: usableMids(bids, asks),
    sizes: bid && ask && { bid, ask },
  };
  if (trades.days.length > 0) requireUsableQuote(where, book, trades);
  return book;
}

function requireUsableQuote(where: string, book: QuoteBook, { days, hours, parts }: AssetPrices): void {
  const { split } = hours;
  let [count, crossed] = [0, 0];
  for (const { day } of days) {
    const { start, end } = quotesOnDay(book, split, day);
    count += end - start;
    for (let i = start; i < end; i++) {
      if (book.mids[i] > 0) return;
      if (book.asks[i] > 0 && book.bids[i] > 0) crossed++;
    }
  }
  const datesOf = (list: readonly { day: number }[]): string =>
    listNames(
      list.map(({ day }) => formatDay(day)),
      3,
    );
  const all = `all ${countOf(count, 'quote')}${ofAsset(parts)} on the days of the trades`;
  const message =
    count === 0
      ? `the trades${ofAsset(parts)} are on ${datesOf(days)}, but the quotes on ${datesOf(dateRanges(book.times, split))}. Give ${option('quotes')} of the same days.`
      : 2 * crossed > count
        ? `${all} are crossed or locked: no ask lies above its bid. Are the columns of ${option('bid')} and ${option('ask')} swapped?`
        : `${all} lack a positive bid or ask. Check the columns of ${option('bid')} and ${option('ask')}.`;
  throw new TickbookError('BAD_INPUT', `${where}: ${message}`);
}

/** Adds the trades before the first quote, those with an unusable one, and those far from theirs to the three `counts`. */
function countPoorMatches(
  prices: Float64Array,
  matches: Int32Array,
  { mids, bids, asks }: QuoteBook,
  counts: Int32Array,
): void {
  for (let i = 0; i < prices.length; i++) {
    const match = matches[i];
    if (match < 0) counts[0]++;
    else if (!(mids[match] > 0)) counts[1]++;
    else if (Math.abs(prices[i] - mids[match]) > 1.5 * (asks[match] - bids[match])) counts[2]++;
  }
}

/** Warns of the days on which the quotes do not fit the trades. */
export function warnOfPoorMatches(
  where: string,
  { days, hours, parts }: AssetPrices,
  book: QuoteBook,
  matches: Int32Array,
): void {
  const problems = new DayWarnings(where, parts);
  const prices = parts.columns.get('value')!;
  const { split } = hours;
  const advice = `Check that the ${option('quotes')} are of the same asset and were read in the right ${option('timeZone')}.`;
  for (const { day, sessions, count } of days) {
    const quotes = quotesOnDay(book, split, day);
    const counts = new Int32Array(3);
    for (const { start, end } of sessions)
      countPoorMatches(prices.subarray(start, end), matches.subarray(start, end), book, counts);
    const [early, unusable, far] = counts;
    const many = `over ${100 * SUSPICIOUS.unquoted}% of the trades`;
    if (quotes.start === quotes.end)
      problems.add(day, 'NO_QUOTES', `there are no quotes, so the spreads are NaN. ${advice}`);
    else if (early > SUSPICIOUS.unquoted * count) {
      problems.add(day, 'LATE_QUOTES', `${many} come before the first quote, and have no spread. ${advice}`);
    }
    if (unusable > SUSPICIOUS.unquoted * count) {
      problems.add(
        day,
        'UNUSABLE_QUOTES',
        `${many} meet a quote that is crossed, locked or one-sided, and have no spread. Clean the quotes first.`,
      );
    }
    if (far > SUSPICIOUS.far * (count - early - unusable)) {
      problems.add(day, 'FAR_FROM_QUOTES', `most trades lie more than a spread outside their quote. ${advice}`);
    }
  }
  problems.raise();
}

/** Warns of quotes that are not the market's best, or from which the reader has dropped the one-sided ones. */
export function warnOfQuoteSource(where: string, given: Ticks, quotes: SeriesParts): void {
  const codes = quotes.text?.get('exchange')?.codes;
  if (codes && !isConstant(codes)) {
    const seen = `the quotes${ofAsset(quotes)} come from several exchanges, and each replaces the one before`;
    warn(
      'SEVERAL_EXCHANGES',
      `${where}: ${seen}. Unless they are the best bid and offer, keep one exchange with cleanQuotes.`,
    );
  }
  const dropped = given instanceof TimeSeries ? 0 : countWithoutValue(given);
  if (dropped > 0) {
    const seen = `${countOf(dropped, 'quote')} without a mid were dropped in reading, so the quote before each stays in force`;
    warn('QUOTES_DROPPED', `${where}: ${seen}. Read the quotes with ${setting('keepMissing', true)}.`);
  }
}

function countWithoutValue({ sources }: SortedDataFrame): number {
  const dropped = sources.flatMap((source) => source.dropped).filter(({ reason }) => reason === 'no value');
  return dropped.reduce((sum, { count }) => sum + count, 0);
}

function isConstant(codes: ArrayLike<number>): boolean {
  for (let i = 1; i < codes.length; i++) if (codes[i] !== codes[0]) return false;
  return true;
}

/** Warns if depth cannot be measured, at all or at times. */
export function warnOfQuoteSizes(
  where: string,
  { sizes, mids }: QuoteBook,
  source: { asset?: string },
  columns: string,
): void {
  if (!sizes) {
    const advice = `Name their columns with ${option('bidSize')} and ${option('askSize')} when reading.`;
    warn('NO_QUOTE_SIZES', `${where}: the quotes${ofAsset(source)} have no sizes, so ${columns} are NaN. ${advice}`);
    return;
  }
  let bad = 0;
  for (let i = 0; i < mids.length; i++) if (!(sizes.bid[i] >= 0 && sizes.ask[i] >= 0) && mids[i] > 0) bad++;
  if (bad === 0) return;
  const seen = `a size is missing or negative in ${countOf(bad, 'quote')}${ofAsset(source)}, which affects ${columns}`;
  warn('BAD_QUOTE_SIZES', `${where}: ${seen}. Drop those quotes first.`);
}
