// Which rows have a price that can be used: a finite and positive one, or a finite log price.
import { TickbookError } from '../core/errors.js';
import { setting } from '../core/message.js';
import { Zone } from '../time/zone.js';
import { ofAsset } from './asset-name.js';
import { takeRows, type Scale, type SeriesParts } from './series-parts.js';

/** A usable price lies above this, and is finite. */
export const floorOf = (scale: Scale): number => (scale === 'log' ? -Infinity : 0);

/** The first row from `start` without a usable price, or `end`. */
export function nextUnusable(prices: Float64Array, floor: number, start: number, end: number): number {
  let row = start;
  // Four at a time, since V8 checks the array anew in each round. A sum is finite only if all its terms are.
  for (; row + 3 < end; row += 4) {
    const a = prices[row];
    const b = prices[row + 1];
    const c = prices[row + 2];
    const d = prices[row + 3];
    if (!(a > floor && b > floor && c > floor && d > floor && a + b + (c + d) < Infinity)) break;
  }
  while (row < end && prices[row] > floor && prices[row] < Infinity) row++;
  return row;
}

/** The series without the rows whose "value" is no usable price; the same object if there are none. */
export function usableRows(parts: SeriesParts): SeriesParts {
  const prices = parts.columns.get('value')!;
  const floor = floorOf(parts.scale);
  if (nextUnusable(prices, floor, 0, prices.length) === prices.length) return parts;
  const rows = new Uint32Array(prices.length);
  let count = 0;
  for (let row = 0; row < prices.length; row++) if (prices[row] > floor && prices[row] < Infinity) rows[count++] = row;
  return takeRows(parts, rows.subarray(0, count));
}

/** The error for a price that has no logarithm. */
export function impossiblePrice(where: string, parts: SeriesParts, row: number, column = 'value'): TickbookError {
  const zone = Zone.named(parts.timeZone);
  const isDaily = parts.epochMicros.every((instant) => zone.secondsOfDay(instant) === 0);
  const time = zone.formatLocal(parts.epochMicros[row]).slice(0, isDaily ? 10 : undefined);
  const asset = ofAsset(parts.isAssetGrid ? { asset: column } : parts);
  const seen = `the price${asset} at ${time} (row ${row}) is ${parts.columns.get(column)![row]}`;
  const advice = `Remove such rows (dropFlagged does), or set ${setting('scale', 'log')} if the values are logarithms.`;
  return new TickbookError('BAD_INPUT', `${where}: ${seen}. ${advice}`);
}
