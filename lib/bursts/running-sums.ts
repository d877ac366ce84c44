// The kernel is exponential, so every sum is carried from one test to the next. The cost is then O((ticks + tests) · lags)
// instead of O(ticks · tests · lags).
import { upperBound } from '../numeric/search.js';
import { WasmModule, type Workspace } from '../numeric/wasm.js';
import type { Tuning } from './options.js';

interface Kernels {
  fillWeights(times: number, count: number, origin: number, rate: number, out: number): void;
  preAverage(logPrices: number, count: number, k: number, out: number): void;
  multiply(values: number, count: number, factors: number): void;
  addWeighted(sums: number, weights: number, values: number, count: number): void;
  addLagProducts(sums: number, lags: number, x: number, count: number): void;
}

const MODULE = new WasmModule<Kernels>(new URL('./assembly/index.wasm', import.meta.url));

/** Returns are prepared in blocks of at most this many, so that the work stays in the processor's cache. */
const BLOCK = 2048;
const LAGS_AT_ONCE = 16;
/** Weights grow by at most e to this power before their origin moves, far from overflow even when squared. */
const MOST_BANDWIDTHS = 40;

/** The exponential kernel as growing weights exp((t − origin) / bandwidth), so that old terms need no updating. */
class GrowingWeights {
  readonly rate: number;

  constructor(
    bandwidth: number,
    public origin: number,
  ) {
    this.rate = 1 / bandwidth;
  }

  /** The latest time that may be weighted before the origin moves. */
  get validUntil(): number {
    return this.origin + MOST_BANDWIDTHS / this.rate;
  }

  /** The factor that turns a sum of weights into the kernel's sum at `time`. */
  decayTo(time: number): number {
    return Math.exp((this.origin - time) * this.rate);
  }

  /** Moves the origin to a time that could not be weighted. @returns The factor by which earlier weights shrink. */
  reach(time: number): number {
    if (time <= this.validUntil) return 1;
    const decay = this.decayTo(time);
    this.origin = time;
    return decay;
  }
}

/** Σ xᵢ xᵢ₋ₗ by lag, over values that come a block at a time. */
class LagProducts {
  readonly block: Float64Array;
  /** From the longest lag down. */
  private readonly sums: Float64Array;
  /** As many values as there are lags, and then the block. */
  private readonly values: Float64Array;

  constructor(
    private readonly workspace: Workspace<Kernels>,
    lags: number,
  ) {
    this.sums = workspace.allocate(LAGS_AT_ONCE * Math.ceil(lags / LAGS_AT_ONCE));
    this.values = workspace.allocate(this.sums.length + BLOCK);
    this.block = this.values.subarray(this.sums.length);
  }

  at(lag: number): number {
    return this.sums[this.sums.length - 1 - lag];
  }

  add(start: number, count: number): void {
    const { sums, block } = this;
    this.workspace.kernels.addLagProducts(sums.byteOffset, sums.length, block.byteOffset + 8 * start, count);
  }

  /** Leaves a block of `count` values behind, and multiplies all values so far by `decay`. */
  moveOn(count: number, decay = 1): void {
    const { sums, values } = this;
    values.copyWithin(0, count, count + sums.length);
    for (let i = 0; i < sums.length && decay !== 1; i++) {
      values[i] *= decay;
      sums[i] *= decay * decay;
    }
  }
}

/**
 * The sums over the returns 1 … `last`. Return i is weighted by the time of the tick before it. Only one can be in use
 * at a time.
 */
export class RunningSums {
  last = 0;
  /** Of Z = w Y under the variance kernel, with Y the pre-averaged return, and of the raw returns. */
  readonly weighted: LagProducts;
  readonly raw: LagProducts;
  readonly meanKernel: GrowingWeights;
  readonly varianceKernel: GrowingWeights;
  /** Σ w and Σ w Y under the mean kernel. */
  readonly meanSums: Float64Array;
  private readonly kernels: Kernels;
  /** The block has the returns from `first` up to `end`. */
  private first = 1;
  private end = 1;
  private readonly blockTimes: Float64Array;
  private readonly blockPrices: Float64Array;
  private readonly meanWeights: Float64Array;
  private readonly averaged: Float64Array;

  constructor(
    private readonly times: Float64Array,
    private readonly logPrices: Float64Array,
    private readonly tuning: Tuning,
    lags: { weighted: number; raw: number },
  ) {
    const lead = 2 * tuning.preAverage;
    const workspace = MODULE.scratch(6 * BLOCK + lead + 2 * (lags.weighted + lags.raw + 2 * LAGS_AT_ONCE) + 2);
    this.kernels = workspace.kernels;
    this.meanKernel = new GrowingWeights(tuning.meanBandwidth, times[0]);
    this.varianceKernel = new GrowingWeights(tuning.varianceBandwidth, times[0]);
    this.weighted = new LagProducts(workspace, lags.weighted);
    this.raw = new LagProducts(workspace, lags.raw);
    this.meanSums = workspace.allocate(2);
    this.blockPrices = workspace.allocate(lead + BLOCK);
    [this.blockTimes, this.meanWeights, this.averaged] = [0, 1, 2].map(() => workspace.reserve(BLOCK));
  }

  /** Takes in the ticks up to `time`. */
  advanceTo(time: number): void {
    const { times, meanSums, meanWeights, averaged } = this;
    while (this.last + 1 < times.length && times[this.last + 1] <= time) {
      if (this.last + 1 === this.end) this.prepareBlock();
      const start = this.last + 1 - this.first;
      const count = upperBound(times, time, this.last + 1, this.end) - (this.last + 1);
      this.kernels.addWeighted(
        meanSums.byteOffset,
        meanWeights.byteOffset + 8 * start,
        averaged.byteOffset + 8 * start,
        count,
      );
      this.weighted.add(start, count);
      this.raw.add(start, count);
      this.last += count;
    }
  }

  /** The next block ends early if the origin of a kernel's weights has to move. */
  private prepareBlock(): void {
    const { times, last, kernels, meanKernel, varianceKernel, blockTimes, averaged } = this;
    const meanDecay = meanKernel.reach(times[last]);
    this.meanSums[0] *= meanDecay;
    this.meanSums[1] *= meanDecay;
    this.weighted.moveOn(this.end - this.first, varianceKernel.reach(times[last]));
    this.raw.moveOn(this.end - this.first);
    const validUntil = Math.min(meanKernel.validUntil, varianceKernel.validUntil);
    const count = upperBound(times, validUntil, last, Math.min(last + BLOCK, times.length - 1)) - last;
    [this.first, this.end] = [last + 1, last + 1 + count];

    this.fillReturns(count);
    blockTimes.set(times.subarray(last, last + count));
    const weighted = this.weighted.block.byteOffset;
    kernels.fillWeights(blockTimes.byteOffset, count, meanKernel.origin, meanKernel.rate, this.meanWeights.byteOffset);
    kernels.fillWeights(blockTimes.byteOffset, count, varianceKernel.origin, varianceKernel.rate, weighted);
    kernels.multiply(weighted, count, averaged.byteOffset);
  }

  private fillReturns(count: number): void {
    const { first, kernels, blockPrices, averaged } = this;
    const k = this.tuning.preAverage;
    const lead = 2 * k - 1;
    blockPrices.set(this.logPrices.subarray(Math.max(0, first - lead), this.end), Math.max(0, lead - first));
    const prices = blockPrices.byteOffset + 8 * lead;
    kernels.preAverage(prices, count, 1, this.raw.block.byteOffset);
    kernels.preAverage(prices, count, k, averaged.byteOffset);
    // The first returns have too few prices before them.
    averaged.fill(0, 0, Math.max(0, lead - first));
  }
}
