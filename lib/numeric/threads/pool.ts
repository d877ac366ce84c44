import { MessageChannel, receiveMessageOnPort, Worker, type MessagePort } from 'node:worker_threads';
import { warn } from '../../core/warnings.js';
import type { Assignment, Reply } from './task.js';

interface Member {
  worker: Worker;
  port: MessagePort;
}

/** The one set of worker threads. They start on first use, and never keep the process alive. */
class Pool {
  /** Counts the calls of `stop`, so that unfinished work can tell that it was stopped. */
  generation = 0;
  /** Whether the main thread is inside a job whose siblings occupy the workers. */
  isBusy = false;
  /** Where the replies to each open assignment go. */
  readonly receivers = new Map<number, (reply: Reply) => void>();
  private members: Member[] = [];
  /** Shared memory is used again, since fresh pages are slow to touch and V8 is in no hurry to free shared ones. */
  private spareMemory: SharedArrayBuffer[] = [];

  takeMemory(bytes: number): SharedArrayBuffer {
    const spare = this.spareMemory.sort((a, b) => a.byteLength - b.byteLength);
    const fitting = spare.findIndex(({ byteLength }) => byteLength >= bytes);
    // If none fits, the largest makes way for the new one.
    const [memory] = spare.splice(fitting, 1);
    return fitting < 0 ? new SharedArrayBuffer(Math.ceil(1.25 * bytes)) : memory;
  }

  /** Only for memory that no worker still reads. */
  returnMemory(memory: SharedArrayBuffer): void {
    this.spareMemory.push(memory);
  }

  assign(assignment: Assignment, workers: number): void {
    while (this.members.length < workers) this.members.push(this.start());
    for (const { port } of this.members.slice(0, workers)) port.postMessage(assignment);
  }

  /** Hands on the replies that have come, without the event loop, which a synchronous caller is blocking. */
  deliver(): void {
    for (const { port } of this.members) {
      for (let received; (received = receiveMessageOnPort(port));) {
        const reply = received.message as Reply;
        this.receivers.get(reply.id)?.(reply);
      }
    }
  }

  stop(): void {
    for (const { worker } of this.members) void worker.terminate();
    this.members = [];
    this.spareMemory = [];
    this.receivers.clear();
    this.isBusy = false;
    this.generation++;
  }

  private start(): Member {
    const { port1: port, port2 } = new MessageChannel();
    // The parent's flags, such as --input-type or --inspect, would break or stall a worker.
    const worker = new Worker(new URL('./worker.js', import.meta.url), {
      workerData: port2,
      transferList: [port2],
      execArgv: [],
    });
    worker.on('error', (error) => {
      this.members = this.members.filter((member) => member.worker !== worker);
      warn('THREAD_FAILED', `A worker thread failed, so the others do its work: ${error.message}`);
    });
    worker.unref();
    return { worker, port };
  }
}

export const pool = new Pool();

/**
 * Ends the worker threads and frees their memory. Threaded work under way fails as INTERRUPTED. They start again when
 * needed.
 */
export function stopThreads(): void {
  pool.stop();
}
