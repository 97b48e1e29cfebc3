import {
  convergedErrors,
  gaussians,
  layerErrors,
  tables,
} from '@fem/published/dong-georgoulis-2021-robust-ipdg';
import { hasRatio, ranks } from '../../claims.js';
import type { Claim, Paper, Run, Table } from '../../paper.js';

const ERRORS = { 'errors.l2': 'L²', 'errors.h1Semi': 'H¹', 'errors.dgNorm': 'dG norm' };

const gaussian = (table: 1 | 2, penalty: unknown): Run => ({
  problem: 'gaussian.yaml',
  set: { parameters: gaussians[table], 'method.penalty': penalty },
  cost: 4,
  quick: table === 1,
  picture: table === 1 && penalty === 'robust' ? 'Example 2: degree 30 beside degree 2' : undefined,
});

const layers = (p: unknown, penalty: string): Run => ({
  problem: 'layers.yaml',
  set: { 'parameters.p': p, 'method.penalty': penalty },
  cost: 0.3,
});

const ragged = (degree: number, penalty: string): Run => ({
  problem: 'agglomerated.yaml',
  set: { 'element.degree': degree, 'method.penalty': penalty },
  cost: 1.5,
  picture: degree === 3 && penalty === 'robust' ? 'Example 3, degree 3' : undefined,
});

const both = (run: (penalty: string) => Run): [Run, Run] => [run('classical'), run('robust')];

const gaussianTable = (table: 1 | 2): Table => ({
  title: `Table ${table}: α = ${gaussians[table].alpha}`,
  rowHeading: 'penalty',
  columns: { 'figures.largestPenalty': 'largest σ', 'figures.condition': 'condition', ...ERRORS },
  tolerance: { 'figures.largestPenalty': { digits: 0 }, 'figures.condition': { digits: 0 } },
  tried:
    'The errors depend on the rule, which is not stated. The matrices agree to every digit, and an independent computation with converged rules agrees with ours.',
  rows: tables
    .filter((row) => row[0] === table)
    .map(([, label, ...published]) => ({ label, published, run: gaussian(table, label) })),
});

const raggedClaim = (claim: string, measure: string, range: [number, number]): Claim => ({
  claim: `Example 3, degree 3: ${claim}`,
  ...hasRatio(
    measure,
    both((penalty) => ragged(3, penalty)),
    range,
  ),
  tried:
    'The mesh is not given, and the ratio depends on it and on the trace constants of its polygons.',
});

export default {
  authors: 'Dong and Georgoulis (2021)',
  title: 'Robust interior penalty discontinuous Galerkin methods',
  tables: [
    gaussianTable(1),
    gaussianTable(2),
    {
      title: 'The errors of Table 1 with converged quadrature',
      independent: true,
      rowHeading: 'penalty',
      columns: ERRORS,
      rows: convergedErrors.map(([label, ...published]) => ({
        label,
        published,
        run: gaussian(1, label),
      })),
    },
    ...['classical', 'robust'].map((penalty, k): Table => ({
      title: `Example 1, ${penalty}`,
      independent: true,
      rowHeading: 'degree',
      columns: { 'errors.l2': 'L²' },
      rows: layerErrors.map(([label, ...errors]) => ({
        label,
        published: [errors[k]],
        run: layers(label, penalty),
      })),
    })),
  ],
  claims: [
    {
      claim: 'Example 1: the error falls by a fixed factor for each two degrees',
      ...ranks(
        'errors.l2',
        [7, 5, 3, 1].map((p) => layers(p, 'robust')),
        5,
      ),
    },
    ...layerErrors.map(([p, , , ratio]) => ({
      claim: `Example 1, degree ${p}: the classical condition number is about 1.3 times as large (${ratio} in an independent computation)`,
      ...hasRatio(
        'figures.condition',
        both((penalty) => layers(p, penalty)),
        [+ratio - 0.01, +ratio + 0.01],
      ),
    })),
    {
      claim: 'Example 1, degree 1: the largest classical penalty is 120 times as large',
      ...hasRatio(
        'figures.largestPenalty',
        both((penalty) => layers(1, penalty)),
        [110, 130],
      ),
      known: 'The paper’s own formulas give 377 for its ε = 1e-5, and about 125 for ε = 1e-4.',
    },
    raggedClaim('robust has about a quarter less error', 'errors.l2', [1.15, 1.55]),
    raggedClaim('its largest penalty is about 4 times smaller', 'figures.largestPenalty', [3, 5]),
    raggedClaim('its condition number is about 2.5 times smaller', 'figures.condition', [2, 3]),
  ],
  errata: [
    'The largest σ of the tables is over the interior faces, and the condition numbers are in the 1-norm.',
    'The classical rows need σ = 4q on the boundary, where the text implies 2q.',
    'The two methods do not coincide on uniform meshes: the robust σ is half the classical one.',
    'The outer cells of Table 2 have degree 1, which only a figure shows.',
  ],
} satisfies Paper;
