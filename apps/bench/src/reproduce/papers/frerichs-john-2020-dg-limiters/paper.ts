import { oscillations } from '@fem/published/frerichs-john-2020-dg-limiters';
import { hasRatio, liesIn } from '../../claims.js';
import type { Claim, Paper, Run, Table } from '../../paper.js';

const [MAX, MEAN] = ['figures.oscMax', 'figures.oscMean'];
const SHAPES = ['triangle', 'quad'] as const;
const DEGREES = [1, 2, 3, 4];
const LIMITERS = {
  triangle: ['lin-tria-reco', 'const-tria-reco', 'const-jump', 'const-jump-mod'],
  quad: [
    'lin-quad-reco',
    'const-quad-reco',
    'lin-quad-deriv',
    'const-quad-deriv',
    'const-jump',
    'const-jump-mod',
  ],
};

const element = (shape: unknown, degree: unknown): string =>
  `${shape === 'quad' ? 'Q' : 'P'}${degree}`;

const skew = (shape: unknown, degree: unknown, limiter: unknown, picture?: string): Run => ({
  problem: 'skew.yaml',
  set: {
    ...(shape === 'quad'
      ? { 'mesh.rectangle.shape': shape }
      : { 'mesh.rectangle.diagonal': 'left' }),
    'element.degree': degree,
    'method.limiter': limiter,
  },
  cost: 0.15 * Number(degree),
  picture,
});

const hemker = (degree: number, limiter: string): Run => ({
  problem: 'hemker.yaml',
  set: { 'element.degree': degree, 'method.limiter': limiter },
  cost: 0.4 * degree,
  picture:
    degree === 1 && limiter !== 'const-jump' ? `Example 2, P1, limiter ${limiter}` : undefined,
});

const confirmed: Table = {
  title: 'Example 1, ε = 1e-8, on 32² squares',
  independent: true,
  rowHeading: 'element, limiter',
  columns: { [MAX]: 'osc_max', [MEAN]: 'osc_mean' },
  rows: oscillations.map(([shape, degree, limiter, ...published]) => {
    const label = `${element(shape, degree)}, ${limiter}`;
    const isShown = ['P2, none', 'P2, const-jump-mod'].includes(label);
    return {
      label,
      published,
      run: skew(shape, degree, limiter, isShown ? `Example 1: ${label}` : undefined),
    };
  }),
};

/** The largest of a measure over some runs, as a multiple of that of the first run. */
const largestRatio = (
  measure: string,
  runs: readonly Run[],
): Pick<Claim, 'quantity' | 'runs' | 'value'> => ({
  quantity: 'largest ratio',
  runs,
  value: ([first, ...others]) =>
    Math.max(...others.map((other) => other[measure] / first[measure])),
});

export default {
  authors: 'Frerichs and John (2020)',
  title:
    'On reducing spurious oscillations in discontinuous Galerkin (DG) methods for steady-state convection-diffusion-reaction equations',
  tables: [confirmed],
  claims: [
    ...DEGREES.map((degree) => ({
      claim: `Example 1, P${degree}: every limiter lowers osc_mean`,
      ...largestRatio(
        MEAN,
        ['none', ...LIMITERS.triangle].map((name) => skew('triangle', degree, name)),
      ),
      atMost: 0.99,
    })),
    {
      claim: 'Example 1, triangles: const-jump-mod usually has the least osc_max',
      quantity: 'degrees of four for which it has',
      runs: DEGREES.flatMap((degree) =>
        LIMITERS.triangle.map((name) => skew('triangle', degree, name)),
      ),
      value: (all) =>
        DEGREES.filter((_, k) => {
          const own = all.slice(4 * k, 4 * k + 4).map((measures) => measures[MAX]);
          return own.at(-1) === Math.min(...own);
        }).length,
      atLeast: 3,
    },
    {
      claim: 'Example 1, P2: lin-tria-reco can raise osc_max',
      ...hasRatio(MAX, [skew('triangle', 2, 'lin-tria-reco'), skew('triangle', 2, 'none')], [1.01]),
    },
    {
      claim: 'Example 1, Q1: the two deriv limiters have about the same osc_max',
      ...hasRatio(
        MAX,
        [skew('quad', 1, 'lin-quad-deriv'), skew('quad', 1, 'const-quad-deriv')],
        [0.8, 1.25],
      ),
      tried:
        'An independent computation from the paper’s formulas agrees with ours. A later version of the authors’ code scales the moments otherwise.',
    },
    {
      claim: 'Example 1: no limiter removes the oscillations completely',
      ...liesIn(
        MAX,
        'least osc_max',
        SHAPES.flatMap((shape) => LIMITERS[shape].map((name) => skew(shape, 1, name))),
        [0.01],
      ),
    },
    ...DEGREES.flatMap((degree) => [
      {
        claim: `Example 2, P${degree}: const-jump-mod does not raise osc_max`,
        ...hasRatio(
          MAX,
          [hemker(degree, 'const-jump-mod'), hemker(degree, 'none')],
          [undefined, 1],
        ),
      },
      {
        claim: `Example 2, P${degree}: const-jump does almost nothing`,
        ...hasRatio(MEAN, [hemker(degree, 'const-jump'), hemker(degree, 'none')], [0.9, 1]),
      },
    ]),
  ],
  errata: [
    'The constants of the moments are not printed; their stated duality with x̂/2 and ŷ/2 forces 3/2.',
    'The gradient of the linear part needs the transposed inverse of the map.',
    'The comparisons need a tolerance, or rounding marks the cells of a linear solution.',
  ],
} satisfies Paper;
