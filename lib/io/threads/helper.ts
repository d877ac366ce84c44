// A pool thread's part in reading a large file: it opens the file by itself, and scans pieces ahead of the collector.
import { onWarning } from '../../core/warnings.js';
import { planColumns } from '../../frame/ingest/column-plan.js';
import type { OpenFile } from '../open-source.js';
import type { ScanRequest } from '../row-source.js';
import { withPlannedFile } from '../ticks/read-file.js';
import { knowledgeOf } from './knowledge.js';
import { Relay, State, type StoredBatch } from './relay.js';
import type { HelpRequest } from './shared-scan.js';

/** A collector that was interrupted cannot say so. */
const PATIENCE_MILLIS = 2000;

let work = Promise.resolve();

/** Whatever goes wrong here, the collector meets too, and reports. */
export function startHelping({ path, options, ...request }: HelpRequest): void {
  const settings = { caller: 'readTicks', options, planner: planColumns };
  work = work.then(async () => {
    const stop = onWarning(() => undefined);
    await withPlannedFile(path, settings, (file, plan) => help(file, plan.request, request)).catch(() => undefined);
    stop();
  });
}

async function help(
  file: OpenFile,
  request: ScanRequest,
  given: Pick<HelpRequest, 'pieces' | 'memory'>,
): Promise<void> {
  const { batch, pieces } = file.source.startScan(request);
  if (pieces?.count !== given.pieces) return;
  const relay = new Relay(given.memory, batch, request.times?.date !== undefined);
  for (let piece; (piece = claimNext(relay, pieces.count)) !== undefined;) {
    const knowledge = knowledgeOf(file.source, request);
    const batches: StoredBatch[] = [];
    const lines = await pieces
      .scanApart(piece, () => {
        if (batch.count === 0) return;
        const stored = relay.store(piece, batches.at(-1));
        if (!stored) throw new RangeError('The piece has more rows than its slot.');
        batches.push(stored);
      })
      .catch(() => undefined);
    if (lines === undefined || request.dropped.list().length > 0) return void relay.finish(piece);
    const labels = Array.from(batch.labels, (each) => each?.texts);
    const hasLearnt = knowledge !== knowledgeOf(file.source, request);
    if (!relay.finish(piece, hasLearnt ? undefined : { batches, lines, knowledge, labels }) && !hasLearnt) return;
  }
}

/** A piece that has a free slot, and lies so far ahead that the collector will not have to wait for it. */
function claimNext(relay: Relay, count: number): number | undefined {
  const slots = relay.memory.slots.length;
  const lead = Math.ceil(slots / 2);
  for (;;) {
    const { current } = relay;
    for (let piece = current + lead; piece < Math.min(count, current + slots); piece++) {
      if (relay.claim(piece, State.Helper)) return piece;
    }
    if (current + slots >= count || !relay.waitForMove(current, PATIENCE_MILLIS)) return undefined;
  }
}
