import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { RRandom } from 'tickbook';
import * as laws from '#lib/numeric/distributions.js';
import { leastSquares } from '#lib/numeric/least-squares.js';
import { MersenneTwister } from '#lib/numeric/mersenne-twister.js';
import { gaussLegendre } from '#lib/numeric/quadrature.js';
import { upperBounds } from '#lib/numeric/upper-bounds.js';
import { Random } from '#lib/numeric/random.js';
import { findRoot } from '#lib/numeric/roots.js';
import { dot, mean, median, quantileInPlace, variance } from '#lib/numeric/statistics.js';
import { assertClose } from '../helpers.js';

test('distributions agree with SciPy, in the tails too', () => {
  assertClose(laws.normalCdf(-10), 7.61985302416047e-24);
  assertClose(laws.normalCdf(1.3), 0.9031995154143897);
  assertClose(laws.normalQuantile(1e-12), -7.034483825301131, { rel: 1e-15 });
  assertClose(laws.studentQuantile(0.025, 4.5), -2.6589123472044043);
  assertClose(laws.studentCdf(-2, 1000), 0.022885173246625833, { rel: 1e-11 });
  assertClose(laws.chiSquareTail(7.3, 6), 0.2939921553986965);
});

test('distributions agree with closed forms and with their inverses', () => {
  assertClose(laws.studentCdf(3, 1), 0.5 + Math.atan(3) / Math.PI);
  assertClose(laws.studentDensity(3, 1), 1 / (10 * Math.PI));
  assertClose(laws.chiSquareTail(50, 2), Math.exp(-25));
  for (const p of [1e-200, 1e-20, 1e-5, 0.01, 0.3, 0.5, 0.99]) assertClose(laws.normalCdf(laws.normalQuantile(p)), p);
});

test('RRandom draws what R draws, and MT19937 its published 10,000th word', () => {
  const random = new RRandom(123);
  assertClose([random.normal(), random.normal()], [-0.560475646552213, -0.23017748948328], { rel: 1e-13 });
  assertClose(new RRandom(1).uniform(), 0.2655086631421);
  const twister = MersenneTwister.seeded(5489);
  assert.is(Array.from({ length: 10_000 }, () => twister.nextWord()).at(-1), 4123659995);
});

test('Random has the right moments, and unrelated streams', () => {
  const draws = (draw, stream = 0, random = new Random(7, stream)) => new Float64Array(100_000).map(() => draw(random));
  const moments = (values) => [mean(values), variance(values)];
  const near = { abs: 0.02, rel: 0.03 };
  assertClose(moments(draws((r) => r.normal())), [0, 1], near);
  assertClose(moments(draws((r) => r.gamma(0.6))), [0.6, 0.6], near);
  assertClose(moments(draws((r) => r.student(8))), [0, 8 / 6], near);
  assertClose(moments(draws((r) => r.integer(6))), [2.5, 35 / 12], near);
  assertClose(
    dot(
      draws((r) => r.normal(), 1),
      draws((r) => r.normal(), 2),
    ) / 100_000,
    0,
    near,
  );
});

test('quantiles by selection equal those by sorting', () => {
  const random = new Random(3);
  for (let n = 2; n < 40; n++) {
    const values = new Float64Array(n).map(() => random.integer(12));
    const sorted = values.toSorted();
    const position = 0.3 * (n - 1);
    const low = Math.floor(position);
    assertClose(quantileInPlace(values.slice(), 0.3), sorted[low] + (position - low) * (sorted[low + 1] - sorted[low]));
    assert.is(median(values), (sorted[(n - 1) >> 1] + sorted[n >> 1]) / 2);
  }
});

test('quadrature is exact for polynomials, and roots are found to the last digits', () => {
  const { nodes, weights } = gaussLegendre(7);
  assertClose(
    dot(
      weights,
      nodes.map((x) => x ** 12),
    ),
    2 / 13,
  );
  assertClose(
    findRoot((x) => x ** 3 - 2, 0, 100),
    Math.cbrt(2),
    { rel: 1e-15 },
  );
});

test('least squares copes with columns of any size and drops collinear ones', () => {
  const x = [1, 2, 3, 4].map((value) => value * 1e-9);
  const fit = leastSquares([[1, 1, 1, 1], x, x.map((value) => 3 - 1e9 * value)], [6, 5, 7, 10]);
  assertClose(fit.coefficients, [3.5, 1.4e9, 0]);
  assertClose(fit.residuals, [1.1, -1.3, -0.7, 0.9]);
  assert.equal(fit.collinear, [2]);
});

test('integers drawn in bulk are those drawn one by one', () => {
  const [bulk, single] = [new Random(3), new Random(3)];
  for (const [count, length] of [
    [1, 5],
    [250, 0],
    [250, 999],
    [2 ** 32, 100],
  ]) {
    const drawn = new Uint32Array(length);
    bulk.fillIntegers(count, drawn);
    assert.equal(
      [...drawn],
      Array.from({ length }, () => single.integer(count)),
    );
  }
});

test('the bounds of many values equal those counted one by one, however dense either list is', () => {
  const random = new Random(4);
  const ascending = (length) => Float64Array.from({ length }, () => random.integer(3000) - 500).sort();
  for (const [size, count] of [
    [0, 50],
    [3, 0],
    [1, 33],
    [700, 9001],
    [9000, 4097],
    [9000, 41],
    [60, 5],
  ]) {
    const [sorted, values, bounds] = [ascending(size), ascending(count), new Int32Array(count)];
    for (const offset of [0, 7.5, -40, Infinity, -Infinity]) {
      upperBounds(sorted, values, offset, bounds, -1);
      let passed = 0;
      const plain = Array.from(values, (value) => {
        while (sorted[passed] <= value - offset) passed++;
        return passed - 1;
      });
      assert.equal([...bounds], plain);
    }
  }
});

test.run();
