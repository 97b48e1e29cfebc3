import { cellMeasure } from '@fem/mesh';
import type { Result } from '@fem/problem';
import {
  growingLayersCells,
  humpEffectivities,
  rotatingBodies,
  rotatingFrontCells,
} from '@fem/published/frutos-et-al-2014-adaptive-supg';
import { liesIn } from '../../claims.js';
import type { Claim, Measures, Paper, Run } from '../../paper.js';

const effectivityOf = ({ report }: Result): Measures => ({
  effectivity: report.estimate! / report.errors!.supg,
});

const hump = (eps: number, shape: string, cells: number, degree = 1): Run => ({
  problem: 'pulsing-hump.yaml',
  set: { 'parameters.eps': eps, 'mesh.rectangle': { cells, shape }, 'element.degree': degree },
  measure: effectivityOf,
  cost: (cells / 32) ** 2 * degree ** 2 * (shape === 'quad' ? 4 : 8),
  quick: cells === 32 && eps === 1e-3,
});

/** How many times as densely the cells lie where `isInLayer` holds at their centres, as elsewhere. */
const density =
  (isInLayer: (x: number, y: number) => boolean) =>
  ({ space: { mesh } }: Result): Measures => {
    const [counts, areas] = [0, 1].map(() => [0, 0]);
    for (let cell = 0; cell < mesh.cellCount; cell++) {
      const corners = mesh.cellVertices.subarray(3 * cell, 3 * cell + 3);
      const [x, y] = [0, 1].map((m) =>
        [...corners].reduce((sum, vertex) => sum + mesh.coordinates[2 * vertex + m] / 3, 0),
      );
      counts[+isInLayer(x, y)]++;
      areas[+isInLayer(x, y)] += cellMeasure(mesh, cell);
    }
    return { density: counts[1] / areas[1] / (counts[0] / areas[0]) };
  };

/** With so few bisections a run takes minutes. Cells can then lie at most 8 times as densely as at first. */
const FEW_LEVELS = 3;

function followsLayers(
  example: number,
  problem: string,
  cost: number,
  isInLayer: Parameters<typeof density>[0],
): Claim {
  const run: Run = {
    problem,
    set: { 'adapt.maxLevel': FEW_LEVELS, 'plot.showMesh': true },
    measure: density(isInLayer),
    picture: `Example ${example}, with maxLevel ${FEW_LEVELS}`,
    cost,
  };
  return {
    claim: `Example ${example}: the cells gather in the layers`,
    ...liesIn('density', 'density there, over that elsewhere', [run], [2]),
  };
}

/** The paper gives neither its SUPG parameter nor its rule of refinement, so counts agree only roughly. */
const hasAboutSoManyCells = (example: number, problem: string, cells: number): Claim => ({
  claim: `Example ${example}: the last mesh has of the order of ${cells} cells`,
  quantity: 'ratio',
  runs: [{ problem, cost: 20_000 }],
  value: ([measures]) => measures['mesh.cells'] / cells,
  atLeast: 0.1,
  atMost: 10,
});

const UNRESOLVED =
  'No rule resolves this layer, so the figure depends on where its points lie: on 32² squares, rules of degree 15 to 31 give 1.98 to 2.13.';

const FACETS =
  'The independent computation leaves out the terms on facets. Without them, ours is 6.78 too on 64² squares.';

const BODIES = [
  [0.5, 0.75],
  [0.5, 0.25],
  [0.25, 0.5],
];

export default {
  authors: 'de Frutos, García-Archilla, John and Novo (2014)',
  title: 'An adaptive SUPG method for evolutionary convection–diffusion equations',
  tables: [
    {
      title: 'Example 2: the estimator supg-norm at t = 0.5',
      independent: true,
      rowHeading: 'ε, mesh',
      columns: { effectivity: 'effectivity', 'errors.supg': 'error in the SUPG norm' },
      rows: (humpEffectivities as [number, string, number, string, string][]).map(
        ([eps, shape, cells, ...published]) => ({
          label: `${eps}, ${shape === 'quad' ? 'Q1' : 'P1'} on ${cells}²`,
          published,
          run: hump(eps, shape, cells),
          known: {
            effectivity: eps === 1e-3 && cells === 64 ? FACETS : undefined,
            'errors.supg': eps < 1e-4 && shape === 'triangle' ? UNRESOLVED : undefined,
          },
        }),
      ),
    },
  ],
  claims: [
    {
      claim: 'Example 2: the effectivity is about 7 for degrees 2 and 3 too',
      ...liesIn(
        'effectivity',
        'effectivity',
        ['triangle', 'quad'].flatMap((shape) =>
          [2, 3].map((degree) => hump(1e-6, shape, 16, degree)),
        ),
        [6.5, 7.5],
      ),
    },
    followsLayers(3, 'growing-layers.yaml', 15, (x, y) => x > 0.9 || Math.abs(y - 0.5) > 0.4),
    followsLayers(4, 'rotating-bodies.yaml', 150, (x, y) =>
      BODIES.some(([a, b]) => Math.hypot(x - a, y - b) < 0.2),
    ),
    followsLayers(
      5,
      'rotating-front.yaml',
      60,
      (x, y) => y < 0.1 || Math.abs(Math.hypot(x, y) - 1) < 0.1,
    ),
    hasAboutSoManyCells(3, 'growing-layers.yaml', growingLayersCells[1.2]),
    hasAboutSoManyCells(4, 'rotating-bodies.yaml', Number(rotatingBodies['supg-norm'][0])),
    hasAboutSoManyCells(5, 'rotating-front.yaml', rotatingFrontCells[1.8]),
  ],
  errata: [
    'The SUPG parameter, the rule of refinement and the treatment of the initial data are not given, nor the thresholds of three of the estimators.',
    'In Example 4 the minimum for the residual L² estimator is printed as −0.00613. The printed difference needs −0.0613.',
  ],
} satisfies Paper;
