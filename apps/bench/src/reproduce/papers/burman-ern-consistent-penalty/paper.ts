import { forEachCell } from '@fem/assembly';
import type { Result } from '@fem/problem';
import {
  annulusTables,
  glsUndershoots,
  pulseErrors,
} from '@fem/published/burman-ern-consistent-penalty';
import { hasOrder, hasRatio, keepsBounds, liesIn } from '../../claims.js';
import type { Measures, Paper, Run, Table } from '../../paper.js';

/** The most that the paper's own pictures leave at a node. */
const VIOLATION = 4e-5;

/** The flow has no divergence and the exact solution is constant along it, so β·∇u_h gives two measures. */
function annulusMeasures({ system, u, report }: Result): Measures {
  let [squared, flux] = [0, 0];
  const slope = new Float64Array(3);
  forEachCell(system!.model, { degree: () => 6, iterate: u }, (cell) => () => {
    cell.mapPoints();
    const { x, y, count } = cell.points;
    for (let q = 0; q < count; q++) {
      cell.values.gradientAt(q, cell.u, slope);
      const along = (y[q] * slope[0] - x[q] * slope[1]) / Math.hypot(x[q], y[q]);
      squared += along ** 2 * cell.values.dx[q];
      flux += along * cell.values.dx[q];
    }
  });
  return {
    streamline: Math.sqrt(squared),
    undershoot: Math.max(0, -report.min),
    overshoot: Math.max(0, report.max - 1),
    flux: Math.abs(flux),
  };
}

const balancedTolerance = (level: number, degree: number): number =>
  0.01 / 2 ** (level * (degree + 0.5));

const asGls = (tau: string): object => ({
  method: { name: 'gls', inflow: 'weak', tau },
  nonlinear: null,
});

function annulus(table: number, level: number): Run {
  const { width, degree, rule, isBalanced } = annulusTables[table - 1];
  const penalty = {
    'method.quadrature': rule,
    'method.gamma': rule === 'degree-5' ? '0.005*h' : undefined,
    'nonlinear.tolerance': isBalanced ? balancedTolerance(level, degree) : undefined,
  };
  return {
    problem: 'annulus.yaml',
    set: {
      parameters: { width, h: 0.09 / 2 ** level },
      'element.degree': degree,
      ...(rule ? penalty : asGls('h/2')),
    },
    measure: annulusMeasures,
    cost: 0.01 * 4 ** level * degree ** 2 * (rule ? 2 : 1),
    picture:
      level === 1 && (table === 3 || table === 4)
        ? `Test 1, ${rule ? 'penalty' : 'GLS'}`
        : undefined,
  };
}

const errorTables = annulusTables.map(
  ({ table, width, degree, rule, isBalanced, levels }): Table => ({
    title: `Table ${table}: width ${width}, degree ${degree}, ${rule ? `${rule} penalty` : 'GLS'}${isBalanced ? ', balanced iteration' : ''}`,
    rowHeading: 'level',
    columns: {
      'errors.l2': '‖e‖',
      streamline: '‖β·∇e‖',
      undershoot: 'e_min',
      overshoot: 'e_max',
      flux: 'Φ',
    },
    tolerance: { undershoot: { absolute: VIOLATION }, overshoot: { absolute: VIOLATION } },
    known:
      'The domain and its meshes exist only as a picture, so only sizes and orders can be compared.',
    rows: levels.map((published, level) => ({
      label: level,
      published,
      run: annulus(table, level),
    })),
  }),
);

const percent = ({ report }: Result): Measures => ({ percent: -100 * report.min });

const pulse = (degree: number, n: number, more: object = {}): Run => ({
  problem: 'pulse.yaml',
  set: { 'element.degree': degree, 'parameters.n': n, ...more },
  measure: percent,
  cost: ((degree * n) / 40) ** 2,
});
const plainPulse = (degree: number, n: number, diagonal = 'right'): Run =>
  pulse(degree, n, { 'mesh.rectangle.diagonal': diagonal, ...asGls('0.5/n') });
const balancedPulse = (degree: number, level: number): Run =>
  pulse(degree, 10 * 2 ** level, {
    'method.bounds': [0, null],
    'nonlinear.tolerance': balancedTolerance(level, degree),
  });

export default {
  authors: 'Burman and Ern (2017)',
  title:
    'A nonlinear consistent penalty method weakly enforcing positivity in the finite element approximation of the transport equation',
  tables: [
    ...errorTables,
    {
      title: 'Test 2: the undershoot of GLS',
      independent: true,
      rowHeading: 'degree, 1/h, diagonal',
      columns: { percent: 'per cent' },
      rows: glsUndershoots.map(([degree, n, diagonal, figure]) => ({
        label: `${degree}, ${n}, ${diagonal}`,
        published: [figure],
        run: plainPulse(Number(degree), Number(n), String(diagonal)),
      })),
    },
    {
      title: 'Test 2: the error for degree 1 and h = 1/20',
      independent: true,
      rowHeading: 'bounds',
      columns: { 'errors.l2': 'L²' },
      rows: pulseErrors.map(([bounds, figure]) => ({
        label: JSON.stringify(bounds),
        published: String(figure),
        run: pulse(1, 20, { 'method.bounds': bounds }),
      })),
    },
  ],
  claims: [
    {
      claim: 'Test 1, mild layer: at least the order 3/2',
      ...hasOrder('errors.l2', [annulus(1, 1), annulus(1, 2)], [1.5]),
    },
    {
      claim: 'Test 1, sharp layer: GLS undershoots',
      ...liesIn('undershoot', 'undershoot', [annulus(4, 1), annulus(4, 2), annulus(7, 1)], [0.01]),
    },
    {
      claim: 'Test 1, sharp layer: the penalty removes that',
      ...liesIn(
        'undershoot',
        'undershoot',
        [annulus(3, 1), annulus(3, 2), annulus(6, 1)],
        [0, VIOLATION],
      ),
    },
    {
      claim: 'Test 1, sharp layer: the penalty hardly changes the error',
      ...hasRatio('errors.l2', [annulus(3, 2), annulus(4, 2)], [0.9, 1.1]),
    },
    {
      claim: 'Test 1, sharp layer: the penalty spoils conservation',
      ...hasRatio('flux', [annulus(3, 2), annulus(4, 2)], [10]),
    },
    {
      claim: 'Test 2: GLS of degree 1 undershoots by more than 14 %',
      ...liesIn(
        'percent',
        'per cent',
        [10, 20, 40].map((n) => plainPulse(1, n)),
        [14],
      ),
    },
    {
      claim: 'Test 2: GLS of degree 2 undershoots by more than 11 %',
      ...liesIn(
        'percent',
        'per cent',
        [10, 20].map((n) => plainPulse(2, n)),
        [11],
      ),
    },
    {
      claim: 'Test 2: with the penalty, nodal values keep the bounds to 4e-5',
      ...keepsBounds(
        [{ ...pulse(1, 20), picture: 'Test 2, degree 1' }, pulse(2, 10)],
        [0, 1],
        VIOLATION,
      ),
    },
    {
      claim: 'Test 2, degree 1: the balanced iteration stops after two steps',
      ...liesIn(
        'iterations',
        'steps',
        [0, 1].map((level) => balancedPulse(1, level)),
        [undefined, 2],
      ),
    },
    {
      claim: 'Test 2, degree 2: so it does here',
      ...liesIn(
        'iterations',
        'steps',
        [0, 1].map((level) => balancedPulse(2, level)),
        [undefined, 2],
      ),
      known:
        'The paper does not state its iteration. Ours is semismooth Newton, for which an independent code also takes up to six steps.',
    },
  ],
  errata: [
    'The definition of e_max has u for u_h.',
    'The tables show no undershoot where the scheme, iterated to the end, leaves up to 3e-5.',
  ],
} satisfies Paper;
