type TypedArray = Float64Array | Float32Array | Int32Array | Uint32Array | Uint16Array | Uint8Array;

/** Smaller arrays are cheaper to copy to each thread than to put in shared memory. */
const LEAST_SHARED_BYTES = 4096;

/** Plain data with each typed array replaced. What occurs twice is converted once. */
function mapArrays<Value>(value: Value, change: (array: TypedArray) => TypedArray): Value {
  const seen = new Map<unknown, unknown>();
  function convert(item: object): unknown {
    if (ArrayBuffer.isView(item)) return change(item as TypedArray);
    if (Array.isArray(item)) return item.map(visit);
    if (item instanceof Map) return new Map(Array.from(item, ([key, each]) => [key, visit(each)]));
    return Object.fromEntries(Object.entries(item).map(([key, each]) => [key, visit(each)]));
  }
  function visit(item: unknown): unknown {
    if (typeof item !== 'object' || item === null || item instanceof Date) return item;
    if (!seen.has(item)) seen.set(item, convert(item));
    return seen.get(item);
  }
  return visit(value) as Value;
}

function roomFor({ buffer, byteLength }: TypedArray): number {
  return buffer instanceof SharedArrayBuffer || byteLength < LEAST_SHARED_BYTES ? 0 : 8 * Math.ceil(byteLength / 8);
}

export function bytesToShare(value: unknown): number {
  let bytes = 0;
  mapArrays(value, (array) => ((bytes += roomFor(array)), array));
  return bytes;
}

/**
 * Plain data with its large typed arrays in shared memory, so that all threads read one copy. Small views are cut from
 * their buffers, since a message would carry the whole buffer.
 */
export function share<Value>(value: Value, memory: SharedArrayBuffer): Value {
  let used = 0;
  return mapArrays(value, (array) => {
    if (roomFor(array) === 0) return array.buffer instanceof SharedArrayBuffer ? array : array.slice();
    const Kind = array.constructor as new (buffer: SharedArrayBuffer, offset: number, length: number) => TypedArray;
    const copy = new Kind(memory, used, array.length);
    copy.set(array);
    used += roomFor(array);
    return copy;
  });
}

/** Plain data that no longer depends on shared memory, which later work writes over. */
export function unshare<Value>(value: Value): Value {
  return mapArrays(value, (array) => (array.buffer instanceof SharedArrayBuffer ? array.slice() : array));
}
