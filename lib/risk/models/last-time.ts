// Where a model stands in time, and which day it forecasts next.
import { TickbookError } from '../../core/errors.js';
import { warn } from '../../core/warnings.js';
import { dayOfReturn, skipsRows, warnOfSkippedRows } from '../../frame/skipped-rows.js';
import { timeFormatter } from '../../frame/time-column.js';
import { TimeSeries } from '../../frame/time-series.js';
import { calendarOf, type MarketRef } from '../../time/clock.js';
import type { MarketCalendar } from '../../time/markets/market-calendar.js';

/** The time of the last return that a model has seen. */
export interface LastTime {
  epochMicros: number;
  /** The same as people read it. */
  text: string;
  /** Only after daily returns, since only then is the next period a trading day. */
  market?: MarketRef;
  /** Only with a market. */
  asset?: string;
}

/** How many of the latest rows decide whether returns are daily. */
const RECENT_ROWS = 100;
/** Fewer rows than these say too little about their spacing. */
const FEW_ROWS = 5;

/** `earlier` is where the model stood before these returns. */
export function lastTime(series: TimeSeries | undefined, earlier?: LastTime): LastTime | undefined {
  if (!series) return undefined;
  const epochMicros = series.epochMicros[series.length - 1];
  const last = { epochMicros, text: timeFormatter(series.epochMicros.subarray(-2), series.zone)(epochMicros) };
  const { market, asset = earlier?.asset } = series;
  if (!market) return last;
  const staysDaily = earlier?.market !== undefined && series.length < FEW_ROWS;
  if (!staysDaily && !isDaily(series.epochMicros.subarray(-RECENT_ROWS), market)) return last;
  return { ...last, market: market.ref, ...(asset !== undefined && { asset }) };
}

/** A return given twice would be forecast by a model that has already seen it, and one left out is missed. */
export function checkFollows(where: string, series: TimeSeries, last: LastTime | undefined): void {
  if (!last) return;
  const seen = (): string =>
    `the model has seen the returns up to ${last.text}, but the first given is ${series.locate(0)}`;
  if (series.epochMicros[0] <= last.epochMicros)
    throw new TickbookError('BAD_INPUT', `${where}: ${seen()}. Give only the later ones.`);
  if (skipsRows(last.epochMicros, series.epochMicros, calendarOf(last))) warnOfSkippedRows(where, seen());
  if (last.asset !== undefined && series.asset !== undefined && series.asset !== last.asset) {
    const assets = `the model has seen the returns of ${last.asset}, but these are of ${series.asset}`;
    warn('ASSET_CHANGED', `${where}: ${assets}. Fit a model to each asset.`);
  }
}

/** One row without a value, on the trading day after the last return, if that is known. */
export function nextTradingDay(where: string, last: LastTime | undefined): TimeSeries | undefined {
  const calendar = last && calendarOf(last);
  if (!calendar) return undefined;
  const { schedule, timeZone } = calendar;
  const day = schedule.tradingDayFrom(dayOfReturn(last.epochMicros, calendar), 1);
  schedule.warnIfOutside(where, day);
  return TimeSeries.fromParts({
    epochMicros: Float64Array.of(schedule.zone.instantOn(day)),
    columns: new Map([['value', Float64Array.of(NaN)]]),
    timeZone,
    market: last.market,
    scale: 'log',
    asset: last.asset,
  });
}

/** Most rows lie on successive trading days. Many on closed days mean that the dates are not this market's. */
function isDaily(epochMicros: Float64Array, calendar: MarketCalendar): boolean {
  const { schedule } = calendar;
  const days = Array.from(epochMicros, (instant) => dayOfReturn(instant, calendar));
  const successive = days.filter((day, i) => i > 0 && day === schedule.tradingDayFrom(days[i - 1], 1)).length;
  const closed = days.filter((day) => !schedule.isTradingDay(day)).length;
  return successive >= days.length / 2 && closed <= days.length / 10;
}
