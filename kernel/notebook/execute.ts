import { dirname, resolve } from 'node:path';
import { startProgress, TickbookError } from '../../lib/index.js';
import { readCount, sessionSince } from '../../lib/internal.js';
import type { Emit, Engine, ErrorOutput, Outcome } from '../engine/outputs.js';
import { OutputRecorder } from '../engine/recorder.js';
import { HELP_REQUEST } from '../engine/source.js';
import { optimiseLater } from './later-optimising.js';
import { isTagged, type CodeCell, type Notebook } from './nbformat.js';
import { addInjectedCell, assignParameters, type Parameters } from './parameters.js';
import { readNotebook } from './read.js';

export interface RunOptions {
  parameters?: Parameters;
  /** Sees each output as it comes. */
  onOutput?: Emit;
}

export interface Run {
  /** With its outputs, up to the cell that failed. */
  notebook: Notebook;
  /** Names the cell that failed. */
  failure?: TickbookError;
  /** The first throw in a timer or unhandled rejection, which fails no cell. */
  strayError?: string;
  /** The last value of a variable of the notebook. */
  getVariable(name: string): unknown;
}

const KERNEL = { display_name: 'tickbook', language: 'typescript', name: 'tickbook' };
const LANGUAGE = { file_extension: '.ts', mimetype: 'text/typescript', name: 'typescript' };

/** Runs a notebook's cells in this process, up to the first that fails. It writes nothing. */
export async function runNotebook(path: string, { parameters = {}, onOutput }: RunOptions = {}): Promise<Run> {
  const notebook = await readNotebook(path);
  const { tickbook: earlierRun, ...metadata } = notebook.metadata;
  notebook.metadata = { ...metadata, kernelspec: KERNEL, language_info: LANGUAGE };
  const numbers = new Map(notebook.cells.map((cell, i) => [cell, i + 1]));
  const injected = addInjectedCell(notebook, path, parameters);
  const cells = notebook.cells.filter((cell): cell is CodeCell => cell === injected || isToRun(cell));

  optimiseLater();
  const { createEngine } = await import('../engine/engine.js');
  const engine = await createEngine({
    directory: dirname(resolve(path)),
    onStrayError: (text) => (run.strayError ??= text.trimEnd()),
  });
  const run: Run = { notebook, getVariable: (name) => engine.getVariable(name) };
  const recorder = new OutputRecorder();
  const progress = startProgress(`Running ${path}`, cells.length);
  const [folder, readsBefore] = [process.cwd(), readCount()];
  try {
    let declared: string[] = [];
    for (const [i, cell] of cells.entries()) {
      cell.execution_count = i + 1;
      if (cell === injected) {
        cell.source = assignParameters(engine, declared, parameters);
        continue;
      }
      const record = recorder.emitterFor(cell.outputs);
      const where = `cell ${numbers.get(cell)} of ${path} (In [${i + 1}], id ${cell.id})`;
      const outcome = await runCell(engine, cell, where, (output) => {
        record(output);
        onOutput?.(output);
      });
      if (outcome.status === 'error' && !isTagged(cell, 'raises-exception'))
        return { ...run, failure: cellFailed(where, outcome.error) };
      declared = outcome.status === 'ok' && isTagged(cell, 'parameters') ? outcome.variables : [];
      progress.advance();
    }
    return run;
  } finally {
    progress.finish();
    engine.close();
    notebook.metadata.tickbook = { session: sessionSince(readsBefore).toJSON() };
    // The caller's relative paths must lead where they did, whatever folder a cell has moved to.
    process.chdir(folder);
  }
}

function isToRun(cell: Notebook['cells'][number]): boolean {
  if (cell.cell_type !== 'code' || isTagged(cell, 'skip-execution')) return false;
  return cell.source.trim() !== '' && !HELP_REQUEST.test(cell.source);
}

/** A cell that still ends the process, past the engine's guard, must not pass for a success. */
async function runCell(engine: Engine, cell: CodeCell, where: string, emit: Emit): Promise<Outcome> {
  const onExit = (): void => {
    engine.close();
    console.error(`tickbook: the process was ended in ${where}.`);
    process.exitCode ||= 1;
  };
  process.once('exit', onExit);
  try {
    return await engine.execute(cell.source, emit, { executionCount: cell.execution_count! });
  } finally {
    process.off('exit', onExit);
  }
}

function cellFailed(where: string, { traceback }: ErrorOutput): TickbookError {
  return new TickbookError('CELL_FAILED', `${where} failed:\n${traceback.join('\n')}`);
}
