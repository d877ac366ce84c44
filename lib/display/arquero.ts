import type * as Arquero from 'arquero';
import { TickbookError } from '../core/errors.js';
import { onFirstUse } from '../core/on-first-use.js';

/** An arquero table. */
export type Table = Arquero.ColumnTable;

/** An array, or arquero's protocol for a column whose cells are made on demand. */
export type TableColumn = ArrayLike<unknown> | { length: number; at(row: number): unknown };

const arquero = onFirstUse<typeof Arquero>('arquero', import.meta.url);

/** Wraps columns without copying them. Give a Map when the names are the user's: an object reorders "600519". */
export function tableOfColumns(columns: Record<string, TableColumn> | Map<string, TableColumn>): Table {
  const entries = columns instanceof Map ? [...columns] : Object.entries(columns);
  const names = entries.map(([name]) => name);
  if (names.includes('__proto__'))
    throw new TickbookError('BAD_INPUT', 'An arquero table cannot have a column named "__proto__". Rename it.');
  return arquero().table(Object.fromEntries(entries), names);
}

/** The named fields of `rows`. A table without rows keeps its columns. */
export function tableOfRows<Row>(rows: readonly Row[], names: readonly (keyof Row & string)[]): Table {
  return tableOfColumns(new Map(names.map((name) => [name, rows.map((row) => row[name])])));
}
