import { TickbookError } from '../../core/errors.js';
import { checkOptions, checkValue, eitherName, pickOptions, rule, type Rules } from '../../core/options.js';
import { tickbookVersion } from '../../core/version.js';
import { keepWarnings } from '../../core/warnings.js';
import { tableOfColumns, type Table } from '../../display/arquero.js';
import { formatPercent } from '../../display/format.js';
import { Result } from '../../display/result.js';
import type { Summary } from '../../display/summary.js';
import { rootMeanSquare } from '../../numeric/statistics.js';
import { warnOfReturnDefects } from './data-checks.js';
import { warnOfDisorder, warnOfPoorCoverage, warnOfUnfinishedSearch } from './diagnostics.js';
import { meanLoss } from './fit-report.js';
import { forecastOver, refuseHorizon, type HorizonForecast, type HorizonOptions, type LaterDays } from './horizon.js';
import type { FitData, Inference } from './inference.js';
import { checkFollows, lastTime, nextTradingDay, type LastTime } from './last-time.js';
import { MEASURES_RULE, readMeasures, type MeasureNeed, type Measures } from './measures.js';
import type { RiskModelOptions } from './options.js';
import { cut, type EsPath, type Paths } from './paths.js';
import { describeFit, RiskFit, RiskFitForecast, RiskForecast } from './results.js';
import type { Coefficients, FitReport, ForecastParts } from './results.js';
import {
  kindOfReturns,
  checkLaterReturns,
  checkTrainingReturns,
  readReturns,
  returnsOf,
  sliceSample,
} from './returns.js';
import type { ModelSample, Sample } from './returns.js';
import type { DailyMeasures, Position, Returns, RiskFitOptions, RiskModel, RiskPredictOptions } from './risk-model.js';
import { checkKind, damaged, openModel, storeModel } from './stored-model.js';
import type { Estimate, Fitted, Learned, StoredRiskModel } from './stored-model.js';

export type { Estimate };

/** Where `fitPredict` splits the returns. */
export interface TrainSizeOptions {
  /** How many of the returns to fit to. The rest are forecast; if there are none, the next period is. */
  trainSize: number;
}

/** @deprecated Use `TrainSizeOptions`. */
export interface SplitOptions {
  /** @deprecated Use `trainSize`. */
  ti: number;
}

/** A model run over some returns. Each path has one value more than they: the last is for the next period. */
export interface Run<Es extends EsPath> extends Paths<Es> {
  state: Float64Array;
}

/** Forecasts as users get them. `learned` replaces the fit's own if the model moves on. */
export interface Guarded<Es extends EsPath> {
  paths: Paths<Es>;
  repaired: number;
  learned?: Learned;
}

export const DEFAULT_SEED = 1;
export const FEWEST_RETURNS = 50;

/** What all of tickbook's VaR and ES models can do. For a model of your own, implement `RiskModel`. */
export abstract class BuiltInRiskModel<
  Beta extends Coefficients = Coefficients,
  Es extends EsPath = EsPath,
  FitOptions extends RiskFitOptions = RiskFitOptions,
>
  extends Result
  implements RiskModel
{
  /** The class and its main options, such as "CAESar AS". */
  readonly name: string;
  /** The tail probability. */
  readonly theta: number;
  /** A short model negates the returns that it is given, so its results describe −y. */
  readonly position: Position;
  /** @internal The class's name in JSON. */
  readonly kind: string;
  /** @internal The options with their defaults filled in, as plain data. */
  readonly settings: RiskModelOptions;
  /** @internal */
  protected fitted: Fitted | undefined;

  /** @internal */
  protected constructor(kind: string, settings: RiskModelOptions, variant = '') {
    super();
    this.kind = kind;
    this.position = settings.position ?? 'long';
    this.name = [kind, variant, this.position === 'short' && 'short'].filter(Boolean).join(' ');
    this.theta = settings.theta;
    this.settings = settings;
  }

  /**
   * Reads what `toJSON()` gave, as an object or as text. A fitted model goes on predicting from where it stopped.
   * @example CAESar.fromJSON(JSON.stringify(model)).predict()
   */
  static fromJSON<Model extends RiskModel>(this: new (options: never) => Model, json: unknown): Model {
    const where = `${this.name}.fromJSON`;
    const { model: kind, options, fitted } = openModel(where, json);
    checkKind(where, this, kind);
    const model = new this(options as never);
    if (fitted) (model as RiskModel as BuiltInRiskModel).restore(where, fitted);
    return model;
  }

  /** Whether the model has been fitted, and so can predict. */
  get isFitted(): boolean {
    return this.fitted !== undefined;
  }

  /**
   * Estimates the model from `y`, and leaves it standing at their end. A fit that fails leaves the model as it was.
   * @example new CAESar({ theta: 0.025 }).fit(returns).coefficients
   */
  fit(y: Returns, options: FitOptions = {} as FitOptions): RiskFit<Beta, Es> {
    const where = `${this.kind}.fit`;
    checkOptions(where, options, this.fitRules());
    return this.fitSample(where, this.readSample(where, 'y', y, options.x), options);
  }

  /**
   * Forecasts each of the returns `yf`, which follow those seen so far, from the ones before it; the model then stands
   * at their end. Without returns it gives the one forecast for the next period, and stays where it is.
   * @example const tomorrow = model.predict(); tomorrow.qf[0]
   */
  predict(yf: Returns = [], options: RiskPredictOptions = {}): RiskForecast<Es> {
    const where = `${this.kind}.predict`;
    refuseHorizon(where, yf, options);
    checkOptions(where, options, { x: MEASURES_RULE });
    const { last } = this.requireFit(where);
    return new RiskForecast(this.forecastSample(where, this.readSample(where, 'yf', yf, options.x), last));
  }

  /**
   * Fits to the first `trainSize` returns and forecasts the rest with the coefficients fixed.
   * @example new CAESar({ theta: 0.025 }).fitPredict(returns, { trainSize: 1500 })
   */
  fitPredict(y: Returns, options: FitOptions & (TrainSizeOptions | SplitOptions)): RiskFitForecast<Beta, Es> {
    const where = `${this.kind}.fitPredict`;
    const size = rule.integer({ min: 1, max: Math.max(1, readReturns(where, 'y', y).values.length) });
    const split: FitOptions & Partial<TrainSizeOptions & SplitOptions> = options ?? {};
    checkOptions(where, split, { ...this.fitRules(), trainSize: size, ti: size });
    const trainSize = eitherName(where, split, 'trainSize', 'ti')!;
    checkValue(where, 'trainSize', trainSize, size);
    const sample = this.readSample(where, 'y', y, options.x);
    const fitOptions = pickOptions<FitOptions>(options, this.fitRules());
    const fit = this.fitSample(where, sliceSample(sample, 0, trainSize), fitOptions, sample);
    return new RiskFitForecast(fit, this.forecastSample(where, sliceSample(sample, trainSize)));
  }

  /**
   * The VaR and ES of the sum of the next `horizon` returns. The model stays where it is.
   * @example model.forecast({ horizon: 10 }).e
   */
  forecast(options: HorizonOptions = {}): HorizonForecast<Es> {
    const where = `${this.kind}.forecast`;
    return forecastOver(where, this, options, this.requireFit(where).returnKind);
  }

  /** The coefficients: a row each, with its name. There are none before a fit. */
  toTable(): Table {
    const named = this.fitted ? this.nameCoefficients(this.fitted.beta) : {};
    return tableOfColumns({ coefficient: Object.keys(named), value: Object.values(named) });
  }

  toJSON(): StoredRiskModel {
    return storeModel(this.kind, this.settings, this.fitted);
  }

  /** @internal With its source, from which it can be made again. */
  inferenceFrom(data: FitData): Inference | undefined {
    const inference = this.inference?.(data);
    return (
      inference &&
      Object.assign(inference, { source: { model: storeModel(this.kind, this.settings, undefined), data } })
    );
  }

  /** @internal A rough time for one fit on one thread. */
  abstract fitSeconds(days: number): number;

  /** @internal Only models with a distribution for the days after the next have it. */
  laterDays?(): LaterDays | undefined;

  /** @internal The columns of x that the model reads. */
  measureNeeds(): MeasureNeed[] {
    return [];
  }

  /** @internal */
  protected abstract estimate(where: string, y: Float64Array, options: FitOptions, x: Measures): Estimate;

  /** @internal Modifies none of its arguments. `x[j][t]` is of the day of `y[t]`, so it first affects `q[t + 1]`. */
  protected abstract run(
    beta: Float64Array,
    state: Float64Array,
    y: Float64Array,
    x?: Measures,
    learned?: Learned,
  ): Run<Es>;

  /** @internal Only models with standard errors have it. It is called at every fit, so it must defer its work. */
  protected inference?(data: FitData): Inference | undefined;

  /** @internal Replaces the warning of disorder, and may repair the bare forecasts of `y`; for the next period `y` is empty. */
  protected guardForecasts?(where: string, paths: Paths<Es>, y: Float64Array, fitted: Fitted): Guarded<Es>;

  /** @internal Checks what a stored fit has learned, and brings an older layout up to date. */
  protected upgrade?(where: string, fitted: Fitted): Fitted;

  /** @internal The names of the coefficients, row after row. */
  protected abstract coefficientNames(): string[];

  /** @internal */
  protected abstract stateLength(details: FitReport['details']): number;

  /** @internal How many coefficients a fit has, where they have no names to count. */
  protected betaLength?(details: FitReport['details']): number;

  /** @internal How many start values a fit keeps, if any. */
  protected startCount?(): number;

  /** @internal The coefficients as users get them: a copy. */
  protected shape(beta: Float64Array): Beta {
    return beta.slice() as Beta;
  }

  /** @internal */
  protected fitRules(): Rules<FitOptions> {
    return { seed: rule.seed, check: rule.boolean, x: MEASURES_RULE } as Rules<FitOptions>;
  }

  /** @internal */
  protected fewestReturns(): number {
    return FEWEST_RETURNS;
  }

  /** @internal */
  protected lossName(): FitReport['lossName'] {
    return 'fz0';
  }

  /** @internal */
  protected requireFit(where: string): Fitted {
    if (this.fitted) return this.fitted;
    throw new TickbookError('NOT_FITTED', `${where}: the model is not fitted. Call fit(returns) first.`);
  }

  /** @internal The returns of the model's position, with the measures that it needs. */
  protected readSample(where: string, name: string, y: Returns, x?: DailyMeasures): ModelSample {
    const sample = readReturns(where, name, y);
    const measures = readMeasures(where, x, this.measureNeeds(), sample);
    return { ...sample, y: returnsOf(this.position, sample.values), x: measures };
  }

  /** @internal Keeps an estimate as the model's fit, and reports it with its `paths` over `sample`. */
  protected adopt(
    where: string,
    sample: Sample & Partial<ModelSample>,
    { seed = DEFAULT_SEED }: RiskFitOptions,
    work: () => { estimate: Estimate; paths: Run<Es>; isGiven?: boolean },
  ): RiskFit<Beta, Es> {
    const { y = sample.values, x = [], series } = sample;
    const { value, warnings: raised } = keepWarnings(() => {
      const { estimate, paths, isGiven = false } = work();
      if (!estimate.converged) warnOfUnfinishedSearch(where, estimate);
      warnOfPoorCoverage(where, y, paths.q, this.theta);
      return { estimate, isGiven, state: paths.state, paths: cut(paths, y.length) };
    });
    const { estimate, isGiven, state, paths } = value;
    const lossName = this.lossName();
    const loss = meanLoss(lossName, y, paths, this.theta);
    const report = { ...estimate, state, days: y.length, loss, lossName };
    this.fitted = {
      ...report,
      rootMeanSquare: rootMeanSquare(y),
      ...(kindOfReturns(series) && { returnKind: kindOfReturns(series) }),
      last: lastTime(series),
      seed,
      tickbookVersion: tickbookVersion(),
    };
    const [beta, coefficients] = [this.shape(estimate.beta), this.nameCoefficients(estimate.beta)];
    const { name: model, theta } = this;
    const warnings = [...sample.warnings, ...raised];
    const inference = this.inferenceFrom({ y: y.slice(), x, estimate, isGiven });
    return new RiskFit({
      model,
      theta,
      y: y.slice(),
      ...paths,
      series,
      beta,
      coefficients,
      report,
      inference,
      warnings,
    });
  }

  protected describe(): Summary {
    const { fitted } = this;
    const title = `${this.name}, theta = ${formatPercent(this.theta)}`;
    if (!fitted) return { title: `${title}: not fitted` };
    const { facts, ...rest } = describeFit(fitted, this.nameCoefficients(fitted.beta));
    return { title, facts: fitted.last ? [...facts, ['last return seen', fitted.last.text]] : facts, ...rest };
  }

  /** `used` are all the returns that the call uses, forecast ones included. */
  private fitSample(where: string, sample: ModelSample, options: FitOptions, used = sample): RiskFit<Beta, Es> {
    return this.adopt(where, sample, options, () => {
      checkTrainingReturns(where, sample.values, this.fewestReturns());
      if (options.check !== false) warnOfReturnDefects(where, used);
      const estimate = this.estimate(where, sample.y, options, sample.x);
      const paths = this.run(estimate.beta, estimate.state, sample.y, sample.x, estimate.learned);
      return { estimate, paths, isGiven: 'beta' in options && options.beta !== undefined };
    });
  }

  private forecastSample(where: string, sample: ModelSample, toFollow?: LastTime): ForecastParts<Es> {
    const { values, y, x, series, warnings: kept } = sample;
    const fitted = this.requireFit(where);
    const isNext = values.length === 0;
    const { value, warnings } = keepWarnings(() => {
      if (series && !isNext) checkFollows(where, series, toFollow);
      if (!isNext) checkLaterReturns(where, { values, series }, fitted);
      const run = this.run(fitted.beta, fitted.state, y, x, fitted.learned);
      const bare = cut(run, Math.max(1, y.length));
      const guarded = this.guardForecasts?.(where, bare, y, fitted);
      if (!guarded) warnOfDisorder(where, bare);
      const { paths = bare, repaired = 0, learned = fitted.learned } = guarded ?? {};
      if (!isNext) this.fitted = { ...fitted, state: run.state, learned, last: lastTime(series, fitted.last) };
      const forecasts = { ...paths, repaired };
      if (isNext) return { ...forecasts, y: Float64Array.of(NaN), series: nextTradingDay(where, fitted.last) };
      return { ...forecasts, y: y.slice(), series };
    });
    const { name: model, theta } = this;
    return { model, theta, ...value, after: fitted.last?.text, warnings: [...kept, ...warnings] };
  }

  private nameCoefficients(beta: Float64Array): Record<string, number> {
    return Object.fromEntries(this.coefficientNames().map((name, i) => [name, beta[i]]));
  }

  private restore(where: string, stored: Fitted): void {
    const fitted = this.upgrade?.(where, stored) ?? stored;
    if (fitted.state.length !== this.stateLength(fitted.details)) throw damaged(where, 'state');
    if (!this.guardForecasts && !fitted.state.every(Number.isFinite)) throw damaged(where, 'state');
    if (fitted.starts?.length !== this.startCount?.()) throw damaged(where, 'starts');
    const betaLength = this.betaLength?.(fitted.details) ?? this.coefficientNames().length;
    if (fitted.beta.length !== betaLength) throw damaged(where, 'beta');
    this.fitted = fitted;
  }
}
