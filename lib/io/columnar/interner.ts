const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

/** A column of so many distinct texts holds times or notes, and looking for repeats in it would not pay. */
const SLOTS = 1 << 14;
const MAX_PROBES = 8;
/** A text of up to this many bytes, such as a ticker, makes two words with its length. */
const SHORT_BYTES = 7;
const SHORT_SLOT_BITS = 12;
/** For each length, which bits of the two words are its text. */
const SHORT_MASKS = Int32Array.from(
  { length: 2 * SHORT_BYTES + 2 },
  (_, i) => 256 ** Math.min(4, Math.max(0, (i >> 1) - 4 * (i % 2))) - 1,
);

/** Numbers the distinct texts of a column from their bytes, so that each is decoded once. Code 0 is null. */
export class Interner {
  readonly dictionary: (string | null)[] = [null];
  /** A code for each hash, and where the bytes of each code are kept. */
  private readonly codes = new Uint32Array(SLOTS);
  private readonly starts: number[] = [0, 0];
  private kept = new Uint8Array(256);
  /** By their hash, the two words and the code of the last short texts. No loop over their bytes is mispredicted. */
  private readonly shortTexts = new Int32Array(4 << SHORT_SLOT_BITS);

  /** `codeOf`, but quicker for short texts. @param words A view of the same bytes. */
  codeIn(bytes: Uint8Array, words: DataView, start: number, end: number): number {
    const length = end - start;
    if (!(length >= 0 && length <= SHORT_BYTES && start >= 0 && start + 8 <= bytes.length))
      return this.codeOf(bytes, start, end);
    const low = words.getInt32(start, true) & SHORT_MASKS[2 * length];
    const high = (words.getInt32(start + 4, true) & SHORT_MASKS[2 * length + 1]) | ((length + 1) << 24);
    const slot = (Math.imul(low ^ Math.imul(high, 0x85ebca77), 0x9e3779b1) >>> (32 - SHORT_SLOT_BITS)) << 2;
    const { shortTexts } = this;
    if (shortTexts[slot] !== low || shortTexts[slot + 1] !== high) {
      shortTexts[slot + 2] = this.codeOf(bytes, start, end);
      shortTexts[slot] = low;
      shortTexts[slot + 1] = high;
    }
    return shortTexts[slot + 2];
  }

  codeOf(bytes: Uint8Array, start: number, end: number): number {
    if (!(start >= 0 && start <= end && end <= bytes.length)) throw new RangeError('a text lies outside its column');
    let hash = 0;
    for (let i = start; i < end; i++) hash = Math.imul(hash ^ bytes[i], 0x9e3779b1);
    const { codes, starts, kept } = this;
    for (let probe = 0, slot = hash >>> 18; probe < MAX_PROBES; probe++, slot = (slot + 1) & (SLOTS - 1)) {
      const code = codes[slot];
      if (code === 0) return (codes[slot] = this.add(bytes.subarray(start, end)));
      let at = starts[code];
      if (starts[code + 1] - at !== end - start) continue;
      let i = start;
      while (i < end && bytes[i] === kept[at++]) i++;
      if (i === end) return code;
    }
    starts.push(starts.at(-1)!);
    return this.dictionary.push(decoder.decode(bytes.subarray(start, end))) - 1;
  }

  private add(text: Uint8Array): number {
    const at = this.starts.at(-1)!;
    if (at + text.length > this.kept.length) {
      const larger = new Uint8Array(2 * (at + text.length));
      larger.set(this.kept);
      this.kept = larger;
    }
    this.kept.set(text, at);
    this.starts.push(at + text.length);
    return this.dictionary.push(decoder.decode(text)) - 1;
  }
}
