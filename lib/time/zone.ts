import { TickbookError } from '../core/errors.js';
import type { Rule } from '../core/options.js';
import { quote, suggestName } from '../core/wording.js';
import { formatDay, formatTimeOfDay, MICROS_PER_DAY, MICROS_PER_SECOND, SECONDS_PER_DAY } from './dates.js';

/** The offsets within one UTC day: `before` until the instant `change`, and `after` from it on. */
interface DayOffsets {
  before: number;
  change: number;
  after: number;
}

const zones = new Map<string, Zone>();

/**
 * The wall clock of an IANA zone. An instant is in microseconds since the epoch; a wall time is the same count as
 * if the clock's reading were UTC. Look-ups in Intl are slow, so each day's offsets are found once.
 */
export class Zone {
  private readonly days = new Map<number, DayOffsets>();
  private readonly format?: Intl.DateTimeFormat;

  private constructor(readonly name: string) {
    if (name !== 'UTC') this.format = new Intl.DateTimeFormat('en-US', { timeZone: name, timeZoneName: 'longOffset' });
  }

  static named(name: string): Zone {
    let zone = zones.get(name);
    if (zone) return zone;
    if (!TIME_ZONE_RULE.accepts(name)) {
      throw new TickbookError('BAD_OPTION', `${quote(name)} is not ${TIME_ZONE_RULE.expected}.`);
    }
    zones.set(name, (zone = new Zone(name)));
    return zone;
  }

  /** Wall time minus instant. */
  offsetAt(instant: number): number {
    if (!this.format) return 0;
    const { before, change, after } = this.offsetsOn(Math.floor(instant / MICROS_PER_DAY));
    return instant < change ? before : after;
  }

  /** A later instant before which the offset stays the same. */
  offsetHoldsUntil(instant: number): number {
    if (!this.format) return Infinity;
    const day = Math.floor(instant / MICROS_PER_DAY);
    const { change } = this.offsetsOn(day);
    return Math.min(instant < change ? change : Infinity, (day + 1) * MICROS_PER_DAY);
  }

  wallTime(instant: number): number {
    return instant + this.offsetAt(instant);
  }

  /** The instants at which the clock shows `wall`: one as a rule, none if it skips that time, two if it repeats it. */
  instantsAt(wall: number): number[] {
    const early = wall - this.offsetAt(wall - MICROS_PER_DAY);
    const late = wall - this.offsetAt(wall + MICROS_PER_DAY);
    return early === late ? [early] : [early, late].filter((instant) => this.wallTime(instant) === wall);
  }

  /** The first instant at which the clock shows `seconds` after midnight on `day`, or jumps past that. */
  instantOn(day: number, seconds = 0): number {
    const wall = day * MICROS_PER_DAY + Math.round(seconds * MICROS_PER_SECOND);
    const [first] = this.instantsAt(wall);
    if (first !== undefined) return first;
    const beforeJump = Math.floor((wall - this.offsetAt(wall + MICROS_PER_DAY)) / MICROS_PER_DAY);
    return Math.min(this.offsetsOn(beforeJump).change, this.offsetsOn(beforeJump + 1).change);
  }

  /** The local day number of an instant. */
  dayOf(instant: number): number {
    return Math.floor(this.wallTime(instant) / MICROS_PER_DAY);
  }

  /** Seconds after midnight, as the wall clock shows them. */
  secondsOfDay(instant: number): number {
    return (this.wallTime(instant) - this.dayOf(instant) * MICROS_PER_DAY) / MICROS_PER_SECOND;
  }

  /** "YYYY-MM-DD HH:MM:SS" on the wall clock, for people. */
  formatLocal(instant: number): string {
    return `${formatDay(this.dayOf(instant))} ${formatTimeOfDay(this.secondsOfDay(instant))}`;
  }

  /** ISO 8601 with the offset, which reads back exactly. */
  formatIso(instant: number): string {
    const offset = this.offsetAt(instant) / MICROS_PER_SECOND;
    const suffix = `${offset < 0 ? '-' : '+'}${formatTimeOfDay(Math.abs(offset)).replace(/:00$/, '')}`;
    return this.formatLocal(instant).replace(' ', 'T') + (this.format ? suffix : 'Z');
  }

  private offsetsOn(day: number): DayOffsets {
    let offsets = this.days.get(day);
    if (offsets) return offsets;
    let [low, high] = [day * SECONDS_PER_DAY, (day + 1) * SECONDS_PER_DAY];
    const before = this.days.get(day - 1)?.after ?? this.lookUp(low);
    const after = this.days.get(day + 1)?.before ?? this.lookUp(high);
    while (before !== after && high - low > 1) {
      const middle = Math.floor((low + high) / 2);
      if (this.lookUp(middle) === before) low = middle;
      else high = middle;
    }
    offsets = { before, change: before === after ? Infinity : high * MICROS_PER_SECOND, after };
    this.days.set(day, offsets);
    return offsets;
  }

  private lookUp(epochSeconds: number): number {
    const match = /GMT([+-])(\d+):(\d+)(?::(\d+))?/.exec(this.format!.format(epochSeconds * 1000));
    if (!match) return 0;
    const seconds = Number(match[2]) * 3600 + Number(match[3]) * 60 + Number(match[4] ?? 0);
    return (match[1] === '-' ? -seconds : seconds) * MICROS_PER_SECOND;
  }
}

/** Intl also takes abbreviations, and reads "BST" as Bangladesh and "EST" as a zone without summer time. */
function isZoneName(name: unknown): boolean {
  if (typeof name !== 'string') return false;
  if (name === 'UTC' || zones.has(name)) return true;
  if (!name.includes('/') && !/^(utc|gmt)$/i.test(name)) return false;
  try {
    return Boolean(new Intl.DateTimeFormat('en-US', { timeZone: name }));
  } catch {
    return false;
  }
}

export const TIME_ZONE_RULE: Rule = {
  expected: 'an IANA time zone such as "America/New_York" or "UTC"',
  accepts: isZoneName,
  advise(value) {
    const names = Intl.supportedValuesOf('timeZone');
    const city = `/${String(value).replace(' ', '_').toLowerCase()}`;
    const name = names.find((each) => each.toLowerCase().endsWith(city)) ?? String(value);
    return name.includes('/') ? /^Did you mean .*\?/.exec(suggestName(name, names))?.[0] : undefined;
  },
};
