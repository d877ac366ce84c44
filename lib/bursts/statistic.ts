// The drift burst statistic of Christensen, Oomen and Renò (2022).
import { parzen } from '../numeric/parzen.js';
import type { Tuning } from './options.js';
import { RunningSums } from './running-sums.js';

/** A test is skipped this soon after the first tick, or this long after the latest. */
const START_SECONDS = 5;
const STALE_SECONDS = 900;

const MOST_AUTOMATIC_LAG = 20;

/** One value a test; all are 0 where it was skipped. */
export interface Statistic {
  tStat: Float64Array;
  mu: Float64Array;
  sigma: Float64Array;
  lags: Int32Array;
  performed: Uint8Array;
}

export function computeStatistic(
  times: Float64Array,
  logPrices: Float64Array,
  testTimes: Float64Array,
  tuning: Tuning,
): Statistic {
  const count = testTimes.length;
  const [tStat, mu, sigma] = [0, 0, 0].map(() => new Float64Array(count));
  const [lags, performed] = [new Int32Array(count), new Uint8Array(count)];
  const { acLag, preAverage, meanBandwidth, varianceBandwidth } = tuning;
  const sums = new RunningSums(times, logPrices, tuning, {
    weighted: acLag > 0 ? acLag : MOST_AUTOMATIC_LAG + 2 * (preAverage - 1),
    raw: acLag > 0 ? 0 : pilotOrder(times.length) + 2,
  });
  const lagWeights: Float64Array[] = [];
  for (let j = 0; j < count; j++) {
    const time = testTimes[j];
    if (time <= times[0] + START_SECONDS) continue;
    sums.advanceTo(time);
    if (time - times[sums.last] > STALE_SECONDS) continue;
    performed[j] = 1;
    const decay = sums.meanKernel.decayTo(time);
    mu[j] = (sums.meanSums[1] * decay) / meanBandwidth;
    // Pre-averaging itself brings 2(k − 1) lags.
    const lag = (lags[j] = acLag > 0 ? acLag : automaticLag(sums, sums.meanSums[0] * decay) + 2 * (preAverage - 1));
    // With too few returns or no movement the test is thin: it counts, with a statistic of 0.
    if (sums.last <= lag) continue;
    const variance = longRunSum(sums, time, (lagWeights[lag] ??= parzenWeights(lag))) / varianceBandwidth;
    if (variance > 0) {
      sigma[j] = variance;
      tStat[j] = (mu[j] * Math.sqrt(meanBandwidth)) / Math.sqrt(variance);
    }
  }
  return { tStat, mu, sigma, lags, performed };
}

/** The order of the pilot autocovariances behind the automatic lag, for a total kernel weight. */
const pilotOrder = (weight: number): number => Math.round(4 * (weight / 100) ** 0.16);

/** They are 0 from the lag length on. */
const parzenWeights = (length: number): Float64Array =>
  Float64Array.from({ length }, (_, lag) => (lag === 0 ? 1 : 2 * parzen(lag / length)));

function longRunSum({ weighted, varianceKernel }: RunningSums, time: number, weights: Float64Array): number {
  let total = weighted.at(0);
  for (let lag = 1; lag < weights.length; lag++) total += weights[lag] * weighted.at(lag);
  const decay = varianceKernel.decayTo(time);
  return total * decay * decay;
}

/** After Newey and West (1994), for a total kernel weight. */
function automaticLag({ raw, last }: RunningSums, weight: number): number {
  const order = pilotOrder(weight);
  if (last <= order + 1) return MOST_AUTOMATIC_LAG;
  let s0 = 0;
  let s2 = 0;
  for (let l = 1; l <= order + 1; l++) {
    const term = (l * l * raw.at(l)) / (last - l);
    s0 += term;
    s2 += (term * (l * l - 1)) / 6;
  }
  if (s2 === 0) return 0;
  if (s0 === 0) return MOST_AUTOMATIC_LAG;
  return Math.min(MOST_AUTOMATIC_LAG, Math.round(2.6614 * ((s2 / s0) ** 2 * weight) ** 0.2));
}
