import { newCodes, type Codes } from '../../frame/series-parts.js';

const PAGE_ROWS = 128;
const FIRST_CAPACITY = 16 * PAGE_ROWS;
/** Room is made for the whole file at the rate so far, and a margin. What is never written takes up no memory. */
const GROWTH = { margin: 1.2, least: 1.5, most: 256, blind: 2 };
/** So a finished column is copied to its size only if half of its written pages are empty, or it is this much too long. */
const MOST_SPARE_ROOM = 4;
/** A column's memory is claimed this far ahead, since page faults in a run disturb the caches less than spread out. */
const [CLAIMED_AHEAD, NUMBERS_PER_SYSTEM_PAGE] = [1 << 17, 512];

type Column = Float64Array | Codes;

/**
 * Columns that rows of many assets are added to in any order, and that end up holding one asset after another. Each
 * asset fills a page of rows at a time, and at the end the pages are put in order where they lie, so that the rows are
 * never held twice.
 */
export class RowStore {
  numbers: Float64Array[];
  /** A column is absent while all its codes are 0. */
  codes: (Codes | undefined)[] = [];
  /** The rows of each asset so far, by its number. */
  readonly counts: number[] = [];
  private readonly nextPlaces: number[] = [];
  /** The asset of each page. */
  private readonly owners: number[] = [];
  private capacity = FIRST_CAPACITY;
  private claimed = 0;

  /** @param shareRead How much of the file has been read at least, or 0 if that is not known. */
  constructor(
    numberCount: number,
    private readonly shareRead: () => number,
  ) {
    this.numbers = Array.from({ length: numberCount }, () => new Float64Array(FIRST_CAPACITY));
  }

  /** Makes the assets up to this many known. */
  addAssets(count: number): void {
    while (this.counts.length < count) this.nextPlaces[this.counts.push(0) - 1] = 0;
  }

  /** The place of an asset's next row. Call `grow` before writing there. */
  placeFor(asset: number): number {
    return takePlace(asset, this.counts, this.nextPlaces, this.owners);
  }

  /** The same for the first `count` of these assets. */
  placeAll(assets: Int32Array, count: number, places: Uint32Array): void {
    takePlaces(assets, count, places, this.counts, this.nextPlaces, this.owners);
  }

  /** Makes room for all places that were given out. */
  grow(): void {
    const needed = this.owners.length * PAGE_ROWS;
    if (needed > this.capacity) this.enlarge(needed);
    if (needed <= this.claimed) return;
    this.claimed = Math.min(this.capacity, needed + Math.min(needed, CLAIMED_AHEAD));
    for (const column of this.numbers) {
      for (let row = needed; row < this.claimed; row += NUMBERS_PER_SYSTEM_PAGE) column[row] = 0;
    }
  }

  private enlarge(needed: number): void {
    const share = this.shareRead();
    const factor = share > 0 ? Math.min(GROWTH.most, Math.max(GROWTH.least, GROWTH.margin / share)) : GROWTH.blind;
    this.capacity = Math.ceil(needed * factor);
    this.numbers = this.numbers.map((column) => copyInto(new Float64Array(this.capacity), column));
    this.codes = this.codes.map(
      (column) => column && copyInto(newCodes(256 ** column.BYTES_PER_ELEMENT, this.capacity), column),
    );
  }

  /** A column of codes, widened if it could not tell so many apart. */
  codesFor(column: number, codeCount: number): Codes {
    const codes = (this.codes[column] ??= newCodes(codeCount, this.capacity));
    if (codeCount <= 256 ** codes.BYTES_PER_ELEMENT) return codes;
    return (this.codes[column] = copyInto(
      newCodes(codeCount, this.capacity),
      codes.subarray(0, this.owners.length * PAGE_ROWS),
    ));
  }

  /** Puts the assets in this order without gaps, and cuts the columns to their rows. */
  group(order: readonly number[]): void {
    const { counts, owners } = this;
    const firstPages: number[] = [];
    order.reduce((page, asset) => (firstPages[asset] = page) + Math.ceil(counts[asset] / PAGE_ROWS), 0);
    const nextPages = [...firstPages];
    const sources = new Int32Array(owners.length);
    owners.forEach((asset, page) => (sources[nextPages[asset]++] = page));

    const arrange = <Kind extends Column>(column: Kind): Kind => {
      permutePages(column, sources.slice());
      let rows = 0;
      for (const asset of order) {
        const start = firstPages[asset] * PAGE_ROWS;
        if (start > rows) column.copyWithin(rows, start, start + counts[asset]);
        rows += counts[asset];
      }
      const isWasteful = 2 * rows < owners.length * PAGE_ROWS || MOST_SPARE_ROOM * rows < column.length;
      return (isWasteful ? column.slice(0, rows) : column.subarray(0, rows)) as Kind;
    };
    this.numbers = this.numbers.map(arrange);
    this.codes = this.codes.map((column) => column && arrange(column));
  }
}

function takePlace(asset: number, counts: number[], nextPlaces: number[], owners: number[]): number {
  const startsPage = (counts[asset]++ & (PAGE_ROWS - 1)) === 0;
  const place = startsPage ? (owners.push(asset) - 1) * PAGE_ROWS : nextPlaces[asset];
  nextPlaces[asset] = place + 1;
  return place;
}

function takePlaces(
  assets: Int32Array,
  count: number,
  places: Uint32Array,
  counts: number[],
  nextPlaces: number[],
  owners: number[],
): void {
  for (let row = 0; row < count; row++) places[row] = takePlace(assets[row], counts, nextPlaces, owners);
}

function copyInto<Kind extends Column>(target: Kind, source: Column): Kind {
  target.set(source);
  return target;
}

/** Moves page `sources[i]` to page i, cycle by cycle. It uses up `sources`. */
function permutePages(column: Column, sources: Int32Array): void {
  for (let first = 0; first < sources.length; first++) {
    if (sources[first] === first) continue;
    const held = column.slice(first * PAGE_ROWS, (first + 1) * PAGE_ROWS);
    for (let page = first, source; (source = sources[page]) !== page; page = source) {
      sources[page] = page;
      if (source === first) column.set(held, page * PAGE_ROWS);
      else column.copyWithin(page * PAGE_ROWS, source * PAGE_ROWS, (source + 1) * PAGE_ROWS);
    }
  }
}
