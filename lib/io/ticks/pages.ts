import type { Codes } from '../../prices/series-parts.js';
import { takePlaces } from './batch-loops.js';

/** Large pages are quicker to put in order, but each asset leaves a part of one empty. */
const PAGE_ROWS = { most: 1024, least: 2 };
/** All assets' last pages may hold this many rows, or a quarter of the rows so far. */
const spareRows = (assets: number): number => (assets <= 1024 ? 2 ** 17 : 2 ** 15);
/** A loop moves pages up to this size faster than a call does. */
const MAX_LOOPED_ROWS = 16;

export type Column = Float64Array | Codes;

export function copyInto<Kind extends Column>(target: Kind, source: Column): Kind {
  target.set(source);
  return target;
}

/** Gives rows of many assets, in any order, their places in columns. Each asset fills a page of rows at a time. */
export class Pages {
  /** By the asset's number, how many places it has been given in all. */
  private readonly given: number[] = [];
  /** Likewise the next of the places that it holds, and their end. */
  private nextPlaces = new Uint32Array(0);
  private ends = new Uint32Array(0);
  /** The asset of each page. */
  private owners: number[] = [];
  pageRows = PAGE_ROWS.most;

  /** The rows that all pages have room for. */
  get length(): number {
    return this.owners.length * this.pageRows;
  }

  /** The rows of an asset so far. */
  countOf(asset: number): number {
    return this.given[asset] - (this.ends[asset] - this.nextPlaces[asset]);
  }

  /** The same for each asset, by its number. */
  counts(): number[] {
    return this.given.map((_, asset) => this.countOf(asset));
  }

  /** Makes the assets up to this many known. */
  addAssets(count: number): void {
    while (this.given.length < count) this.given.push(0);
    if (count > this.ends.length) {
      this.nextPlaces = copyInto(new Uint32Array(2 * count), this.nextPlaces);
      this.ends = copyInto(new Uint32Array(2 * count), this.ends);
    }
    let { pageRows } = this;
    while (pageRows > PAGE_ROWS.least && count * pageRows > Math.max(spareRows(count), this.length / 4)) pageRows /= 2;
    if (pageRows === this.pageRows) return;
    const { owners } = this;
    const parts = this.pageRows / pageRows;
    this.owners = Array.from({ length: owners.length * parts }, (_, page) => owners[Math.floor(page / parts)]);
    this.pageRows = pageRows;
  }

  /** How many of an asset's next places follow one another. */
  placesInARow(asset: number): number {
    return this.ends[asset] - this.nextPlaces[asset] || this.pageRows;
  }

  /** The place of an asset's next row, or of the first of several that follow one another. */
  placeFor(asset: number, rows = 1): number {
    if (this.nextPlaces[asset] === this.ends[asset]) this.addPage(asset);
    return (this.nextPlaces[asset] += rows) - rows;
  }

  /** The places for the first `count` of these assets' rows. */
  placeAll(assets: Int32Array, count: number, places: Uint32Array): void {
    for (let row = 0; (row = takePlaces(assets, this.nextPlaces, this.ends, places, row, count)) < count;)
      this.addPage(assets[row]);
  }

  private addPage(asset: number): void {
    this.nextPlaces[asset] = this.length;
    this.ends[asset] = this.owners.push(asset) * this.pageRows;
    this.given[asset] += this.pageRows;
  }

  /** Moves the rows within each column, so that it starts with those of the assets in this order, without gaps. */
  arrange(columns: readonly Column[], order: readonly number[]): void {
    const { owners, pageRows } = this;
    const counts = this.counts();
    const owned = counts.map(() => 0);
    for (const asset of owners) owned[asset]++;
    const firstPages = [...owned];
    order.reduce((page, asset) => (firstPages[asset] = page) + owned[asset], 0);
    const nextPages = [...firstPages];
    const sources = new Int32Array(owners.length);
    owners.forEach((asset, page) => (sources[nextPages[asset]++] = page));

    for (const column of columns) {
      permutePages(column, sources.slice(), pageRows);
      let rows = 0;
      for (const asset of order) {
        const start = firstPages[asset] * pageRows;
        if (start > rows) column.copyWithin(rows, start, start + counts[asset]);
        rows += counts[asset];
      }
    }
  }
}

/** Moves page `sources[i]` to page i, cycle by cycle. It uses up `sources`. */
function permutePages(column: Column, sources: Int32Array, pageRows: number): void {
  const held = column.slice(0, pageRows);
  const move = (target: Column, to: number, source: Column, from: number): void => {
    if (pageRows <= MAX_LOOPED_ROWS) for (let row = 0; row < pageRows; row++) target[to + row] = source[from + row];
    else if (target === source) target.copyWithin(to, from, from + pageRows);
    else target.set(source.subarray(from, from + pageRows), to);
  };
  for (let first = 0; first < sources.length; first++) {
    if (sources[first] === first) continue;
    move(held, 0, column, first * pageRows);
    for (let page = first, source; (source = sources[page]) !== page; page = source) {
      sources[page] = page;
      if (source === first) move(column, page * pageRows, held, 0);
      else move(column, page * pageRows, column, source * pageRows);
    }
  }
}
