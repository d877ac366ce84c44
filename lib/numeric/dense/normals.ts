import { CENTRE_BOTTOM, CENTRE_TOP, normalQuantile } from '../distributions.js';
import type { Workspace } from '../wasm.js';
import type { DenseKernels } from './kernels.js';

const COEFFICIENTS = Float64Array.from([...CENTRE_TOP, ...CENTRE_BOTTOM].flatMap((each) => [each, each]));

/** How much of the workspace `toNormals` takes for so many values. */
export const roomForNormals = (count: number): number => COEFFICIENTS.length + Math.ceil(count / 2);

/** Replaces uniforms that lie in the workspace by exactly what `normalQuantile` gives for each. */
export function toNormals(workspace: Workspace<DenseKernels>, values: Float64Array): void {
  const count = values.length;
  const room = workspace.reserve(roomForNormals(count));
  room.set(COEFFICIENTS);
  const tails = new Uint32Array(room.buffer, room.byteOffset + COEFFICIENTS.byteLength, count);
  const listed = workspace.kernels.centralQuantiles(values.byteOffset, count >> 1, room.byteOffset, tails.byteOffset);
  for (let i = 0; i < listed; i++) values[tails[i]] = normalQuantile(values[tails[i]]);
  if (count % 2 === 1) values[count - 1] = normalQuantile(values[count - 1]);
}
