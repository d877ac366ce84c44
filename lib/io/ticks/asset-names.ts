import { Labels, type Batch } from '../row-source.js';
import type { Limits } from '../options.js';
import { translate } from './batch-loops.js';
import type { TickPlan } from './tick-plan.js';

/** In place of an asset's number. */
export const [UNWANTED, UNNAMED] = [-1, -2];
/** Added to the numbers in a table, so that 0 can mean "not looked up yet". */
const BIAS = 3;

/** Gives each row of a batch the number of its asset. */
export class AssetNames {
  /** The assets that are wanted, by their numbers. */
  readonly wanted: Labels;
  /** All that the file names. */
  readonly seen = new Set<string>();
  readonly ofRows: Int32Array;
  private readonly filter?: Set<string>;
  /** The biased numbers by the code in the column of names. */
  private byName = new Int32Array(0);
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
    const codes = batch.codes[column];
    const { texts } = batch.labels[column];
    if (this.byName.length < texts.length) {
      const known = this.byName;
      (this.byName = new Int32Array(2 * texts.length)).set(known);
    }
    for (let row = 0; (row = translate(codes, this.byName, BIAS, ofRows, row, batch.count)) < batch.count;)
      this.byName[codes[row]] = BIAS + this.numberOf(texts[codes[row]]);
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
