import { inspect } from 'node:util';

/** A longer list in a table's cell shows only its two ends. */
const MOST_ITEMS = 10;

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#39;' };

/** Makes text safe inside HTML or SVG, for displays that show names from files. */
export function escapeHtml(text: unknown): string {
  return String(text).replace(/[&<>"']/g, (character) => ENTITIES[character]);
}

/** A number to `digits` significant digits, the same in every locale. Whole digits are never rounded away. */
export function formatNumber(value: number, digits = 4): string {
  const size = Math.abs(value);
  if (!Number.isFinite(value) || (Number.isInteger(value) && size < 1e16)) return String(value);
  if (size < 1e-4 || size >= 1e16) return value.toExponential(digits - 1).replace(/\.?0+e/, 'e');
  return size >= 10 ** digits ? value.toFixed(0) : String(Number(value.toPrecision(digits)));
}

/** A share such as 0.975 as "97.5%". */
export function formatPercent(share: number, digits = 4): string {
  return `${formatNumber(Number((100 * share).toPrecision(12)), digits)}%`;
}

/** Any cell as one line of text. Control characters from a file must not reach a terminal. */
export function formatCell(value: unknown, digits?: number): string {
  if (typeof value === 'number') return formatNumber(value, digits);
  if (value === null || value === undefined) return '';
  if (value instanceof Date) return value.toJSON() ?? 'Invalid Date';
  if (Array.isArray(value)) return value.map((item) => formatCell(item, digits)).join(', ');
  return String(value).replace(/\p{Cc}/gu, ' ');
}

/** A table's cell. What would make it endless or "[object Object]" is shortened. */
function formatItem(value: unknown, digits: number): string {
  const isList = Array.isArray(value) || (ArrayBuffer.isView(value) && 'length' in value);
  if (!isList) return formatCell(isPlain(value) ? inspect(value, { breakLength: Infinity, depth: 0 }) : value, digits);
  const items = Array.from(value as unknown[]);
  if (items.length > MOST_ITEMS) items.splice(MOST_ITEMS / 2, items.length - MOST_ITEMS, '…');
  return items.map((item) => formatItem(item, digits)).join(', ');
}

const isPlain = (value: unknown): boolean =>
  typeof value === 'object' && value !== null && [undefined, Object.prototype.toString].includes(value.toString);

function decimalsOf(text: string): number {
  const [mantissa, exponent = 0] = text.split('e');
  return Math.max(0, (mantissa.split('.')[1]?.length ?? 0) - Number(exponent));
}

/** Four, but numbers as people write them, such as a price of 4321.25, are not rounded. */
const defaultDigits = (numbers: number[]): number => (numbers.every((x) => Number(x.toPrecision(7)) === x) ? 7 : 4);

/**
 * A column's cells as text. Its numbers get the same decimals, with at most two digits more than `digits` in the
 * largest. One that is too small for those decimals keeps its own form.
 */
export function formatColumn(values: readonly unknown[], digits?: number): string[] {
  const numbers = values.filter((value): value is number => Number.isFinite(value));
  const shown = digits ?? defaultDigits(numbers);
  const largest = numbers.reduce((most, x) => Math.max(most, Math.abs(x)), 0);
  const room = Math.max(0, shown + 1 - Math.floor(Math.log10(largest || 1)));
  const needs = (x: number): number => decimalsOf(formatNumber(x, shown));
  // Among correlations and probabilities, two digits of a small one are enough.
  const fits = (x: number): boolean => needs(x) <= room || (largest <= 1 && Math.abs(x) >= 10 ** (1 - room));
  const aligned = new Set<unknown>(formatNumber(largest, shown).includes('e') ? [] : numbers.filter(fits));
  const decimals = Math.min(
    room,
    [...aligned].reduce((most: number, x) => Math.max(most, needs(x as number)), 0),
  );
  const mantissas = numbers.map((x) => /\.(\d+)e/.exec(formatNumber(x, shown))?.[1].length ?? 0);
  const mantissa = mantissas.reduce((most, length) => Math.max(most, length), 0);
  return values.map((value) => {
    if (typeof value !== 'number') return formatItem(value, shown);
    if (aligned.has(value)) return value.toFixed(decimals);
    const text = formatNumber(value, shown);
    return text.includes('e') ? value.toExponential(mantissa) : text;
  });
}
