import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { denseModule } from '#lib/numeric/dense/kernels.js';
import { roomForNormals, toNormals } from '#lib/numeric/dense/normals.js';
import { normalQuantile } from '#lib/numeric/distributions.js';
import { Random } from '#lib/numeric/random.js';

test('many quantiles at once are exactly those of one at a time', () => {
  const random = new Random(1);
  const edges = [0.5, 0.075, 0.925, 0.07499999999999998, 0.9250000000000002, 1e-10, 9e-11, 1e-11, 1e-300, 1 - 2 ** -53];
  const mixed = Array.from({ length: 10_001 }, () => random.uniform());
  for (const uniforms of [[], [0.01], [0.01, 0.99], edges, edges.toReversed(), mixed, mixed.map((u) => u / 20)]) {
    const workspace = denseModule.scratch(uniforms.length + roomForNormals(uniforms.length));
    const values = workspace.reserve(uniforms.length);
    values.set(uniforms);
    toNormals(workspace, values);
    assert.equal([...values], uniforms.map(normalQuantile));
  }
});

test.run();
