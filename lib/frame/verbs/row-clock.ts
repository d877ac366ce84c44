import { splitOfRows, type ClockedTimes } from '../../prices/series-parts.js';
import { formatDay, formatTimeOfDay, MICROS_PER_DAY, MICROS_PER_SECOND, weekdayOf } from '../../time/dates.js';
import type { DaySplit } from '../../time/day-split.js';
import { OffsetCursor } from '../../time/offset-cursor.js';

const DATE_FIELDS = ['day', 'month', 'year', 'weekday'] as const;
export const CLOCK_FIELDS = [...DATE_FIELDS, 'hour', 'timeOfDay'] as const;
export type ClockField = (typeof CLOCK_FIELDS)[number];

const MICROS_PER_HOUR = 3600 * MICROS_PER_SECOND;

/** The calendar fields of one asset's rows. Each is worked out once for a run of rows that share it. */
export class RowClock {
  private readonly split: DaySplit;
  private readonly offsets: OffsetCursor;
  private date = { number: NaN, from: Infinity, to: -Infinity, day: '', month: '', year: 0, weekday: 0 };
  private second = -1;
  private secondText = '';

  constructor(rows: ClockedTimes) {
    this.split = splitOfRows(rows);
    this.offsets = new OffsetCursor(this.split.zone);
  }

  /** The fields of the trading day of an instant. */
  dateAt(instant: number): RowClock['date'] {
    if (instant >= this.date.from && instant < this.date.to) return this.date;
    // Daily rows mostly lie in the day after the last, whose start is known.
    const nextEnd = instant - this.date.to < MICROS_PER_DAY ? this.split.startOf(this.date.number + 2) : -Infinity;
    const isNext = instant >= this.date.to && instant < nextEnd;
    const number = isNext ? this.date.number + 1 : this.split.dateOf(instant);
    const day = formatDay(number);
    const from = isNext ? this.date.to : this.split.startOf(number);
    const to = isNext ? nextEnd : this.split.startOf(number + 1);
    return (this.date = {
      number,
      from,
      to,
      day,
      month: day.slice(0, 7),
      year: Number(day.slice(0, 4)),
      weekday: weekdayOf(number),
    });
  }

  hourAt(instant: number): number {
    return Math.floor(this.offsets.microsOfDay(instant) / MICROS_PER_HOUR);
  }

  timeOfDayAt(instant: number): string {
    const second = Math.floor(this.offsets.microsOfDay(instant) / MICROS_PER_SECOND);
    if (second !== this.second) this.secondText = formatTimeOfDay((this.second = second));
    return this.secondText;
  }

  fieldAt(field: ClockField, instant: number): string | number {
    if (field === 'hour') return this.hourAt(instant);
    return field === 'timeOfDay' ? this.timeOfDayAt(instant) : this.dateAt(instant)[field];
  }

  /** A later instant before which the field keeps its value. */
  holdsUntil(field: ClockField, instant: number): number {
    if (field !== 'hour' && field !== 'timeOfDay') return this.dateAt(instant).to;
    const unit = field === 'hour' ? MICROS_PER_HOUR : MICROS_PER_SECOND;
    const next = instant + unit - (this.offsets.microsOfDay(instant) % unit);
    return Math.min(next, this.split.zone.offsetHoldsUntil(instant));
  }
}
