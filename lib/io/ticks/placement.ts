// How the kept rows of a batch get to their places in the store.
import type { Codes } from '../../prices/series-parts.js';
import { endOf, Stage } from '../loops/stage.js';
import { moveCodes, moveNumbers } from './batch-loops.js';
import type { Pages } from './pages.js';

/** It has to be used before any other loop of the readers or writers runs. */
export interface Placement {
  readonly count: number;
  /** Takes an amount off each. */
  moveNumbers(source: Float64Array, less: number, target: Float64Array): void;
  moveCodes(source: Codes, target: Codes): void;
}

/** One by one: `rows[i]` goes to `places[i]`. */
export class RowByRow implements Placement {
  constructor(
    private readonly rows: Uint32Array,
    private readonly places: Uint32Array,
    readonly count: number,
  ) {}

  moveNumbers(source: Float64Array, less: number, target: Float64Array): void {
    moveNumbers(source, less, this.rows, target, this.places, this.count);
  }

  moveCodes(source: Codes, target: Codes): void {
    moveCodes(source, this.rows, target, this.places, this.count);
  }
}

/** A call that copies a run is taken to cost as much as moving this many rows one by one. */
const LEAST_RUN_ROWS = 24;

/** The least and the greatest of some assets' numbers. */
export function rangeOf(assets: Int32Array): [least: number, greatest: number] {
  const stage = new Stage(assets.byteLength);
  const [cells, range] = [stage.copyOf(assets), stage.reserve(Int32Array, 2)];
  stage.kernels.assetRange(cells.byteOffset, endOf(cells), range.byteOffset);
  return [range[0], range[1]];
}

/** All rows, sorted by asset in the processor's cache, and then copied in one run for each asset and page. */
export class RunByRun implements Placement {
  readonly count: number;
  private readonly stage: Stage;
  private readonly ranks: Uint8Array;
  private readonly source: Float64Array;
  private readonly sorted: Float64Array;
  /** Three numbers for each: where it starts and ends among the sorted rows, and its place. */
  private readonly runs: number[] = [];

  /** Whether the runs would be long enough, for so many rows of so many assets. */
  static pays(rows: number, assets: number, pages: Pages): boolean {
    return Math.min(rows / assets, pages.pageRows) >= LEAST_RUN_ROWS;
  }

  /** @param assets Each row's, which is from `least` to `greatest`. */
  constructor(assets: Int32Array, least: number, greatest: number, pages: Pages) {
    const count = (this.count = assets.length);
    const stage = (this.stage = new Stage(24 * count));
    const ranks = (this.ranks = stage.copyOf(assets));
    this.source = stage.reserve(Float64Array, count);
    this.sorted = stage.reserve(Float64Array, count);
    const ends = stage.reserve(Uint32Array, greatest - least + 1);
    stage.kernels.rankByAsset(ranks.byteOffset, endOf(ranks), least, ends.length, ends.byteOffset);
    for (let asset = least, start = 0; asset <= greatest; asset++) {
      for (const end = ends[asset - least]; start < end;) {
        const rows = Math.min(end - start, pages.placesInARow(asset));
        this.runs.push(start, (start += rows), pages.placeFor(asset, rows));
      }
    }
  }

  moveNumbers(source: Float64Array, less: number, target: Float64Array): void {
    const { ranks, sorted } = this;
    this.source.set(source.subarray(0, this.count));
    this.stage.kernels.scatterNumbers(ranks.byteOffset, endOf(ranks), this.source.byteOffset, less, sorted.byteOffset);
    this.copyRuns(sorted, target);
  }

  moveCodes(source: Codes, target: Codes): void {
    const { ranks, count } = this;
    const [words, sorted] = [this.source, this.sorted].map(
      (each) => new Uint32Array(each.buffer, each.byteOffset, count),
    );
    words.set(source.subarray(0, count));
    this.stage.kernels.scatterWords(ranks.byteOffset, endOf(ranks), words.byteOffset, sorted.byteOffset);
    this.copyRuns(sorted, target);
  }

  private copyRuns(sorted: Float64Array | Uint32Array, target: Float64Array | Codes): void {
    const { runs } = this;
    for (let i = 0; i < runs.length; i += 3) target.set(sorted.subarray(runs[i], runs[i + 1]), runs[i + 2]);
  }
}
