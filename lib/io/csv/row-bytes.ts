// Rows as the bytes of their lines, without a string for each cell.
import type { Codes } from '../../prices/series-parts.js';
import { MICROS_PER_DAY } from '../../time/dates.js';
import type { Zone } from '../../time/zone.js';
import { endOf, Stage } from '../loops/stage.js';

/** No number or instant is longer. */
const SLOT_BYTES = 48;
const AFFIX_BYTES = 16;

/** One column of some rows. Row i of a text column holds `labels[codes[i]]`, and all its rows have so many bytes. */
export type RowCells =
  | { numbers: Float64Array }
  | { instants: Float64Array; zone: Zone }
  | { codes: Codes; labels: readonly Uint8Array[]; totalBytes: number };

/** The lines of `count` rows. They are valid until any other loop of the readers or writers runs. */
export function rowBytes(columns: readonly RowCells[], count: number): Uint8Array {
  const textBytes = columns.reduce((sum, cells) => sum + ('codes' in cells ? cells.totalBytes : SLOT_BYTES * count), 0);
  const stage = new Stage(2 * textBytes + columns.length * (17 * count + 2 * SLOT_BYTES));
  const spans = stage.reserve(Uint32Array, 2 * count * columns.length);
  columns.forEach((cells, j) => {
    const own = spans.subarray(2 * count * j, 2 * count * (j + 1));
    if ('numbers' in cells) placeNumbers(stage, cells.numbers, own);
    else if ('instants' in cells) placeInstants(stage, cells.instants, cells.zone, own);
    else placeTexts(stage.reserve(Uint8Array, cells.totalBytes), cells.codes, cells.labels, own);
  });
  const out = stage.reserve(Uint8Array, textBytes + count * columns.length);
  const end = stage.kernels.joinCells(spans.byteOffset, count, columns.length, out.byteOffset) >>> 0;
  return out.subarray(0, end - out.byteOffset);
}

function writeAscii(text: string, out: Uint8Array, start: number): number {
  for (let i = 0; i < text.length; i++) out[start + i] = text.charCodeAt(i);
  return text.length;
}

function placeNumbers(stage: Stage, numbers: Float64Array, spans: Uint32Array): void {
  const [cells, slots] = [stage.copyOf(numbers), stage.reserve(Uint8Array, SLOT_BYTES * numbers.length)];
  if (stage.kernels.writeNumbers(cells.byteOffset, endOf(cells), slots.byteOffset, spans.byteOffset) === 0) return;
  for (let row = 0; row < numbers.length; row++)
    spans[2 * row + 1] ||= writeAscii(String(numbers[row]), slots, SLOT_BYTES * row);
}

/** As `zone.formatIso` writes them. That is asked only when the date or the offset may have changed. */
function placeInstants(stage: Stage, instants: Float64Array, zone: Zone, spans: Uint32Array): void {
  const [cells, slots] = [stage.copyOf(instants), stage.reserve(Uint8Array, SLOT_BYTES * instants.length)];
  const affixes = stage.reserve(Uint8Array, 2 * AFFIX_BYTES);
  for (let row = 0; row < instants.length;) {
    const [first, offset] = [instants[row], zone.offsetAt(instants[row])];
    const [, date, suffix] = /^(.*T)[\d:.]+(.*)$/.exec(zone.formatIso(first))!;
    const midnight = Math.floor((first + offset) / MICROS_PER_DAY) * MICROS_PER_DAY - offset;
    const stop = stage.kernels.writeInstants(
      cells.byteOffset + 8 * row,
      endOf(cells),
      slots.byteOffset + SLOT_BYTES * row,
      spans.byteOffset + 8 * row,
      midnight,
      first,
      Math.min(midnight + MICROS_PER_DAY, zone.offsetHoldsUntil(first)),
      affixes.byteOffset,
      writeAscii(date, affixes, 0),
      writeAscii(suffix, affixes, AFFIX_BYTES),
    );
    row = ((stop >>> 0) - cells.byteOffset) / 8;
  }
}

/** A run of rows with one label shares its bytes. */
function placeTexts(texts: Uint8Array, codes: Codes, labels: readonly Uint8Array[], spans: Uint32Array): void {
  const address = texts.byteOffset;
  for (let row = 0, start = 0, end = 0; row < codes.length; row++) {
    if (row === 0 || codes[row] !== codes[row - 1]) {
      const label = labels[codes[row]];
      start = end;
      for (let i = 0; i < label.length; i++) texts[end++] = label[i];
    }
    spans[2 * row] = address + start;
    spans[2 * row + 1] = end - start;
  }
}
