// From each asset's rows in the file's order to its rows in time order.
import { MICROS_PER_SECOND } from '../../time/dates.js';
import type { ReadReport } from '../../frame/read-report.js';
import { sortRows, takeRows, type Codes, type SeriesParts } from '../../prices/series-parts.js';
import { stepsOf } from '../loops/columns.js';

/** A row whose wall time the clocks show twice. It holds the earlier instant. */
export interface RepeatedRow {
  /** Among its asset's rows. */
  row: number;
  repeatsAfter: number;
  /** In the file. */
  position: number;
}

export interface AssetRows {
  parts: SeriesParts;
  nanos?: Codes;
  repeated: RepeatedRow[];
}

interface Steps {
  back: number;
  forward: number;
}

/** A file is newest first if this many of its steps in time go back for each one that goes forward. */
const BACK_STEPS_PER_FORWARD = 4;
/** Fewer are counted sooner than they are handed to WebAssembly. */
const LEAST_STAGED_ROWS = 256;
const MICROS_PER_HOUR = 3600 * MICROS_PER_SECOND;

/**
 * Puts each asset's rows in time order, in place. A file that runs newest first is turned round as a whole, so that
 * among equal stamps too the last row is the latest.
 * @param isLater Decides for a repeated row that the order of the rows does not settle.
 */
export function putInTimeOrder(
  assets: readonly AssetRows[],
  isLater: (row: RepeatedRow, instant: number) => boolean,
): ReadReport['order'] {
  const steps = assets.map(countSteps);
  const total = (way: keyof Steps): number => steps.reduce((sum, each) => sum + each[way], 0);
  const isNewestFirst = total('back') > BACK_STEPS_PER_FORWARD * total('forward');
  let isSorted = true;
  assets.forEach((asset, i) => {
    if (isNewestFirst) reverse(asset);
    const isInOrder = steps[i][isNewestFirst ? 'forward' : 'back'] === 0;
    for (const run of runsOf(asset)) settleRun(asset, run, isInOrder, isLater);
    if ((!isInOrder || asset.repeated.length > 0) && sort(asset)) isSorted = false;
  });
  return !isSorted ? 'unsorted' : isNewestFirst ? 'newest first' : 'oldest first';
}

/** Steps within a repeated hour say nothing about the order, and are left out. */
function countSteps({ parts: { epochMicros }, nanos, repeated }: AssetRows): Steps {
  const { length } = epochMicros;
  const steps =
    nanos || length < LEAST_STAGED_ROWS ? stepsBetween(epochMicros, nanos, 0, length) : stepsOf(epochMicros);
  repeated.forEach(({ row }, i) => {
    if (repeated[i - 1]?.row !== row - 1) return;
    const { back, forward } = stepsBetween(epochMicros, nanos, row - 1, row + 1);
    steps.back -= back;
    steps.forward -= forward;
  });
  return steps;
}

function stepsBetween(epochMicros: Float64Array, nanos: Codes | undefined, start: number, end: number): Steps {
  let back = 0;
  let forward = 0;
  for (let row = start + 1; row < end; row++) {
    let step = epochMicros[row] - epochMicros[row - 1];
    if (step === 0 && nanos) step = nanos[row] - nanos[row - 1];
    if (step > 0) forward++;
    else if (step < 0) back++;
  }
  return { back, forward };
}

function columnsOf({ epochMicros, columns, text }: SeriesParts): (Float64Array | Codes)[] {
  return [epochMicros, ...columns.values(), ...Array.from(text?.values() ?? [], ({ codes }) => codes)];
}

function reverse({ parts, nanos, repeated }: AssetRows): void {
  for (const column of [nanos, ...columnsOf(parts)]) column?.reverse();
  for (const each of repeated.reverse()) each.row = parts.epochMicros.length - 1 - each.row;
}

function sort({ parts, nanos }: AssetRows): boolean {
  const rows = new Uint32Array(parts.epochMicros.length).map((_, i) => i);
  if (!sortRows(rows, { epochMicros: parts.epochMicros, nanos })) return false;
  const sorted = columnsOf(takeRows(parts, rows));
  columnsOf(parts).forEach((column, i) => column.set(sorted[i]));
  return true;
}

/** The repeated rows of each change of the clocks. */
function runsOf({ parts: { epochMicros }, repeated }: AssetRows): RepeatedRow[][] {
  const runs: RepeatedRow[][] = [];
  for (const each of repeated) {
    const run = runs.at(-1);
    if (run && Math.abs(epochMicros[each.row] - epochMicros[run[0].row]) < each.repeatsAfter) run.push(each);
    else runs.push([each]);
  }
  return runs;
}

/** In rows that are otherwise in order, the one step back is where the hour starts again. */
function settleRun(
  { parts: { epochMicros } }: AssetRows,
  run: RepeatedRow[],
  isInOrder: boolean,
  isLater: (row: RepeatedRow, instant: number) => boolean,
): void {
  const times = run.map(({ row }) => epochMicros[row]);
  const isHourlyPair = times.length === 2 && times[0] === times[1] && times[0] % MICROS_PER_HOUR === 0;
  const stepsBack = isHourlyPair ? [1] : [...times.keys()].filter((i) => times[i] < times[i - 1]);
  const isSettled = isInOrder && stepsBack.length === 1;
  run.forEach((each, i) => {
    if (isSettled ? i >= stepsBack[0] : isLater(each, times[i])) epochMicros[each.row] += each.repeatsAfter;
  });
}
