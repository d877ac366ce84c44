import { normalQuantile } from './distributions.js';

/** The finaliser of MurmurHash3: every bit of the input changes about half of the output. */
function mix(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
  return word ^ (word >>> 16);
}

const rotate = (word: number, bits: number): number => (word << bits) | (word >>> (32 - bits));

/**
 * The library's own seeded generator: xoshiro128** (Blackman and Vigna 2021). Each `stream` of a seed is independent of
 * the others, so a job that takes its own gives the same numbers on any thread.
 */
export class Random {
  private readonly state: Int32Array;

  constructor(seed: number, stream = 0) {
    const high = Math.floor(seed / 2 ** 32);
    this.state = Int32Array.of(1, 2, 3, 4).map((i) => mix(mix(mix(seed + Math.imul(i, 0x9e3779b9)) + high) + stream));
  }

  /** Strictly between 0 and 1, with 52 random bits. */
  uniform(): number {
    return ((this.nextWord() >>> 6) * 2 ** 26 + (this.nextWord() >>> 6) + 0.5) / 2 ** 52;
  }

  /** A whole number from 0 to count − 1. */
  integer(count: number): number {
    return Math.floor(((this.nextWord() >>> 0) / 2 ** 32) * count);
  }

  /** The next draws of `integer(count)`. The state stays in local variables, which is quicker. */
  fillIntegers(count: number, out: Uint32Array): void {
    const { state } = this;
    let a = state[0];
    let b = state[1];
    let c = state[2];
    let d = state[3];
    for (let i = 0; i < out.length; i++) {
      out[i] = ((Math.imul(rotate(Math.imul(b, 5), 7), 9) >>> 0) / 2 ** 32) * count;
      const shifted = b << 9;
      c ^= a;
      d ^= b;
      b ^= c;
      a ^= d;
      c ^= shifted;
      d = rotate(d, 11);
    }
    state[0] = a;
    state[1] = b;
    state[2] = c;
    state[3] = d;
  }

  normal(): number {
    return normalQuantile(this.uniform());
  }

  /** Exponential with mean 1. */
  exponential(): number {
    return -Math.log(this.uniform());
  }

  /** Gamma with scale 1 (Marsaglia and Tsang 2000). */
  gamma(shape: number): number {
    if (shape < 1) return this.gamma(shape + 1) * this.uniform() ** (1 / shape);
    const d = shape - 1 / 3;
    for (;;) {
      const z = this.normal();
      const root = 1 + z / Math.sqrt(9 * d);
      const cube = root * root * root;
      if (cube > 0 && Math.log(this.uniform()) < 0.5 * z * z + d - d * cube + d * Math.log(cube)) return d * cube;
    }
  }

  /** Standard Student-t, whose variance is ν/(ν − 2), by the polar method of Bailey (1994). */
  student(nu: number): number {
    for (;;) {
      const u = 2 * this.uniform() - 1;
      const v = 2 * this.uniform() - 1;
      const w = u * u + v * v;
      if (w < 1) return u * Math.sqrt((nu * Math.expm1((-2 / nu) * Math.log(w))) / w);
    }
  }

  /** 32 random bits, as a signed whole number. */
  nextWord(): number {
    const { state } = this;
    const word = Math.imul(rotate(Math.imul(state[1], 5), 7), 9);
    const shifted = state[1] << 9;
    state[2] ^= state[0];
    state[3] ^= state[1];
    state[1] ^= state[2];
    state[0] ^= state[3];
    state[2] ^= shifted;
    state[3] = rotate(state[3], 11);
    return word;
  }
}
