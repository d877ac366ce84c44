import type { Reducer } from '../../numeric/reducers.js';
import type { Scratch } from '../../numeric/scratch.js';
import { sliceRows, type SeriesParts } from '../../prices/series-parts.js';
import { numberRows } from '../../prices/trading-days.js';
import { copyRows } from './collector.js';

/** One number from the rows `rows[start]` up to `rows[end]` of a column. */
export type RunReducer = (column: Float64Array, rows: Uint32Array, start: number, end: number) => number;

/** One day's rows that have passed the rules so far, and how many each rule removed. */
export class Sieve {
  readonly removed: Record<string, number> = {};

  /**
   * @param rows Positions in `parts`, in order; the sieve overwrites them.
   * @param output Where the day's result will lie. Merged rows are written there, since fresh memory is slow to touch.
   */
  constructor(
    public parts: SeriesParts,
    public rows: Uint32Array,
    private readonly output: SeriesParts,
    private readonly scratch: Scratch,
  ) {}

  column(name: string): Float64Array | undefined {
    return this.parts.columns.get(name);
  }

  /** Goes on with the rows that a filter has left. */
  keep(ruleName: string, passed: Uint32Array): void {
    this.removed[ruleName] = this.rows.length - passed.length;
    this.rows = passed;
  }

  /** Makes one row of each run of equal timestamps: its last row, with the named columns reduced over the run. */
  merge(reducers: ReadonlyMap<string, RunReducer>): void {
    const { rows, parts } = this;
    const { lasts, repeats } = findRuns(parts.epochMicros, rows, this.scratch.words(rows.length));
    this.removed.merged = repeats.length;
    if (repeats.length === 0) return;
    const merged = sliceRows(this.output, 0, lasts.length);
    copyRows(parts, lasts, merged);
    for (const [name, reduce] of reducers) {
      reduceRuns(parts.columns.get(name)!, rows, repeats, reduce, merged.columns.get(name)!);
    }
    this.parts = merged;
    this.rows = numberRows(0, lasts);
  }
}

export function gather(column: Float64Array, rows: Uint32Array): Float64Array {
  const values = new Float64Array(rows.length);
  for (let i = 0; i < rows.length; i++) values[i] = column[rows[i]];
  return values;
}

/** Applies a reducer of adjacent rows. A run that has dropped rows inside it is first copied without them. */
export function overRuns(reduce: Reducer): RunReducer {
  let run = new Float64Array(0);
  return (column, rows, start, end) => {
    const count = end - start;
    if (rows[end - 1] - rows[start] < count) return reduce(column, rows[start], rows[start] + count);
    if (run.length < count) run = new Float64Array(2 * count);
    for (let i = 0; i < count; i++) run[i] = column[rows[start + i]];
    return reduce(run, 0, count);
  };
}

function reduceRuns(
  column: Float64Array,
  rows: Uint32Array,
  repeats: Uint32Array,
  reduce: RunReducer,
  target: Float64Array,
): void {
  // From the back, where the first repeat lies.
  for (let k = repeats.length - 1; k >= 0;) {
    const start = repeats[k];
    const place = start - (repeats.length - 1 - k);
    let end = start + 1;
    for (; k >= 0 && repeats[k] === end - 1; k--) end++;
    target[place] = reduce(column, rows, start, end);
  }
}

/**
 * `lasts` has the last row of each timestamp. `repeats` has the positions in `rows` of all others, in descending order:
 * the two fill `both` from its ends. Timestamps repeat at random, so a branch here would often be mispredicted.
 */
function findRuns(
  times: Float64Array,
  rows: Uint32Array,
  both: Uint32Array,
): { lasts: Uint32Array; repeats: Uint32Array } {
  let count = 0;
  for (let i = 0; i + 1 < rows.length; i++) {
    both[count] = rows[i];
    both[rows.length - 1 - (i - count)] = i;
    count += +(times[rows[i + 1]] > times[rows[i]]);
  }
  if (rows.length > 0) both[count++] = rows[rows.length - 1];
  return { lasts: both.subarray(0, count), repeats: both.subarray(count) };
}
