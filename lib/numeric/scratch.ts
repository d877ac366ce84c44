/** Memory that is used again and again, since fresh pages are slow to touch and to collect. It starts at a multiple of 8. */
export class Scratch {
  private buffer = new ArrayBuffer(0);

  /** They hold whatever was there, and replace those of the last call. */
  bytes(count: number): Buffer {
    if (count > this.buffer.byteLength)
      this.buffer = new ArrayBuffer(this.buffer.byteLength === 0 ? count : Math.ceil(1.25 * count));
    return Buffer.from(this.buffer, 0, count);
  }

  words(count: number): Uint32Array {
    return new Uint32Array(this.bytes(4 * count).buffer, 0, count);
  }

  copyOf(source: Uint8Array): Buffer {
    const copy = this.bytes(source.length);
    copy.set(source);
    return copy;
  }
}
