// Whether rows that are said to follow earlier ones leave some out.
import { warn } from '../core/warnings.js';
import { MICROS_PER_DAY } from '../time/dates.js';
import type { MarketCalendar } from '../time/markets/market-calendar.js';

/** Without a calendar, a break must be longer than any holiday, and than several of the rows' own longest steps. */
const LONG_BREAK = { days: 14, steps: 3 };

/** Midnight stands for its date. Any other time ends its return, so one at FX's 17:00 belongs to the day that closes. */
export function dayOfReturn(instant: number, { split }: MarketCalendar): number {
  const date = split.zone.dayOf(instant);
  return instant === split.zone.instantOn(date) ? date : split.dateOf(instant - 1);
}

/** @param calendar Only for daily rows. */
export function skipsRows(last: number, later: Float64Array, calendar?: MarketCalendar): boolean {
  if (calendar)
    return dayOfReturn(later[0], calendar) > calendar.schedule.tradingDayFrom(dayOfReturn(last, calendar), 1);
  const longestStep = later.reduce((most, time, i) => Math.max(most, time - (later[i - 1] ?? time)), 0);
  return (
    longestStep > 0 && later[0] - last > Math.max(LONG_BREAK.days * MICROS_PER_DAY, LONG_BREAK.steps * longestStep)
  );
}

/** @param seen Where the earlier rows end and the later ones begin. */
export function warnOfSkippedRows(where: string, seen: string): void {
  warn('DAYS_SKIPPED', `${where}: ${seen}, so the first forecasts ignore what happened between. Give those days too.`);
}
