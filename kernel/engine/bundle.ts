// How a value is shown.
import { setImmediate } from 'node:timers/promises';
import { inspect } from 'node:util';
import { Chart, showTable, type MimeBundle, type TableLike } from '../../lib/index.js';

const DISPLAY = Symbol.for('Jupyter.display');

/** A longer list shows only the items at its two ends. */
const LONGEST_LIST = 100;
const ITEMS_AT_EACH_END = 5;
/** Longer text, as of an object with a key for each day, shows only the lines at its two ends. */
const MOST_LINES = 200;
const LINES_AT_EACH_END = 20;
const DEPTH = 3;

type Members = Record<string | symbol, unknown>;

/** Text that `inspect` prints as it is. */
const verbatim = (text: string): object => ({ [inspect.custom]: () => text });

function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && !(value instanceof DataView) && !Buffer.isBuffer(value));
}

/** An arquero table or a danfo frame or series, as `showTable` takes it. */
function tableOf(value: Members): TableLike | undefined {
  if (typeof value.columnNames === 'function' && typeof value.getter === 'function') return value as TableLike;
  if (typeof value.$isSeries !== 'boolean') return undefined;
  const { index, columns, values } = value as { index: unknown[]; columns: string[]; values: unknown[][] };
  const hasLabels = index.some((label, row) => label !== row);
  if (!value.$isSeries && !hasLabels) return value as TableLike;
  const rows = value.$isSeries ? values.map((cell) => [cell]) : values;
  const labelled = { columns: ['', ...columns], ctypes: [], values: rows.map((row, i) => [index[i], ...row]) };
  return labelled as unknown as TableLike;
}

/** A copy for `inspect`, with long lists and tables cut to a head and a tail. */
function shortened(value: unknown, depth: number): unknown {
  if (typeof value !== 'object' || value === null || depth > DEPTH) return value;
  const table = tableOf(value as Members);
  if (table) return verbatim(String(showTable(table)));
  if (isList(value) && value.length > LONGEST_LIST) {
    const itemsFrom = (start: number): unknown[] =>
      Array.from({ length: ITEMS_AT_EACH_END }, (_, i) => shortened(value[start + i], depth + 1));
    const ends = [...itemsFrom(0), verbatim('…'), ...itemsFrom(value.length - ITEMS_AT_EACH_END)];
    const items = inspect(ends, { depth: DEPTH - depth, compact: true, breakLength: 120 });
    return verbatim(`${value.constructor.name}(${value.length}) ${items}`);
  }
  const prototype = Object.getPrototypeOf(value);
  if (prototype !== Array.prototype && prototype !== Object.prototype) return value;
  const members = Object.getOwnPropertyDescriptors(value);
  for (const member of Object.values(members)) if ('value' in member) member.value = shortened(member.value, depth + 1);
  return Object.defineProperties(Array.isArray(value) ? [] : {}, members);
}

function textOf(value: unknown): string {
  const lines = inspect(shortened(value, 0), { depth: DEPTH, breakLength: 100 }).split('\n');
  const extra = lines.length - 2 * LINES_AT_EACH_END;
  if (lines.length > MOST_LINES && typeof value !== 'string')
    lines.splice(LINES_AT_EACH_END, extra, `  … ${extra} more lines`);
  return lines.join('\n');
}

/** A copy as JSON, so that what cannot be sent or stored fails in the cell that made it. */
function checked(bundle: unknown, value: object): MimeBundle {
  if (typeof bundle !== 'object' || bundle === null || Object.keys(bundle).some((type) => !type.includes('/'))) {
    throw new TypeError('A Jupyter.display method must return an object with media types as keys, such as text/html.');
  }
  const entries = Object.entries(bundle).map(([type, data]) => [
    type,
    data instanceof Uint8Array ? Buffer.from(data).toString('base64') : data,
  ]);
  const copy = JSON.parse(JSON.stringify(Object.fromEntries(entries))) as MimeBundle;
  const wrong = Object.keys(copy).find((type) => !/[/+]json$/.test(type) && typeof copy[type] !== 'string');
  if (wrong) throw new TypeError(`A Jupyter.display method must give ${wrong} as text or as bytes.`);
  return { ...copy, 'text/plain': copy['text/plain'] ?? `[${value.constructor?.name ?? 'Object'}]` };
}

/** The drawing comes later, so it gets a copy: the cell may change the data in the meantime. */
async function draw(chart: Chart): Promise<MimeBundle> {
  const copy = Object.create(chart, { spec: { value: JSON.parse(JSON.stringify(chart.spec)) } });
  // An interrupt drops pending microtasks. If the import of Vega were among them, no chart would ever be drawn again.
  await setImmediate();
  return copy[DISPLAY]();
}

export function bundleOf(value: unknown): MimeBundle | Promise<MimeBundle> {
  if (typeof value !== 'object' || value === null) return { 'text/plain': textOf(value) };
  const table = tableOf(value as Members);
  if (table) return bundleOf(showTable(table));
  const method = (value as Members)[DISPLAY];
  if (typeof method !== 'function') return { 'text/plain': textOf(value) };
  const bundle: unknown = value instanceof Chart ? draw(value) : method.call(value);
  return bundle instanceof Promise ? bundle.then((ready) => checked(ready, value)) : checked(bundle, value);
}
