// Dates and times of day on a wall clock, with no zone. A day number counts days from 1970-01-01.
import { TickbookError } from '../core/errors.js';
import type { Rule } from '../core/options.js';
import { quote } from '../core/wording.js';

export const MICROS_PER_SECOND = 1e6;
export const SECONDS_PER_DAY = 86_400;
export const MICROS_PER_DAY = SECONDS_PER_DAY * MICROS_PER_SECOND;

/** "HH:MM", "HH:MM:SS" or seconds after midnight, on the data's wall clock. "24:00" ends the day. */
export type TimeOfDay = string | number;

const DAYS_IN_MONTH = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];

/** Writes the seconds from `origin` to each instant. `out` may be `instants`. */
export function secondsSince(origin: number, instants: Float64Array, out: Float64Array): void {
  for (let i = 0; i < instants.length; i++) out[i] = (instants[i] - origin) / MICROS_PER_SECOND;
}

/** The day number of a date (months from 1), or NaN if there is no such date. */
export function dayNumber(year: number, month: number, day: number): number {
  const isLeap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  const length = month === 2 && isLeap ? 29 : DAYS_IN_MONTH[month - 1];
  // Date.UTC reads a year under 100 as 19xx.
  return day >= 1 && day <= length && year >= 100 ? Date.UTC(year, month - 1, day) / 86_400_000 : NaN;
}

/** The day number of "YYYY-MM-DD", or NaN. */
export function parseDay(text: unknown): number {
  const match = typeof text === 'string' ? /^(\d{4})-(\d\d)-(\d\d)$/.exec(text) : null;
  return match ? dayNumber(Number(match[1]), Number(match[2]), Number(match[3])) : NaN;
}

export function requireDay(where: string, text: string): number {
  const day = parseDay(text);
  if (Number.isNaN(day)) {
    throw new TickbookError('BAD_OPTION', `${where}: ${quote(text)} is not a date. Write it as "YYYY-MM-DD".`);
  }
  return day;
}

const DAYS_OF_MONTH = Array.from({ length: 28 }, (_, i) => String(i + 1).padStart(2, '0'));
/** The month of the last date that was formatted. Days mostly come in order, and a Date is slow to format. */
let month = { first: NaN, prefix: '' };

export function formatDay(day: number): string {
  const dayOfMonth = DAYS_OF_MONTH[day - month.first];
  if (dayOfMonth !== undefined) return month.prefix + dayOfMonth;
  const date = new Date(day * 86_400_000);
  const text = date.toISOString().slice(0, 10);
  if (text[4] === '-') month = { first: Math.floor(day) - date.getUTCDate() + 1, prefix: text.slice(0, 8) };
  return text;
}

/** Seconds after midnight, from 0 to 86,400, or NaN. */
export function secondsOfDay(time: unknown): number {
  const match = typeof time === 'string' ? /^(\d\d?):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?$/.exec(time) : null;
  const seconds = match ? Number(match[1]) * 3600 + Number(match[2]) * 60 + Number(match[3] ?? 0) : time;
  return typeof seconds === 'number' && seconds >= 0 && seconds <= SECONDS_PER_DAY ? seconds : NaN;
}

const twoDigits = (value: number): string => String(Math.floor(value)).padStart(2, '0');

/** "HH:MM:SS", with three or six decimals where the time has them. A negative time is on the evening before. */
export function formatTimeOfDay(seconds: number): string {
  const micros = Math.round((seconds < 0 ? seconds + SECONDS_PER_DAY : seconds) * MICROS_PER_SECOND);
  const whole = Math.floor(micros / MICROS_PER_SECOND);
  const fraction = `.${String(micros % MICROS_PER_SECOND).padStart(6, '0')}`.replace(/\.0{6}$|000$/, '');
  return `${twoDigits(whole / 3600)}:${twoDigits((whole / 60) % 60)}:${twoDigits(whole % 60)}${fraction}`;
}

export const DAY_RULE: Rule = { expected: 'a date, "YYYY-MM-DD"', accepts: (value) => !Number.isNaN(parseDay(value)) };

export const TIME_OF_DAY_RULE: Rule = {
  expected: 'a time of day, "HH:MM[:SS]" or seconds after midnight',
  accepts: (value) => !Number.isNaN(secondsOfDay(value)),
};

/** Monday is 1 and Sunday 7. */
export function weekdayOf(day: number): number {
  return ((((day + 3) % 7) + 7) % 7) + 1;
}

export function yearOf(day: number): number {
  return new Date(day * 86_400_000).getUTCFullYear();
}
