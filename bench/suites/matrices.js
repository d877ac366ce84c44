// Dense kernels, regularisers and draws, beside NumPy, SciPy and R on the same input.
import { writeFileSync } from 'node:fs';
import { ItoIntegral, ItoSet, nearestCorrelationMatrix, SimpleCovariance, SobolGen } from 'tickbook';
import { cholesky } from '#lib/numeric/dense/cholesky.js';
import { symmetricEigen } from '#lib/numeric/dense/eigen.js';
import { multiply } from '#lib/numeric/dense/product.js';
import { readMatrix } from '#lib/numeric/dense/read-matrix.js';
import { fft } from '#lib/numeric/fft.js';
import { randomRows, randomSymmetric, rowsOf } from '../../test/numeric/dense/plain.js';
import { inputPath, timePython, timeR } from '../peers.js';

/** A matrix as rows, flat, and as a file of doubles for the peers. */
function inputOf(name, rows) {
  const matrix = readMatrix('bench', name, rows);
  const path = inputPath(`${name}-${rows.length}.f64`);
  writeFileSync(path, matrix.values);
  return { rows, matrix, path: JSON.stringify(path) };
}

const indefinite = (size) => inputOf('indefinite', randomSymmetric(size));

/** One factor's correlations with errors of up to ±0.15, as estimation pair by pair leaves them. */
function pairwiseEstimate(size) {
  const errors = randomSymmetric(size);
  const loading = (a) => 0.4 + (0.35 * a) / size;
  return inputOf(
    'pairwise',
    rowsOf(size, size, (a, b) => (a === b ? 1 : loading(a) * loading(b) + 0.15 * errors[a][b])),
  );
}

const numpy =
  (work) =>
  ({ matrix, path }) =>
    timePython({ modules: ['numpy'], setUp: `a = numpy.fromfile(${path}).reshape(${matrix.rows}, -1)`, work });

const nearPd = ({ matrix: { rows }, path }) =>
  timeR({
    packages: ['Matrix'],
    setUp: `a <- matrix(readBin(${path}, "double", ${rows * rows}), ${rows})`,
    work: 'nearPD(a, corr = TRUE, maxit = 1000)',
  });

/** Ten times the size is ten times the entries. */
const ofOrder = (size) => ({ size, tenfold: Math.round(Math.sqrt(10) * size) });

const nearest = (what, size, prepare, target) => ({
  work: `Nearest correlation, ${what}, n = ${size}`,
  against: 'R Matrix::nearPD',
  ...ofOrder(size),
  prepare,
  run: ({ rows }) => nearestCorrelationMatrix(rows),
  peer: nearPd,
  target,
});

function equicorrelated(size) {
  const brownians = Array.from({ length: size }, (_, j) => `W${j}`);
  const integrals = new Map(brownians.map((id) => [id, new ItoIntegral(id, 0.2)]));
  const correlation = rowsOf(size, size, (i, j) => (i === j ? 1 : 0.5));
  const covariance = new SimpleCovariance(new ItoSet({ brownians, correlation, integrals }), 0, 1);
  return { covariance, ...inputOf('equicorrelated', covariance.matrix) };
}

export default [
  nearest('pairwise estimate', 500, pairwiseEstimate, 4),
  nearest('random entries', 500, indefinite, 4),
  nearest('random entries', 100, indefinite),
  {
    work: 'Symmetric eigenvectors, n = 500',
    against: 'NumPy eigh',
    ...ofOrder(500),
    prepare: indefinite,
    run: ({ matrix }) => symmetricEigen(matrix),
    peer: numpy('numpy.linalg.eigh(a)'),
    target: 0.25,
  },
  {
    work: 'Matrix product, n = 500',
    against: 'NumPy matmul',
    ...ofOrder(500),
    prepare: indefinite,
    run: ({ matrix }) => multiply(matrix, matrix),
    peer: numpy('a @ a'),
  },
  {
    work: 'Cholesky factor, n = 500',
    against: 'NumPy cholesky',
    ...ofOrder(500),
    prepare: (size) => inputOf('dominant', randomSymmetric(size, 1, size)),
    run: ({ matrix }) => cholesky(matrix),
    peer: numpy('numpy.linalg.cholesky(a)'),
  },
  {
    work: 'Complex FFT, 262,144 points',
    against: 'NumPy fft',
    size: 2 ** 18,
    tenfold: false, // It takes powers of two.
    prepare: (size) => inputOf('signal', randomRows(1, 2 * size)),
    run: ({ matrix: { values, columns } }) => fft(values.slice(0, columns / 2), values.slice(columns / 2)),
    peer: numpy('numpy.fft.fft(a.view(complex))'),
  },
  {
    work: '262,144 Sobol draws of 20 integrals',
    against: 'SciPy qmc and ndtri',
    size: 2 ** 18,
    prepare: (count) => ({ count, ...equicorrelated(20) }),
    run: ({ covariance, count }) => covariance.getDrawsMatrix(count, { generator: new SobolGen(20) }),
    peer: ({ path }) =>
      timePython({
        modules: ['numpy', 'scipy.special', 'scipy.stats'],
        setUp: `lower = numpy.linalg.cholesky(numpy.fromfile(${path}).reshape(20, 20))`,
        work: 'scipy.special.ndtri(scipy.stats.qmc.Sobol(20, scramble=False).random_base2(18)[1:]) @ lower.T',
      }),
  },
];
