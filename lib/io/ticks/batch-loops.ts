// Loops over a batch's rows. They see only typed arrays, so they are compiled once for all files.
import type { Codes } from '../../prices/series-parts.js';

/** Gives each row from `start` on its asset's next place. @returns The first row whose asset has none left. */
export function takePlaces(
  assets: Int32Array,
  nextPlaces: Uint32Array,
  ends: Uint32Array,
  places: Uint32Array,
  start: number,
  count: number,
): number {
  for (let row = start; row < count; row++) {
    const asset = assets[row];
    const place = nextPlaces[asset];
    if (place === ends[asset]) return row;
    places[row] = place;
    nextPlaces[asset] = place + 1;
  }
  return count;
}

// Two functions, so that the one for numbers sees one kind of array and stays quick.
export function moveNumbers(
  source: Float64Array,
  less: number,
  rows: Uint32Array,
  target: Float64Array,
  places: Uint32Array,
  count: number,
): void {
  for (let i = 0; i < count; i++) target[places[i]] = source[rows[i]] - less;
}

export function moveCodes(source: Codes, rows: Uint32Array, target: Codes, places: Uint32Array, count: number): void {
  for (let i = 0; i < count; i++) target[places[i]] = source[rows[i]];
}

export function countNegative(values: Float64Array): number {
  let count = 0;
  for (let row = 0; row < values.length; row++) if (values[row] < 0) count++;
  return count;
}

export function hasRepeat(sorted: Float64Array): boolean {
  for (let row = 1; row < sorted.length; row++) if (sorted[row] === sorted[row - 1]) return true;
  return false;
}
