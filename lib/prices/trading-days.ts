import type { DayRange, SeriesParts } from './series-parts.js';
import { dateRanges } from './series-parts.js';
import type { Session, TradingHours } from '../time/trading-hours.js';
import { lowerBound, upperBound } from '../numeric/search.js';

/** A session as two instants, and its rows: from `start` up to `end`. There may be none. */
export interface SessionRows extends Session {
  start: number;
  end: number;
}

export interface TradingDay {
  /** The day's number. */
  day: number;
  /** All of the day's sessions, in order: a pause makes two. */
  sessions: SessionRows[];
  /** The number of rows in all sessions, at least 1. */
  count: number;
}

type Times = Pick<SeriesParts, 'epochMicros' | 'endsIntervals'>;

/**
 * The days that have rows within trading hours, on the clock of `hours`. No row is in two sessions: a tick at which one
 * day turns into the next counts for the day that it begins, and a bar that ends there for the day before.
 * A few searches a day, whatever the number of rows.
 */
export function tradingDays({ epochMicros, endsIntervals }: Times, hours: TradingHours): TradingDay[] {
  const ranges = dateRanges(epochMicros, endsIntervals ? hours.split.forEnds() : hours.split);
  if (ranges.length > 0) hours.warnIfOutside(ranges[0].day, ranges.at(-1)!.day);
  const days = ranges.map((range) => {
    let [firstFree, count] = [range.start, 0];
    const sessions = hours.instantsOn(range.day).map(({ open, close }) => {
      const end = Math.min(upperBound(epochMicros, close), range.end);
      const start = Math.min(Math.max(lowerBound(epochMicros, open), firstFree), end);
      firstFree = end;
      count += end - start;
      return { open, close, start, end };
    });
    return { day: range.day, sessions, count };
  });
  return days.filter(({ count }) => count > 0);
}

/** The market's holidays that have rows within the usual hours, a sign of a wrong market or date. */
export function holidaysWithTicks({ epochMicros }: Times, hours: TradingHours): number[] {
  const { schedule, zone } = hours;
  if (!schedule) return [];
  const holidays = dateRanges(epochMicros, hours.split).filter(
    ({ day }) => schedule.isUsualWeekday(day) && !schedule.isTradingDay(day),
  );
  const hasTicks = ({ day, start, end }: DayRange): boolean =>
    hours.usualSessionsOn(day).some(({ open, close }) => {
      const row = Math.max(start, lowerBound(epochMicros, zone.instantOn(day, open)));
      return row < end && epochMicros[row] <= zone.instantOn(day, close);
    });
  return holidays.filter(hasTicks).map(({ day }) => day);
}

/** The positions of a day's rows, session after session. */
export function rowsOf({ sessions, count }: TradingDay, rows: Uint32Array = new Uint32Array(count)): Uint32Array {
  let next = 0;
  for (const { start, end } of sessions) numberRows(start, rows.subarray(next, (next += end - start)));
  return rows;
}

/** Fills `rows` with the positions from `first` on. */
export function numberRows(first: number, rows: Uint32Array): Uint32Array {
  for (let i = 0; i < rows.length; i++) rows[i] = first + i;
  return rows;
}
