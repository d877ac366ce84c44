// Does one model forecast better than another? Differences are the first's loss minus the second's.
import { TickbookError } from '../../core/errors.js';
import { option } from '../../core/message.js';
import { checkSameLength, toFiniteNumbers } from '../../core/numbers.js';
import { checkOptions, checkValue, rule, type Rules } from '../../core/options.js';
import { warn } from '../../core/warnings.js';
import { normalCdf, studentCdf } from '../../numeric/distributions.js';
import { minimiseOnInterval } from '../../numeric/minimise-interval.js';
import { centredLagSum, mean, variance } from '../../numeric/statistics.js';
import { RESAMPLING_RULES, spreadOf, testZeroMean, type ResamplingOptions } from './bootstrap.js';
import { lossesByDay, type RiskLoss, type RiskPaths } from './daily-losses.js';
import { findInvalidShortfall } from './es-tests.js';
import { checkRivals, type CheckedForecasts, type Forecasts } from './forecasts.js';
import { LOSS_RULES, type LossOptions } from './losses.js';
import { overlapOf } from './period.js';
import { TestResult, undefinedTest, type TestOutcome } from './test-result.js';

export interface DieboldMarianoOptions extends LossOptions {
  /** The forecast horizon in days: loss differences may be correlated over h − 1 days. Default: the horizon of overlapping forecasts, and else 1. */
  h?: number;
  /**
   * In place of `h`: the lag of a Newey-West variance, which allows for any correlation over time. The statistic then
   * has no small-sample factor, and its p-value is the normal one.
   */
  lag?: number;
}

export interface LossDifferenceOptions extends LossOptions, ResamplingOptions {}

export interface CorrectedTOptions {
  /** The number of days that each fold is fitted on. */
  trainLength: number;
  /** The number of days that each fold is judged on. */
  testLength: number;
}

export interface DifferenceOutcome extends TestOutcome {
  /** The first model's mean loss minus the other's; negative favours the first. */
  meanDifference: number;
}

export interface PairOutcome extends DifferenceOutcome {
  loss: RiskLoss;
}

export interface EncompassingOutcome extends PairOutcome {
  /** The two models' weights in the best blend of the first half. */
  weights: [number, number];
}

const LENGTH_RULE = rule.integer({ min: 1, max: 1e9 });
const DIEBOLD_MARIANO_RULES: Rules<DieboldMarianoOptions> = {
  ...LOSS_RULES,
  h: LENGTH_RULE,
  lag: rule.integer({ min: 0, max: 1e9 }),
};
const LOSS_DIFFERENCE_RULES: Rules<LossDifferenceOptions> = { ...LOSS_RULES, ...RESAMPLING_RULES };
const WEIGHT_TOLERANCE = 1e-6;

export interface Pair {
  first: CheckedForecasts;
  second: CheckedForecasts;
  loss: RiskLoss;
}

function checkPair(where: string, f1: Forecasts, f2: Forecasts, options: LossOptions): Pair {
  const need = options.loss === undefined ? 'any' : options.loss === 'pinball' ? 'var' : 'es';
  const [first, second] = checkRivals(where, { f1, f2 }, options, need);
  return { first, second, loss: options.loss ?? (first.e && second.e ? 'fz0' : 'pinball') };
}

/** For the tests that take the days as independent. */
function checkIndependentPair(where: string, f1: Forecasts, f2: Forecasts, options: LossOptions): Pair {
  const pair = checkPair(where, f1, f2, options);
  if (overlapOf(pair.first) > 1) {
    const seen = 'the periods overlap, but the test takes them as independent, so its p-value is too extreme';
    warn('OVERLAPPING_PERIODS', `${where}: ${seen}. Use dieboldMarianoTest, or forecast without overlap.`);
  }
  return pair;
}

function whyInfinite({ first, second, loss }: Pair): string | undefined {
  const invalid = loss === 'fz0' ? (findInvalidShortfall(first) ?? findInvalidShortfall(second)) : undefined;
  return invalid && `the FZ0 loss is infinite, since ${invalid}`;
}

function lossDifferences({ first, second, loss }: Pair): Float64Array {
  const others = lossesByDay(loss, second, first.theta);
  return lossesByDay(loss, first, first.theta).map((value, t) => value - others[t]);
}

const NO_SPREAD = 'the difference in loss is the same on every day';

function dieboldMariano(pair: Pair, h = overlapOf(pair.first)): PairOutcome & { h: number } {
  const differences = lossDifferences(pair);
  const n = differences.length;
  const common = { test: 'Diebold-Mariano', meanDifference: mean(differences), loss: pair.loss, h };
  const tooShort = n <= h ? `with h = ${h} it needs at least ${h + 1} days` : undefined;
  const reason = whyInfinite(pair) ?? tooShort ?? (spreadOf(differences) === 0 ? NO_SPREAD : undefined);
  if (reason) return { ...common, ...undefinedTest(reason) };

  let longRun = centredLagSum(differences, 0);
  for (let lag = 1; lag < h; lag++) longRun += 2 * centredLagSum(differences, lag);
  if (longRun <= 0) return { ...common, ...undefinedTest('the long-run variance is not positive; try a smaller h') };
  const correction = (n + 1 - 2 * h + (h * (h - 1)) / n) / n;
  const statistic = common.meanDifference * n * Math.sqrt(correction / longRun);
  return { ...common, statistic, pValue: 2 * studentCdf(-Math.abs(statistic), n - 1) };
}

/** The long-run variance has Bartlett's kernel (Newey and West 1987), and so cannot be negative. */
function neweyWestComparison(where: string, pair: Pair, lag: number): PairOutcome & { h: number; lag: number } {
  const differences = lossDifferences(pair);
  const n = differences.length;
  if (lag >= n) {
    const message = `${where}: ${option('lag')} is ${lag}, but must be below the number of days, ${n}.`;
    throw new TickbookError('BAD_OPTION', message);
  }
  const common = {
    test: 'Diebold-Mariano',
    meanDifference: mean(differences),
    loss: pair.loss,
    h: overlapOf(pair.first),
    lag,
  };
  const reason = whyInfinite(pair) ?? (spreadOf(differences) === 0 ? NO_SPREAD : undefined);
  if (reason) return { ...common, ...undefinedTest(reason) };
  let longRun = centredLagSum(differences, 0);
  for (let k = 1; k <= lag; k++) longRun += 2 * (1 - k / (lag + 1)) * centredLagSum(differences, k);
  const statistic = (common.meanDifference * n) / Math.sqrt(longRun);
  return { ...common, statistic, pValue: 2 * normalCdf(-Math.abs(statistic)) };
}

function lossDifference(pair: Pair, options: ResamplingOptions, whyConstant = NO_SPREAD): Omit<PairOutcome, 'test'> {
  const differences = lossDifferences(pair);
  const infinite = whyInfinite(pair);
  const tested = infinite ? undefined : testZeroMean(differences, 'less', options);
  return { ...(tested ?? undefinedTest(infinite ?? whyConstant)), meanDifference: mean(differences), loss: pair.loss };
}

function cut({ y, q, e, theta }: CheckedForecasts, start: number, end?: number): CheckedForecasts {
  return { y: y.subarray(start, end), q: q.subarray(start, end), e: e?.subarray(start, end), theta };
}

function mix(
  a: Float64Array,
  b: Float64Array,
  w1: number,
  w2: number,
  mixed: Float64Array = new Float64Array(a.length),
): Float64Array {
  for (let t = 0; t < a.length; t++) mixed[t] = w1 * a[t] + w2 * b[t];
  return mixed;
}

/** @param used An earlier blend of the same two, whose arrays it takes over. */
function blend(first: RiskPaths, second: RiskPaths, [w1, w2]: readonly number[], used?: RiskPaths): RiskPaths {
  const e = first.e && second.e && mix(first.e, second.e, w1, w2, used?.e);
  return { y: first.y, q: mix(first.q, second.q, w1, w2, used?.q), e };
}

/** One search inside another, since the loss has kinks and its minimum often lies on an edge of the square. */
function bestWeights({ first, second, loss }: Pair): [number, number] {
  const used = blend(first, second, [0, 0]);
  const meanLoss = (weights: number[]): number =>
    mean(lossesByDay(loss, blend(first, second, weights, used), first.theta));
  const bestFirst = (w2: number): { x: number; value: number } =>
    minimiseOnInterval((w1) => meanLoss([w1, w2]), 0, 1, WEIGHT_TOLERANCE);
  const w2 = minimiseOnInterval((each) => bestFirst(each).value, 0, 1, WEIGHT_TOLERANCE).x;
  return [bestFirst(w2).x, w2];
}

function encompassing(pair: Pair, options: ResamplingOptions): EncompassingOutcome {
  const { first, second, loss } = pair;
  const test = 'Encompassing';
  const half = Math.floor(first.y.length / 2);
  const reason = whyInfinite(pair) ?? (first.y.length < 3 ? 'it needs at least 3 days' : undefined);
  if (reason) return { test, ...undefinedTest(reason), meanDifference: NaN, loss, weights: [NaN, NaN] };
  const weights = bestWeights({ first: cut(first, 0, half), second: cut(second, 0, half), loss });
  const later = cut(first, half);
  const blended = { ...later, ...blend(later, cut(second, half), weights) };
  const whyConstant = weights[0] === 1 && weights[1] === 0 ? 'the best blend is the first model alone' : NO_SPREAD;
  return { test, ...lossDifference({ first: later, second: blended, loss }, options, whyConstant), weights };
}

/**
 * Tests, on both sides, whether two models have the same expected loss; a negative statistic favours the first.
 * Reference: Diebold and Mariano (1995), with the correction of Harvey, Leybourne and Newbold (1997).
 * @example dieboldMarianoTest({ y, q, e }, { y, q: q2, e: e2 }, { theta: 0.025, loss: 'fz0' })
 */
export function dieboldMarianoTest(
  f1: Forecasts,
  f2: Forecasts,
  options: DieboldMarianoOptions = {},
): TestResult & PairOutcome & { h: number; lag?: number } {
  const where = 'dieboldMarianoTest';
  checkOptions(where, options, DIEBOLD_MARIANO_RULES);
  const { h, lag } = options;
  if (h !== undefined && lag !== undefined) {
    throw new TickbookError('BAD_OPTION', `${where}: give either ${option('h')} or ${option('lag')}, not both.`);
  }
  return TestResult.of(() => {
    const pair = checkPair(where, f1, f2, options);
    return lag === undefined ? dieboldMariano(pair, h) : neweyWestComparison(where, pair, lag);
  });
}

/**
 * A bootstrap test of the mean difference in loss; a small pValue says that the first model is the better. It takes
 * the days as independent. Reference: Gatta, Lillo and Mazzarisi (2024), arXiv:2407.06619.
 * @example lossDifferenceTest({ y, q, e }, { y, q: q2, e: e2 }, { theta: 0.025 })
 */
export function lossDifferenceTest(
  f1: Forecasts,
  f2: Forecasts,
  options: LossDifferenceOptions = {},
): TestResult & PairOutcome {
  const where = 'lossDifferenceTest';
  checkOptions(where, options, LOSS_DIFFERENCE_RULES);
  return TestResult.of(() => ({
    test: 'Loss difference',
    ...lossDifference(checkIndependentPair(where, f1, f2, options), options),
  }));
}

/**
 * Finds the best blend of two models on the first half of the days, each weight from 0 to 1, and runs the loss
 * difference test against it on the rest. A small pValue says that the first model alone beats the blend.
 * Reference: Gatta, Lillo and Mazzarisi (2024), arXiv:2407.06619.
 * @example encompassingTest({ y, q, e }, { y, q: q2, e: e2 }, { theta: 0.025 }).weights
 */
export function encompassingTest(
  f1: Forecasts,
  f2: Forecasts,
  options: LossDifferenceOptions = {},
): TestResult & EncompassingOutcome {
  checkOptions('encompassingTest', options, LOSS_DIFFERENCE_RULES);
  return TestResult.of(() => encompassing(checkIndependentPair('encompassingTest', f1, f2, options), options));
}

/**
 * A t test on two models' mean losses in each fold, which allows for the overlap of the folds' training days. A small
 * pValue says that the first model is the better. Reference: Nadeau and Bengio (2003), Machine Learning 52(3).
 * @example correctedTTest([1.02, 0.98, 1.1], [1.1, 1.0, 1.15], { trainLength: 1512, testLength: 252 })
 */
export function correctedTTest(
  losses1: ArrayLike<number>,
  losses2: ArrayLike<number>,
  options: CorrectedTOptions,
): TestResult & DifferenceOutcome {
  const where = 'correctedTTest';
  checkOptions(where, options, { trainLength: LENGTH_RULE, testLength: LENGTH_RULE });
  for (const name of ['trainLength', 'testLength'] as const) checkValue(where, name, options[name], LENGTH_RULE);
  const [first, second] = [toFiniteNumbers(where, 'losses1', losses1), toFiniteNumbers(where, 'losses2', losses2)];
  checkSameLength(where, { losses1: first, losses2: second });

  return TestResult.of((): DifferenceOutcome => {
    const differences = first.map((loss, fold) => loss - second[fold]);
    const folds = differences.length;
    const common = { test: 'Corrected resampled t', meanDifference: mean(differences) };
    if (folds < 2) return { ...common, ...undefinedTest('it needs at least 2 folds') };
    if (spreadOf(differences) === 0) return { ...common, ...undefinedTest('the difference is the same in every fold') };
    const inflation = 1 / folds + options.testLength / options.trainLength;
    const statistic = common.meanDifference / Math.sqrt(inflation * variance(differences));
    return { ...common, statistic, pValue: studentCdf(statistic, folds - 1) };
  });
}
