// The form in which every estimator sees the ticks: log prices on strictly increasing clocks that count seconds.
import { TickbookError } from '../../core/errors.js';
import { option } from '../../core/message.js';
import { warn } from '../../core/warnings.js';
import { countOf, listNames } from '../../core/wording.js';
import { lowerBound, upperBound } from '../../numeric/search.js';
import { distinctLogPrices } from '../../prices/log-prices.js';
import type { Observations } from '../../sampling/refresh-time.js';
import { secondsSince } from '../../time/dates.js';
import type { ChosenAssets } from './chosen-assets.js';

/** With fewer ticks an asset has no volatility. */
export const LEAST_TICKS = 10;

/** One asset's log prices, at strictly increasing seconds since the start of the sample. */
export interface Path extends Observations {
  asset: string;
}

export interface Sample {
  /** The function that the user called, for messages. */
  where: string;
  /** The prices of the whole call, with the days and assets that are not in this sample. */
  source: ChosenAssets;
  labels: string[];
  paths: Path[];
  /** The earliest tick, in microseconds since the epoch. */
  start: number;
  /** Seconds from the earliest tick to the latest. */
  duration: number;
}

/** Unless the assets are named, takes each that has enough ticks and a price that moves. `day` keeps one trading day. */
export function sampleOf(
  where: string,
  source: ChosenAssets,
  { day, overlap }: { day?: number; overlap?: boolean } = {},
): Sample {
  const all = source.assets.map(({ parts, days, rows }) => ({
    asset: parts.asset!,
    ...distinctLogPrices(parts, day === undefined ? rows : (days.get(day) ?? [])),
  }));
  const kept = source.areNamed ? all : usable(where, all);
  const paths = overlap ? commonSpan(where, kept) : kept;
  const start = paths.reduce((first, { times }) => Math.min(first, times[0] ?? Infinity), Infinity);
  for (const { times } of paths) secondsSince(start, times, times);
  const labels = paths.map(({ asset }) => asset);
  const duration = paths.reduce((last, { times }) => Math.max(last, times.at(-1) ?? 0), 0);
  return { where, source, labels, paths, start, duration };
}

/** The ticks from the latest first tick to the earliest last, both included. */
function commonSpan(where: string, paths: Path[]): Path[] {
  const traded = paths.filter(({ times }) => times.length > 0);
  if (traded.length === 0) return paths;
  const late = traded.reduce((latest, path) => (path.times[0] > latest.times[0] ? path : latest));
  const early = traded.reduce((earliest, path) => (path.times.at(-1)! < earliest.times.at(-1)! ? path : earliest));
  const [from, to] = [late.times[0], early.times.at(-1)!];
  if (from > to) {
    const seen = `${early.asset} ends before ${late.asset} begins, so ${option('overlap')} leaves no ticks`;
    warn('TOO_LITTLE_DATA', `${where}: ${seen}. Leave out one of them.`);
  }
  return paths.map(({ asset, times, values }) => {
    const [start, end] = [lowerBound(times, from), upperBound(times, to)];
    return { asset, times: times.subarray(start, end), values: values.subarray(start, end) };
  });
}

function usable(where: string, paths: Path[]): Path[] {
  const isUsable = ({ values }: Path): boolean =>
    values.length >= LEAST_TICKS && values.some((value) => value !== values[0]);
  const left = paths.filter((path) => !isUsable(path)).map(({ asset }) => asset);
  if (paths.length === 0) warn('TOO_LITTLE_DATA', `${where}: the frame has no ticks. Check its filters.`);
  if (left.length > 0) {
    const need = `An asset needs ${LEAST_TICKS} ticks at different times and a price that moves`;
    warn('ASSETS_LEFT_OUT', `${where}: left out ${listNames(left)}. ${need}, unless ${option('assets')} names it.`);
  }
  return paths.filter(isUsable);
}

/** Seconds from an asset's first tick to its last. */
export function spanOf({ times }: Observations): number {
  return times.length === 0 ? NaN : times.at(-1)! - times[0];
}

/** Absorbs the rounding of clocks: half of their resolution. */
const SLACK_SECONDS = 5e-7;
const MAX_GRID_VALUES = 5e7;

/** Multiples of `spacing` over the sample, without a last partial interval. `columns` are to be sampled on it. */
export function regularGrid({ where, duration }: Sample, spacing: number, columns = 1): Float64Array {
  const points = Math.floor((duration + SLACK_SECONDS) / spacing) + 1;
  if (points * columns > MAX_GRID_VALUES) {
    const found = `a spacing of ${spacing} s needs ${countOf(points * columns)} sampled prices`;
    const message = `${where}: ${found}, but the limit is ${countOf(MAX_GRID_VALUES)}. Give a wider spacing.`;
    throw new TickbookError('LIMIT_EXCEEDED', message);
  }
  const grid = new Float64Array(points);
  for (let i = 0; i < points; i++) grid[i] = i * spacing;
  return grid;
}

/** The last value at or before each of the increasing times of `grid`; before the first tick, the first value. */
export function valuesAt({ times, values }: Observations, grid: Float64Array): Float64Array {
  const sampled = new Float64Array(grid.length);
  if (times.length === 0) return sampled.fill(NaN);
  for (let i = 0, row = 0; i < grid.length; i++) {
    const time = grid[i] + SLACK_SECONDS;
    while (row + 1 < times.length && times[row + 1] <= time) row++;
    sampled[i] = values[row];
  }
  return sampled;
}
