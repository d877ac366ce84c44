import { setFlagsFromString } from 'node:v8';

/** By Node's major version. Later ones have a quick optimiser for code that is only warm, and gain nothing. */
const FLAGS: Record<string, string> = { 20: '--interrupt-budget=400000', 22: '--invocation-count-for-turbofan=20000' };

/**
 * Has V8 wait six times as long before it optimises a function. One run of a notebook ends before optimising the
 * TypeScript compiler has paid, and on a busy or single core that takes a quarter of a short run. Call it before the
 * compiler loads, whose code cache is valid for one set of flags.
 */
export function optimiseLater(): void {
  const flag = FLAGS[process.versions.node.split('.')[0]];
  if (flag) setFlagsFromString(flag);
}
