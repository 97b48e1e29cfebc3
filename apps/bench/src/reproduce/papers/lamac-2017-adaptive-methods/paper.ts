import { norms, sampleAtDofs } from '@fem/assembly';
import type { Result } from '@fem/problem';
import { radialSink, rotatingBand, wedge } from '@fem/published/lamac-2017-adaptive-methods';
import { breaksBounds, hasOrder, keepsBounds, liesIn, ranks } from '../../claims.js';
import { exactOf } from '../../measures.js';
import type { Measures, Paper, Row, Run, Table, Tolerance } from '../../paper.js';

const example = (name: string): string => `../../../../../../examples/${name}.yaml`;

/** The figures of one degree: by measure, then by diffusion, then by mesh. */
type Figures = Record<string, Record<string, string[]>>;

type Remarks = Pick<Row, 'tolerance' | 'known' | 'tried'>;

const COLUMNS: Record<string, [measure: string, heading: string]> = {
  maxNodal: ['errors.maxNodal', 'nodal error'],
  l2: ['errors.l2', 'L²'],
  h1Semi: ['errors.h1Semi', 'H¹'],
  xiL2: ['xiL2', 'L² of ξ'],
  xiH1Semi: ['xiH1Semi', 'H¹ of ξ'],
};

/** ξ is the interpolant of the exact solution, minus the discrete one. */
function interpolantErrors({ problem, space, u }: Result): Measures {
  const xi = sampleAtDofs(space, exactOf(problem)).map((value, i) => value - u[i]);
  const { l2, h1Semi } = norms(space, xi);
  return { xiL2: l2, xiH1Semi: h1Semi };
}

const smooth =
  (name: string, parameter: string) =>
  (degree: number, eps: string, level: number): Run => ({
    problem: example(name),
    set: { 'element.degree': degree, 'parameters.eps': eps, [`parameters.${parameter}`]: level },
    measure: interpolantErrors,
    cost: degree * (level / 30) ** 2,
  });
const [sink, band] = [smooth('radial-sink', 'N'), smooth('rotating-band-smooth', 'j')];

const ONLY_PICTURED =
  'The meshes are only pictured. An independent computation on ours agrees with fem';
const NOT_STATED =
  'An independent computation on our meshes agrees with fem. The thesis states neither its quadrature nor how it joins its streamlines';
const STAGNATES =
  'The errors of the thesis stagnate here; in an independent computation, as in fem, they keep falling';

function errorTables(
  title: string,
  { levels, cells }: { levels: number[]; cells: number[] },
  figures: Figures,
  run: (eps: string, level: number) => Run,
  judge: (eps: string, mesh: number) => Remarks,
): Table[] {
  return Object.keys(figures.maxNodal).map((eps) => {
    const keys = Object.keys(figures).filter((key) => figures[key][eps]);
    return {
      title: `${title}, ε = ${eps}`,
      rowHeading: 'cells',
      columns: Object.fromEntries(keys.map((key) => COLUMNS[key])),
      convergence: true,
      rows: levels.map((level, mesh) => ({
        label: cells[mesh],
        published: keys.map((key) => figures[key][eps][mesh]),
        run: run(eps, level),
        ...judge(eps, mesh),
      })),
    };
  });
}

const within = (relative: number): Tolerance => ({ relative });
const onSink = (eps: string, mesh: number): Remarks => ({
  tolerance: {
    'errors.maxNodal': within(eps === '1e-4' && mesh === 4 ? 0.01 : 0.2),
    'errors.h1Semi': within(0.05),
  },
  known: { 'errors.maxNodal': ONLY_PICTURED },
});
const onBand =
  (nodal: number) =>
  (eps: string): Remarks => ({
    tolerance: {
      'errors.maxNodal': within(nodal),
      'errors.l2': within(0.09),
      xiL2: within(0.004),
      xiH1Semi: within(0.004),
    },
    known: { 'errors.maxNodal': eps === '1e-2' ? STAGNATES : NOT_STATED },
    tried:
      'Rules of degree 4 to 15 move these by 1.5 % at most. The meshes are only pictured, and on the finest both norms agree.',
  });

const onWedge = (eps: string, m: number): Run => ({
  problem: example('wedge'),
  set: { 'parameters.eps': eps, 'parameters.m': m },
  cost: 0.02 / Number(eps),
});

const wedgeTable = (title: string, figures: Record<string, string[]>): Table => ({
  title,
  rowHeading: 'ε, angle',
  columns: { 'errors.maxNodal': 'max |u − expansion|' },
  rows: Object.entries(figures).flatMap(([eps, row]) =>
    wedge.m.map((m, k) => ({ label: `${eps}, π/${m}`, published: [row[k]], run: onWedge(eps, m) })),
  ),
});

const front = (method: string): Run => ({
  problem: example('rotating-band'),
  set: { method },
  cost: 0.2,
  picture: `Example 2, ${method}`,
});
const corrected = (layerCorrection: string): Run => ({
  problem: example('rotating-band-smooth'),
  set: { 'method.layerCorrection': layerCorrection },
  cost: 0.2,
});
const layer = (method: string, cells = 10): Run => ({
  problem: example('layer-1d'),
  set: { method, 'mesh.interval.cells': cells },
  cost: 0.01,
});
const FITTED = [
  'ilin-allen-southwell',
  'artificial-diffusion',
  'petrov-galerkin',
  'supg',
  '{name: bubble, shape: residual-free}',
  'local-green',
  '{name: exponential-fitting, points: 5}',
];

export default {
  authors: 'Lamač (2017)',
  title: 'Adaptive methods for singularly perturbed partial differential equations',
  tables: [
    {
      ...wedgeTable('Table 1.1: the expansion on a wedge', wedge.gaps),
      tolerance: within(0.1),
      known:
        'The thesis compares with a DG solution on 5000 even cells, and its figures include the error of that',
    },
    {
      ...wedgeTable('Table 1.1, against a converged solution', wedge.independent),
      independent: true,
    },
    {
      title: 'The meshes of Example 2',
      rowHeading: 'j',
      columns: { 'mesh.cells': 'cells' },
      tolerance: { absolute: 0 },
      rows: rotatingBand.levels.map((label, mesh) => ({
        label,
        published: [rotatingBand.cells[mesh]],
        run: band(1, '1e-3', label),
      })),
    },
    ...errorTables(
      'Table 3.2: Example 1, degree 1',
      radialSink,
      radialSink.linear,
      sink.bind(null, 1),
      onSink,
    ),
    ...errorTables(
      'Table 3.3: Example 1, degree 2',
      radialSink,
      radialSink.quadratic,
      sink.bind(null, 2),
      onSink,
    ),
    ...errorTables(
      'Table 3.4: Example 2, degree 1',
      rotatingBand,
      rotatingBand.linear,
      band.bind(null, 1),
      onBand(0.004),
    ),
    ...errorTables(
      'Table 3.5: Example 2, degree 2',
      rotatingBand,
      rotatingBand.quadratic,
      band.bind(null, 2),
      onBand(0.006),
    ),
  ],
  claims: [
    {
      claim: 'In 1D the fitted schemes are nodally exact',
      ...liesIn(
        'errors.maxNodal',
        'nodal error',
        FITTED.map((method) => layer(method)),
        [undefined, 1e-14],
      ),
    },
    {
      claim: 'The Galerkin method oscillates at Pe = 5',
      ...breaksBounds(layer('galerkin'), [0, 1]),
    },
    {
      claim: 'The error of upwinding grows as h comes down to the layer',
      ...ranks(
        'errors.maxNodal',
        [10, 20, 50].map((cells) => layer('upwind', cells)),
      ),
    },
    {
      claim: 'The error of the expansion is of order ε',
      ...hasOrder('errors.maxNodal', [onWedge('0.02', 3), onWedge('0.01', 3)], [0.95, 1.05]),
    },
    {
      claim: 'Example 2: the oriented method stays above 0',
      ...keepsBounds([front('oriented-supg')], [0, Infinity], 0),
    },
    { claim: 'Example 2: SUPG does not', ...breaksBounds(front('supg'), [0, Infinity]) },
    {
      claim: 'The layer correction for general meshes lowers the error',
      ...ranks('errors.maxNodal', [corrected('general'), corrected('none')], 1.3),
    },
  ],
  errata: [
    'The L² columns of Tables 3.2, 3.3 and 3.5 exceed the largest nodal error of resolved solutions on a domain of area below 1, so they are not L² errors. They are left out, with the energy column that contains them.',
    'With unresolved layers the H¹ columns depend mostly on a quadrature that is not stated. They are left out.',
    'In the five-point scheme, the minus sign of the middle diffusion weight covers its whole numerator.',
    'Entry (1, 3) of (3.252) is γ, not γ/2. Before (3.217), cot is coth.',
  ],
} satisfies Paper;
