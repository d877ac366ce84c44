// The Hayashi-Yoshida sums of all pairs in one sweep through time.
//
// Two windows intersect unless one ends by the time the other starts. So the sum over intersecting windows is the
// product of the assets' totals, less the sums over those two orders. Each of the latter grows, whenever a window
// starts, by its value times the total of the other asset's windows that have ended: one vector step for all assets.
import { matrixOf, type Matrix } from '../../numeric/dense/matrix.js';
import { lowerBound, lowerBoundFrom } from '../../numeric/search.js';
import { sum } from '../../numeric/statistics.js';
import { runJobs } from '../../numeric/threads/jobs.js';
import type { Observations } from '../../sampling/refresh-time.js';
import { innerLoops } from './inner-loops.js';

/** Average i covers the times after tick i, up to tick i + window or the last. */
export interface Windows {
  times: Float64Array;
  averages: Float64Array;
}

/** An asset's ticks in a stretch of time. Its averages start `lead` rows earlier, for the windows that end in it. */
interface Part extends Windows {
  lead: number;
  hasLastTick: boolean;
}

/** It holds its own ticks, so that other threads need no copy of all of them at once. */
interface Stretch {
  assets: Part[];
  /** The total of each asset's windows that ended before it. */
  ended: number[];
}

/** The kernel gets each asset's ticks in lists of this length. A power of two would crowd them into one cache set. */
const LIST = 1000;

const SECONDS_PER_TICK = 2e-8;
const SECONDS_PER_PAIRED_TICK = 4e-10;
const SECONDS_PER_STRETCH = 0.003;
/** Each stretch returns a matrix. It is long enough to be worth that, and all of them are held at once. */
const LEAST_SECONDS_PER_ENTRY = 6e-7;
const MOST_HELD_NUMBERS = 2 ** 24;
const MOST_STRETCHES = 64;

/** Entry (a, b) is the sum over the windows of a that start in the stretch, and those of b that have ended by then. */
export function sweepStretch(window: number, stretch: Stretch): Float64Array {
  const { assets } = stretch;
  const size = assets.length;
  const workspace = innerLoops.scratch(size * (size + 9 + 3 * LIST));
  const [disjoint, ended, work] = [size * size, size, 8 * size].map((length) => workspace.allocate(length));
  const lists = workspace.reserve(3 * LIST * size);
  ended.set(stretch.ended);
  const rows = assets.map(() => 0);
  while (rows.some((row, a) => row < assets[a].times.length)) {
    // Up to the first tick that does not fit in its asset's list.
    const until = assets.reduce((first, { times }, a) => Math.min(first, times[rows[a] + LIST - 1] ?? first), Infinity);
    assets.forEach((asset, a) => {
      const end = lowerBoundFrom(asset.times, until, rows[a]);
      if (end > rows[a]) fillLists(lists.subarray(3 * LIST * a), asset, window, rows[a], end);
      lists[3 * LIST * a + end - rows[a]] = Infinity;
      rows[a] = end;
    });
    workspace.kernels.sweepTicks(
      size,
      lists.byteOffset,
      8 * LIST,
      ended.byteOffset,
      disjoint.byteOffset,
      work.byteOffset,
    );
  }
  return disjoint.slice();
}

/** For the rows from `start` up to `end`: their times, the windows that end there, and those that start; else 0. */
function fillLists(
  lists: Float64Array,
  { times, averages, lead, hasLastTick }: Part,
  window: number,
  start: number,
  end: number,
): void {
  const count = end - start;
  lists.set(times.subarray(start, end));
  const ending = averages.subarray(Math.max(0, lead + start - window), Math.max(0, lead + end - window));
  lists.fill(0, LIST, LIST + count - ending.length).set(ending, LIST + count - ending.length);
  if (hasLastTick && end === times.length) lists[LIST + count - 1] += averages[lead + end - window];
  const starting = averages.subarray(lead + start, lead + end);
  lists.fill(0, 2 * LIST + starting.length, 2 * LIST + count).set(starting, 2 * LIST);
}

/** Stretches with equal shares of the busiest asset's ticks. They depend on the data alone, never on the threads. */
function cutStretches(assets: readonly Windows[], window: number, count: number): Stretch[] {
  const busiest = assets.reduce((most, { times }) => (times.length > most.length ? times : most), assets[0].times);
  let starts = assets.map(() => 0);
  let ended = assets.map(() => 0);
  return Array.from({ length: count }, (_, i) => {
    const until = busiest[Math.floor(((i + 1) * busiest.length) / count)] ?? Infinity;
    const ends = assets.map(({ times }) => lowerBound(times, until));
    const parts = assets.map(({ times, averages }, a): Part => {
      const [start, end, lead] = [starts[a], ends[a], Math.min(starts[a], window)];
      const hasLastTick = end === times.length;
      return { times: times.subarray(start, end), averages: averages.subarray(start - lead, end), lead, hasLastTick };
    });
    const stretch = { assets: parts, ended };
    ended = assets.map(({ times, averages }, a) => {
      const endedBefore = (row: number): number => (row === times.length ? averages.length : Math.max(0, row - window));
      return ended[a] + sum(averages.subarray(endedBefore(starts[a]), endedBefore(ends[a])));
    });
    starts = ends;
    return stretch;
  });
}

/** The seconds that two assets both cover, without `margin` ticks at each end; NaN if there are none. */
export function commonSeconds(first: Observations, second: Observations, margin = 0): number {
  const from = Math.max(first.times[margin], second.times[margin]);
  const to = Math.min(first.times.at(-1 - margin)!, second.times.at(-1 - margin)!);
  return to > from ? to - from : NaN;
}

/** Entry (a, b) is the sum of the products of a's and b's averages whose windows intersect. */
export function sumOverlappingProducts(assets: readonly Windows[], window: number, label: string): Matrix {
  const size = assets.length;
  if (size === 0) return matrixOf(0, 0, () => 0);
  const ticks = sum(assets.map(({ times }) => times.length));
  const estimatedSeconds = ticks * (SECONDS_PER_TICK + size * SECONDS_PER_PAIRED_TICK);
  const secondsEach = Math.max(SECONDS_PER_STRETCH, LEAST_SECONDS_PER_ENTRY * size ** 2);
  const count = Math.ceil(Math.min(estimatedSeconds / secondsEach, MOST_STRETCHES, MOST_HELD_NUMBERS / size ** 2));
  const parts = runJobs({ module: import.meta.url, run: sweepStretch }, window, cutStretches(assets, window, count), {
    label,
    estimatedSeconds,
  });
  const totals = assets.map(({ averages }) => sum(averages));
  return matrixOf(size, size, (a, b) =>
    parts.reduce((rest, part) => rest - (part[a * size + b] + part[b * size + a]), totals[a] * totals[b]),
  );
}
