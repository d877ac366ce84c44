// Scanning a large file with the help of the thread pool. Helpers only turn plain pieces into rows. This thread takes
// all pieces in order, and reads itself whichever has a fault or anything unusual, so the result and the errors are
// those of one thread.
import { getThreads } from '../../numeric/threads/count.js';
import { pool } from '../../numeric/threads/pool.js';
import { Recoding } from '../loops/columns.js';
import type { OpenFile } from '../open-source.js';
import type { Batch, Pieces, ScanRequest } from '../row-source.js';
import { knowledgeOf } from './knowledge.js';
import { Relay, State, type Delivery, type RelayMemory } from './relay.js';

/** What a helper needs in order to open the file as this thread did. */
export interface HelpRequest {
  path: string;
  /** The reader's options, as plain data. */
  options: object;
  pieces: number;
  memory: RelayMemory;
}

/** Collecting is a third of the work, and cannot be shared. */
const MAX_HELPERS = 3;
const SLOTS = { perHelper: 4, spare: 2, maxBytes: 2 ** 27 };
/** A helper that has died cannot say so. */
const PATIENCE_MILLIS = 3000;

export function helperCount(): number {
  return pool.isBusy ? 0 : Math.min(getThreads() - 1, MAX_HELPERS);
}

export async function scanWithHelp(
  file: OpenFile,
  scan: { batch: Batch; pieces: Pieces; request: ScanRequest; options: object },
  take: () => void,
): Promise<void> {
  const { batch, pieces, request, options } = scan;
  const { count, maxRows } = pieces;
  const helpers = helperCount();
  const hasDates = request.times?.date !== undefined;
  const slotBytes = Relay.bytesPerSlot(batch, hasDates, maxRows);
  const slotCount = Math.min(SLOTS.perHelper * helpers + SLOTS.spare, Math.floor(SLOTS.maxBytes / slotBytes));
  const slots = Array.from({ length: slotCount < 2 ? 0 : slotCount }, () => new SharedArrayBuffer(slotBytes));
  const relay = new Relay({ control: Relay.newControl(count), slots, maxRows }, batch, hasDates);
  if (slots.length > 0) callForHelp({ path: file.path!, options, pieces: count, memory: relay.memory }, helpers);
  try {
    for (let piece = 0; piece < count; piece++) {
      if (!relay.hasEnded) relay.moveTo(piece);
      const state =
        relay.hasEnded || relay.claim(piece, State.Collector)
          ? State.Collector
          : relay.outcomeOf(piece, PATIENCE_MILLIS);
      if (state === State.Helper) relay.end();
      const delivery = state === State.Delivered ? relay.deliveryOf(piece) : undefined;
      const isUsable =
        delivery?.knowledge === knowledgeOf(file.source, request) && hasRoomForLabels(file, batch, delivery);
      const offset = isUsable ? await pieces.passOver(piece, delivery.lines) : undefined;
      if (offset === undefined) await pieces.scan(piece, take);
      else replay(relay, batch, piece, delivery!, offset, take);
    }
  } finally {
    relay.end();
  }
}

function callForHelp(request: HelpRequest, helpers: number): void {
  const counter = (): Int32Array => new Int32Array(new SharedArrayBuffer(4));
  const module = new URL('./helper.js', import.meta.url).href;
  const jobs = new Array<null>(helpers).fill(null);
  pool.assign(
    { id: 0, module, name: 'startHelping', shared: request, jobs, first: 0, claimed: counter(), replies: counter() },
    helpers,
  );
}

/** Else a limit may be passed within the piece, and the error has to name its row. */
function hasRoomForLabels({ errors }: OpenFile, batch: Batch, { labels }: Delivery): boolean {
  return labels.every(
    (texts, column) => !texts || batch.labels[column].texts.length + texts.length <= errors.limits.maxAssets,
  );
}

/** @param offset What makes the helper's positions those of the file. */
function replay(
  relay: Relay,
  batch: Batch,
  piece: number,
  { batches, labels }: Delivery,
  offset: number,
  take: () => void,
): void {
  const recodings = labels.map(() => new Recoding());
  for (const stored of batches) {
    relay.load(piece, stored, offset);
    labels.forEach((texts, column) => {
      if (!texts) return;
      const codes = batch.codes[column].subarray(0, batch.count);
      recodings[column].apply(codes, texts.length, codes, (row) => batch.labels[column].codeOf(texts[codes[row]]));
    });
    take();
  }
  batch.count = 0;
}
