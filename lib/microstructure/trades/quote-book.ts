// One asset's quotes, and which of them is in force when.
import { lowerBound } from '../../numeric/search.js';
import { upperBounds } from '../../numeric/upper-bounds.js';
import { TIE } from '../../sampling/cleaning/filters.js';
import type { DaySplit } from '../../time/day-split.js';

/** The rows from `start` up to `end`. */
export interface Rows {
  start: number;
  end: number;
}

export interface QuoteBook {
  times: Float64Array;
  bids: Float64Array;
  asks: Float64Array;
  /** NaN where the quote is not usable. Such a quote still ends the one before. */
  mids: Float64Array;
  sizes?: { bid: Float64Array; ask: Float64Array };
}

/** The sign of a − b, where prices within rounding of each other are equal. It is 0 if either is NaN. */
export function comparePrices(a: number, b: number): number {
  const tolerance = TIE * b;
  return +(a - b > tolerance) - +(b - a > tolerance);
}

/** The mid of each quote with 0 < bid < ask, and NaN for the others. */
export function usableMids(bids: Float64Array, asks: Float64Array): Float64Array {
  const mids = new Float64Array(bids.length);
  for (let i = 0; i < mids.length; i++) {
    const bid = bids[i];
    const ask = asks[i];
    mids[i] = bid > 0 && ask - bid > TIE * bid && ask < Infinity ? (bid + ask) / 2 : NaN;
  }
  return mids;
}

/** All quotes of a trading day, within hours or not. */
export function quotesOnDay({ times }: QuoteBook, split: DaySplit, day: number): Rows {
  return { start: lowerBound(times, split.startOf(day)), end: lowerBound(times, split.startOf(day + 1)) };
}

/** Sets `matches[i]` to the last of `quotes` at or before `times[i] + shift`, or to −1, in one merge. */
export function matchQuotes(
  book: QuoteBook,
  quotes: Rows,
  times: Float64Array,
  shift: number,
  matches: Int32Array,
): void {
  const { start, end } = quotes;
  upperBounds(book.times.subarray(start, end), times, -shift, matches, start - 1);
  matches.fill(-1, 0, lowerBound(matches, start));
}

/** The distance between two prices as a spread measures it: in logarithms if `relative`, else in money. */
export function priceGap(a: number, b: number, relative: boolean): number {
  if (Math.abs(a - b) <= TIE * b) return 0;
  return relative ? Math.log(a / b) : a - b;
}
