// Forecasts of later days by a HAR model that is held fixed.
import { TickbookError } from '../../core/errors.js';
import { keepWarnings } from '../../core/warnings.js';
import { skipsRows, warnOfSkippedRows } from '../../frame/skipped-rows.js';
import { TimeSeries } from '../../frame/time-series.js';
import { comparableTimes } from '../../time/daily.js';
import { meansAhead } from './design.js';
import { harForecasts, type HarEquation } from './equation.js';
import { dateOf, readMeasures, type HarData, type Measures } from './measures.js';
import { memoryOf, type HarSettings } from './settings.js';
import { VarianceForecast } from './variance-forecast.js';

/** A fit, and where its data ended. */
export interface FittedHar {
  settings: HarSettings;
  equation: HarEquation;
  /** The last max(periods) days. */
  lastDays: Measures['columns'];
  /** The data, if they had dates. */
  days?: TimeSeries;
}

const WHERE = 'HarResult.predict';

export function predictHar(
  { settings, equation, lastDays, days }: FittedHar,
  later: HarData | TimeSeries,
): VarianceForecast {
  const { columns, locate } = readMeasures(WHERE, later, settings.type);
  if (columns.rv.length === 0) {
    const message = `${WHERE}: there are no later days. The forecast from the last day is the result's own forecast.`;
    throw new TickbookError('TOO_LITTLE_DATA', message);
  }
  const series = later instanceof TimeSeries ? later : undefined;
  const follows = keepWarnings(() => series && days && checkFollows(days, series));
  const memory = memoryOf(settings);
  const joined = Object.entries(columns).map(([name, values]) => [
    name,
    Float64Array.from([...lastDays[name], ...values.subarray(0, -1)]),
  ]);
  const known = { where: WHERE, columns: Object.fromEntries(joined), locate: (t: number) => locate(t - memory) };
  const { value: forecast, warnings } = keepWarnings(() => harForecasts(equation, settings, known));
  const actual = meansAhead(columns.rv, settings.h, 0);
  return VarianceForecast.of(WHERE, {
    title: `${settings.type} forecasts`,
    actual,
    forecast,
    series,
    warnings: [...follows.warnings, ...warnings],
  });
}

function checkFollows(days: TimeSeries, later: TimeSeries): void {
  const [before, after] = comparableTimes(days, later);
  const seen = `the later days begin on ${dateOf(later, 0)}, but the fit's data end on ${dateOf(days, days.length - 1)}`;
  const last = before[days.length - 1];
  if (after[0] <= last) throw new TickbookError('BAD_INPUT', `${WHERE}: ${seen}. Give only the days after the fit.`);
  if (skipsRows(days.epochMicros[days.length - 1], later.epochMicros, later.market && days.market))
    warnOfSkippedRows(WHERE, seen);
}
