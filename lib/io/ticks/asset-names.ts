import { Recoding } from '../loops/columns.js';
import { Labels, type Batch } from '../row-source.js';
import type { Limits } from '../options.js';
import type { TickPlan } from './tick-plan.js';

/** In place of an asset's number. */
export const [UNWANTED, UNNAMED] = [-1, -2];

/** Gives each row of a batch the number of its asset. */
export class AssetNames {
  /** The assets that are wanted, by their numbers. */
  readonly wanted: Labels;
  /** All that the file names. */
  readonly seen = new Set<string>();
  readonly ofRows: Int32Array;
  private readonly filter?: Set<string>;
  private readonly byName = new Recoding(1 - UNNAMED);
  /** The numbers by the code in the column of suffixes, and then by that in the column of names. */
  private readonly bySuffix: number[][] = [];

  constructor(
    private readonly plan: TickPlan,
    private readonly batch: Batch,
    limits: Limits,
    filter?: readonly string[],
  ) {
    this.wanted = new Labels(limits);
    this.filter = filter && new Set(filter);
    this.ofRows = new Int32Array(batch.capacity);
  }

  numberOf(name: string): number {
    if (name === '') return UNNAMED;
    this.seen.add(name);
    return !this.filter || this.filter.has(name) ? this.wanted.codeOf(name) : UNWANTED;
  }

  /** Fills `ofRows` from the column of names. */
  readRows(column: number): void {
    const { batch, ofRows } = this;
    const { suffixColumn } = this.plan;
    if (suffixColumn !== undefined) return this.readWithSuffixes(column, suffixColumn);
    const codes = batch.codes[column].subarray(0, batch.count);
    const { texts } = batch.labels[column];
    this.byName.apply(codes, texts.length, ofRows, (row) => this.numberOf(texts[codes[row]]));
  }

  private readWithSuffixes(column: number, suffixColumn: number): void {
    const { batch, ofRows, bySuffix } = this;
    const [codes, suffixes] = [batch.codes[column], batch.codes[suffixColumn]];
    const [names, endings] = [batch.labels[column].texts, batch.labels[suffixColumn].texts];
    for (let row = 0; row < batch.count; row++) {
      ofRows[row] = (bySuffix[suffixes[row]] ??= [])[codes[row]] ??= this.numberOf(
        withSuffix(names[codes[row]], endings[suffixes[row]].trim()),
      );
    }
  }
}

/** R and pandas write a missing suffix as a word. */
function withSuffix(name: string, suffix: string): string {
  return /^(|NA|nan|None)$/.test(suffix) ? name : `${name}.${suffix}`;
}
