// These move 16 bytes at a time, so the input and the output need that much slack after them.

export function copy(out: usize, from: usize, length: usize): void {
  v128.store(out, v128.load(from));
  if (length > 16) for (let i: usize = 16; i < length; i += 16) v128.store(out + i, v128.load(from + i));
}

/** Copies from `distance` bytes back, which may reach into what is being written. */
export function repeat(out: usize, distance: usize, length: usize): void {
  const from = out - distance;
  if (distance >= min<usize>(length, 16)) inline.always(copy(out, from, length));
  else {
    // Each copy doubles the stretch that holds the pattern.
    const end = out + length;
    for (; out < end && out - from < 16; out += out - from) v128.store(out, v128.load(from));
    if (out < end) inline.always(copy(out, from, end - out));
  }
}
