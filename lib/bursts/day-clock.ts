import { MICROS_PER_SECOND, secondsSince } from '../time/dates.js';
import { Zone } from '../time/zone.js';

/**
 * The clock of one trading day. The statistic runs on elapsed seconds since midnight, which differ from the wall clock's
 * only after the clocks have changed. Both are negative on the evening before.
 */
export class DayClock {
  private readonly midnight: number;

  /** Without a zone and a day, a plain day of 24 hours. */
  constructor(
    readonly zone = Zone.named('UTC'),
    readonly day?: number,
  ) {
    this.midnight = zone.instantOn(day ?? 0);
  }

  elapsedAt(instant: number): number {
    return (instant - this.midnight) / MICROS_PER_SECOND;
  }

  fillElapsed(instants: Float64Array, out: Float64Array): void {
    secondsSince(this.midnight, instants, out);
  }

  instantAt(elapsed: number): number {
    return this.midnight + Math.round(elapsed * MICROS_PER_SECOND);
  }

  elapsedOf(wallSeconds: number): number {
    return this.day === undefined ? wallSeconds : this.elapsedAt(this.zone.instantOn(this.day, wallSeconds));
  }

  wallSecondsOf(elapsed: number): number {
    const shift =
      this.zone.wallTime(this.instantAt(elapsed)) - this.instantAt(elapsed) - this.zone.offsetAt(this.midnight);
    return this.zone.secondsOfDay(this.midnight) + elapsed + shift / MICROS_PER_SECOND;
  }
}
