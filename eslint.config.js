import js from '@eslint/js';
import globals from 'globals';
import tseslint from 'typescript-eslint';

/** The folders of lib/. Each may import only those before it. */
const LAYERS = [
  'core',
  'numeric',
  'display',
  'frame',
  'io',
  'sampling',
  'ito',
  'bursts',
  'covariance',
  'realized',
  'risk',
];

const forbidImports = (files, regex, message) => ({
  files: [files],
  rules: { 'no-restricted-imports': ['error', { patterns: [{ regex, message }] }] },
});

const layerRules = LAYERS.map((layer, position) =>
  forbidImports(
    `lib/${layer}/**`,
    `^(\\.\\./)+(${[...LAYERS.slice(position + 1), 'kernel', 'index\\.js'].join('|')})(/|$)`,
    `lib/${layer} may import only the folders before it in: ${LAYERS.join(', ')}.`,
  ),
);

export default tseslint.config(
  { ignores: ['build', 'dist', 'coverage', 'reports', 'docs/api'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: 'error', 'prefer-const': 'error' } },
  {
    files: ['**/*.ts'],
    extends: [tseslint.configs.recommended],
    rules: {
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }],
    },
  },
  ...layerRules,
  forbidImports(
    'kernel/**',
    '^(\\.\\./)+lib/(?!index\\.js$)',
    'The kernel uses the public names in lib/index.js only.',
  ),
);
