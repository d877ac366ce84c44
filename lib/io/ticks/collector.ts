// From batches of a file's rows to the ticks that are kept.
import { option } from '../../core/message.js';
import { formatDay, formatTimeOfDay, MICROS_PER_DAY, MICROS_PER_SECOND } from '../../time/dates.js';
import { CellFault } from '../../time/cell-fault.js';
import type { ColumnGroup } from '../../frame/ingest/column-plan.js';
import { midQuote } from '../../prices/price-column.js';
import { numberRows } from '../../prices/trading-days.js';
import { midnightOf } from '../../frame/ingest/row-times.js';
import { WallClock } from '../../time/wall-clock.js';
import { areAllEqual, areFinite, spanOf } from '../loops/columns.js';
import type { OpenFile } from '../open-source.js';
import type { Batch } from '../row-source.js';
import { AssetNames, UNNAMED, UNWANTED } from './asset-names.js';
import { BlockTimes } from './block-times.js';
import { marketMidnights } from './file-clock.js';
import { NegativeQuotes } from './negative-quotes.js';
import { rangeOf, RowByRow, RunByRun, type Placement } from './placement.js';
import { priceRepairs } from './prices.js';
import type { RepeatedRow } from './row-order.js';
import { RowFilter } from './row-filter.js';
import { RowStore } from './row-store.js';
import type { TickPlan } from './tick-plan.js';

export interface Selection {
  /** The name of the ticks of a file that names no asset. */
  asset: string;
  assets?: readonly string[];
  /** Instants; `to` is not included. */
  from: number;
  to: number;
  keepMissing: boolean;
}

/** The rows of a batch that are kept. Their instants are `times` less `offset`. */
interface KeptRows {
  placement: Placement;
  times: Float64Array;
  offset: number;
}

export const NOT_ASKED_FOR = 'not among the assets asked for';
export const OUTSIDE_PERIOD = 'outside from and to';

export class TickCollector {
  readonly assets: AssetNames;
  store: RowStore;
  readonly clock: WallClock;
  /** The names of the stored numbers after the time, and of the stored codes after the nanoseconds. */
  readonly numberNames: string[];
  readonly textNames: string[];
  /** By the asset's number, its ticks in an hour that the clocks repeat. */
  readonly repeated: RepeatedRow[][] = [];
  readonly negativeQuotes: NegativeQuotes;
  rows = 0;
  ticks = 0;
  /** Whether any time was read on the zone's wall clock, and an offset other than 0 that a stamp has. */
  usedClock = false;
  writtenOffset = 0;

  private readonly repairPrices: () => void;
  private readonly placeDates?: (count: number) => void;
  private readonly mids: Float64Array;
  private readonly instants: Float64Array;
  private readonly absent: Float64Array;
  private readonly allRows: Uint32Array;
  private readonly keptRows: Uint32Array;
  /** Where each kept row goes in the store. */
  private readonly places: Uint32Array;
  private readonly filter?: RowFilter;
  private readonly blocks?: BlockTimes;

  /** @param midnight What is added to each row's time; NaN to keep bare times of day until the date is known. */
  constructor(
    private readonly file: OpenFile,
    private readonly plan: TickPlan,
    private readonly batch: Batch,
    private readonly selection: Selection,
    private readonly midnight: number,
  ) {
    const { groups } = plan.columns;
    this.numberNames = [
      ...new Set(groups.flatMap(({ isMid, numbers }) => [...(isMid ? ['value'] : []), ...numbers.keys()])),
    ];
    this.textNames = [...groups[0].texts.keys()];
    this.store = new RowStore(1 + this.numberNames.length, file.shareRead);
    this.assets = new AssetNames(plan, batch, file.errors.limits, selection.assets);
    this.clock = new WallClock(plan.zone, plan.request.times?.time.reader.isDaily);
    this.repairPrices = priceRepairs(plan, batch);
    if (plan.hasMarketDates) this.placeDates = marketMidnights(plan, batch);
    if (plan.keepColumn !== undefined) this.filter = new RowFilter(batch, plan.keepColumn, plan.layout.keep);
    if (plan.blockTimes.size > 0) this.blocks = new BlockTimes(file, plan.names, batch, plan.blockTimes);
    this.negativeQuotes = new NegativeQuotes((position) => file.source.placeOf(position));
    this.mids = new Float64Array(batch.capacity);
    this.instants = new Float64Array(batch.capacity);
    this.absent = new Float64Array(batch.capacity).fill(NaN);
    this.allRows = numberRows(0, new Uint32Array(batch.capacity));
    this.keptRows = new Uint32Array(batch.capacity);
    this.places = new Uint32Array(batch.capacity);
  }

  take(): void {
    if (this.filter?.update()) this.dropAll(this.filter.reason);
    const { batch, plan, assets, store, blocks } = this;
    this.rows += batch.count;
    this.repairPrices();
    this.addDates();
    blocks?.start();
    for (const group of plan.columns.groups) {
      if (blocks) {
        blocks.fill(group);
        this.placeDates?.(batch.count);
      }
      if (plan.columns.asset === undefined) assets.ofRows.fill(assets.numberOf(group.asset ?? this.selection.asset));
      else assets.readRows(plan.columns.asset);
      store.pages.addAssets(assets.wanted.texts.length);
      const values = this.valuesOf(group);
      const kept = this.selectAll(values) ?? this.select(group, values);
      this.copyKept(group, values, kept);
      if ((this.ticks += kept.placement.count) > this.file.errors.limits.maxRows)
        throw this.file.errors.limit('maxRows');
    }
  }

  /** The error for a row, which shows its wall time if that is the trouble. */
  errorAt(fault: CellFault, position: number, wall?: number): Error {
    const { source, errors } = this.file;
    const day = Math.floor((wall ?? 0) / MICROS_PER_DAY);
    const clock = formatTimeOfDay(((wall ?? 0) - day * MICROS_PER_DAY) / MICROS_PER_SECOND);
    const time = wall === undefined ? '' : `has the time ${formatDay(day)} ${clock}. `;
    return errors.error(fault.code, `${source.placeOf(position)} ${time}${fault.advice}`);
  }

  private dropAll(reason: string): void {
    this.plan.request.dropped.add(reason, this.file.source.samplePosition(0), this.ticks);
    this.store = new RowStore(1 + this.numberNames.length, this.file.shareRead);
    this.repeated.length = this.ticks = 0;
  }

  private addDates(): void {
    const { count, micros, offsets, dates } = this.batch;
    const { midnight } = this;
    if (this.plan.request.times?.date) for (let row = 0; row < count; row++) micros[row] += midnightOf(dates[row]);
    else if (midnight) for (let row = 0; row < count; row++) micros[row] += midnight;
    this.placeDates?.(count);
    if (this.plan.layout.isGmt || Number.isNaN(midnight)) for (let row = 0; row < count; row++) offsets[row] ||= 0;
  }

  private valuesOf({ isMid, numbers }: ColumnGroup): Float64Array {
    const { batch, mids } = this;
    if (!isMid) return batch.numbers[numbers.values().next().value!];
    const [bids, asks] = ['bid', 'ask'].map((role) => batch.numbers[numbers.get(role)!]);
    for (let row = 0; row < batch.count; row++) mids[row] = midQuote(bids[row], asks[row]);
    return mids;
  }

  /** What `select` does, for the usual batch: one whose rows are all kept and have the same offset from UTC. */
  private selectAll(values: Float64Array): KeptRows | undefined {
    const { count, offsets } = this.batch;
    if (count === 0 || this.filter?.isActive || !areAllEqual(offsets, count)) return undefined;
    const [times, assets] = [this.batch.micros.subarray(0, count), this.assets.ofRows.subarray(0, count)];
    const [least, greatest] = rangeOf(assets);
    if (least < 0 || !areFinite(times) || !areFinite(values.subarray(0, count))) return undefined;
    const span = spanOf(times);
    const isOnClock = Number.isNaN(offsets[0]);
    const offset = !isOnClock ? offsets[0] : this.plan.zone.name === 'UTC' ? 0 : this.clock.offsetBetween(...span);
    if (!(span[0] - offset >= this.selection.from && span[1] - offset < this.selection.to)) return undefined;
    if (isOnClock) this.usedClock = true;
    else if (offset !== 0) this.writtenOffset = offset;
    const { pages } = this.store;
    if (RunByRun.pays(count, greatest - least + 1, pages))
      return { placement: new RunByRun(assets, least, greatest, pages), times, offset };
    pages.placeAll(assets, count, this.places);
    return { placement: new RowByRow(this.allRows, this.places, count), times, offset };
  }

  /** The rows to keep. It finds their instants and places. */
  private select(group: ColumnGroup, values: Float64Array): KeptRows {
    const { batch, store, instants, clock, keptRows: rows, places } = this;
    const { count, micros, offsets, positions } = batch;
    const { from, to, keepMissing } = this.selection;
    const { request } = this.plan;
    const { filter } = this;
    const { ofRows } = this.assets;
    let kept = 0;
    for (let row = 0; row < count; row++) {
      const asset = ofRows[row];
      const wall = micros[row];
      let reason;
      if (asset === UNWANTED) reason = NOT_ASKED_FOR;
      else if (filter?.drops(row)) reason = filter.reason;
      else if (Number.isNaN(values[row]) && (!keepMissing || Number.isNaN(wall))) {
        reason = Number.isNaN(wall) ? 'no time and no value' : 'no value';
        if (group.isMid) this.noteIfNegative(group, row);
      } else {
        if (asset === UNNAMED || Number.isNaN(wall) || Math.abs(values[row]) === Infinity)
          this.checkRow(row, values[row]);
        const isOnClock = Number.isNaN(offsets[row]);
        const instant = isOnClock ? this.instantOf(row) : wall - offsets[row];
        const repeatsAfter = isOnClock ? clock.repeatsAfter : 0;
        if (!isOnClock && offsets[row] !== 0) this.writtenOffset = offsets[row];
        // The rows of a repeated hour tell each other's instants, so all are kept if any may be wanted.
        if (instant + 2 * repeatsAfter >= from && instant - repeatsAfter < to) {
          if (repeatsAfter > 0)
            (this.repeated[asset] ??= []).push({
              row: store.pages.countOf(asset),
              repeatsAfter,
              position: positions[row],
            });
          instants[row] = instant;
          places[kept] = store.pages.placeFor(asset);
          rows[kept++] = row;
          continue;
        }
        reason = OUTSIDE_PERIOD;
      }
      request.dropped.add(reason, positions[row]);
    }
    return { placement: new RowByRow(rows, places, kept), times: instants, offset: 0 };
  }

  private noteIfNegative({ numbers }: ColumnGroup, row: number): void {
    const { batch, assets, selection } = this;
    if (!(batch.numbers[numbers.get('bid')!][row] < 0 || batch.numbers[numbers.get('ask')!][row] < 0)) return;
    const wall = batch.micros[row];
    if (Number.isNaN(wall)) return;
    const offset = batch.offsets[row];
    const instant = Number.isNaN(offset) ? (this.plan.zone.instantsAt(wall)[0] ?? wall) : wall - offset;
    if (instant < selection.from || instant >= selection.to) return;
    this.negativeQuotes.add(assets.wanted.texts[assets.ofRows[row]] ?? selection.asset, batch.positions[row]);
  }

  private checkRow(row: number, value: number): void {
    const { micros, positions } = this.batch;
    const fail = (advice: string): Error => this.errorAt(new CellFault(advice), positions[row]);
    if (Number.isNaN(micros[row])) throw fail('has a value but no date or time. Complete or remove the row.');
    if (this.assets.ofRows[row] === UNNAMED)
      throw fail(
        `names no asset. Complete or remove the row, or name another column with the option ${option('asset')}.`,
      );
    if (!this.selection.keepMissing) throw fail(`has the value ${value}. Correct or remove the row.`);
  }

  private instantOf(row: number): number {
    const { micros, positions } = this.batch;
    this.usedClock = true;
    try {
      return this.clock.instantOf(micros[row]);
    } catch (fault) {
      throw fault instanceof CellFault ? this.errorAt(fault, positions[row], micros[row]) : fault;
    }
  }

  private copyKept(
    { numbers, texts }: ColumnGroup,
    values: Float64Array,
    { placement, times, offset }: KeptRows,
  ): void {
    const { batch, store } = this;
    store.grow();
    placement.moveNumbers(times, offset, store.numbers[0]);
    this.numberNames.forEach((name, i) => {
      const source = i === 0 ? values : batch.numbers[numbers.get(name) ?? -1];
      placement.moveNumbers(source ?? this.absent, 0, store.numbers[1 + i]);
    });
    if (placement.count > 0 && (batch.nanos[0] !== 0 || !areAllEqual(batch.nanos, batch.count)))
      placement.moveCodes(batch.nanos, store.codesFor(0, 1000));
    this.textNames.forEach((name, i) => {
      const column = texts.get(name)!;
      placement.moveCodes(batch.codes[column], store.codesFor(1 + i, batch.labels[column].texts.length));
    });
  }
}
