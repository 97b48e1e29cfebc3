import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** The layers of docs/architecture.md. A package imports only from the layers before its own. */
const layers = [
  ['core'],
  ['mesh'],
  ['solvers'],
  ['expression'],
  ['spaces'],
  ['assembly'],
  ['io', 'plot'],
  ['stabilize'],
  ['afc'],
  ['bounds', 'mixed', 'fd', 'dg'],
  ['time'],
  ['adapt', 'systems'],
  ['petsc'],
  ['problem'],
];

function importRules(name, depth) {
  const layerRule = {
    group: layers
      .slice(depth)
      .flat()
      .map((other) => `@fem/${other}`),
    message: `@fem/${name} may import only from the layers before it (docs/architecture.md).`,
  };
  const nodeRule = {
    group: ['node:*'],
    message: 'Packages run in a browser. What needs Node belongs in src/node.ts or src/node/.',
  };
  const forbid = (...patterns) => ({ 'no-restricted-imports': ['error', { patterns }] });
  const source = `packages/${name}/src`;
  return [
    {
      files: [`${source}/**`],
      rules: {
        ...forbid(layerRule, nodeRule),
        'no-restricted-globals': ['error', 'process', 'Buffer'],
      },
    },
    {
      files: [`${source}/node.ts`, `${source}/node/**`],
      rules: { ...forbid(layerRule), 'no-restricted-globals': 'off' },
    },
  ];
}

export default [
  { ignores: ['**/dist/', '**/generated/', '**/.turbo/', 'out/'] },
  js.configs.recommended,
  ...typescript.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: { eqeqeq: 'error', 'prefer-const': 'error' },
  },
  {
    files: ['**/src/**/*.ts'],
    rules: {
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      '@typescript-eslint/consistent-type-imports': 'error',
    },
  },
  {
    // The types of a problem are inferred from these schemas; a return type would say it all twice.
    files: ['packages/problem/src/schema/**'],
    rules: { '@typescript-eslint/explicit-module-boundary-types': 'off' },
  },
  ...layers.flatMap((names, depth) => names.flatMap((name) => importRules(name, depth))),
];
