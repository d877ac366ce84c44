// The studentised bootstrap test of a zero mean (Efron and Tibshirani 1993, chapter 16).
import { rule, type Rules } from '../../core/options.js';
import { Random } from '../../numeric/random.js';
import { lowerBound } from '../../numeric/search.js';
import { centredLagSum, mean, median } from '../../numeric/statistics.js';
import { binomialCdf } from './binomial.js';

export interface ResamplingOptions {
  /** The number of resamples. Default: 10,000. */
  nBoot?: number;
  /** Fixes the resamples. Default: 2. */
  seed?: number;
}

/** "twoSided" looks for an error in either direction, and "less" only for a negative statistic. */
export type TestAlternative = 'twoSided' | 'less';

export const RESAMPLING_RULES: Rules<ResamplingOptions> = {
  nBoot: rule.integer({ min: 1, max: 1e8 }),
  seed: rule.seed,
};
export const ALTERNATIVE_RULE = rule.oneOf('twoSided', 'less');
export const DEFAULT_SEED = 2;

/** A spread under this share of the values' size is rounding. */
const ROUNDING = 1e-12;

/** The standard deviation with the divisor n; 0 for values that differ only by rounding. */
export function spreadOf(values: Float64Array): number {
  const spread = Math.sqrt(centredLagSum(values, 0) / values.length);
  return spread > ROUNDING * Math.abs(mean(values)) ? spread : 0;
}

/** Undefined for a constant sample, and so for one of fewer than two values. */
export function testZeroMean(
  sample: Float64Array,
  alternative: TestAlternative,
  { nBoot = 10_000, seed = DEFAULT_SEED }: ResamplingOptions,
): { statistic: number; pValue: number } | undefined {
  const [centre, spread] = [mean(sample), spreadOf(sample)];
  if (spread === 0) return undefined;
  const statistic = (Math.sqrt(sample.length) * centre) / spread;
  const standardised = sample.map((value) => (value - centre) / spread);
  const drawStatistic = resampler(standardised, new Random(seed));
  let beyond = 0;
  for (let b = 0; b < nBoot; b++) {
    const drawn = drawStatistic();
    if (alternative === 'less' ? drawn < statistic : Math.abs(drawn) > Math.abs(statistic)) beyond++;
  }
  return { statistic, pValue: beyond / nBoot };
}

/**
 * Draws the t statistic of one resample after another. In Z2 all days but the breaches have one value; the number of
 * draws that land elsewhere is then binomial, and only those are made.
 */
function resampler(sample: Float64Array, random: Random): () => number {
  const size = sample.length;
  const usual = median(sample);
  const unusual = sample.filter((value) => value !== usual);
  const isSparse = 2 * unusual.length < size;
  const pool = isSparse ? unusual : sample;
  const countCdf = isSparse ? sample.map((_, count) => binomialCdf(count, size, pool.length / size)) : undefined;
  const picks = new Uint32Array(size);

  return () => {
    const draws = countCdf ? lowerBound(countCdf, random.uniform()) : size;
    random.fillIntegers(pool.length, draws === size ? picks : picks.subarray(0, draws));
    let total = (size - draws) * usual;
    let squares = total * usual;
    for (let i = 0; i < draws; i++) {
      const value = pool[picks[i]];
      total += value;
      squares += value * value;
    }
    if (Math.abs(total) < ROUNDING * size) return 0;
    const variation = squares - (total * total) / size;
    return total / Math.sqrt(variation > ROUNDING * squares ? variation : 0);
  };
}
