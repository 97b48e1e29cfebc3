import { energyErrors } from '@fem/adapt';
import { compile } from '@fem/expression';
import { solve, type Problem, type Result } from '@fem/problem';
import { effectivities } from '@fem/published/allendes-barrenechea-rankin-computable-estimator';
import { keepsBounds, liesIn } from '../../claims.js';
import { least } from '../../measures.js';
import type { Computed, Measures, Paper, Run } from '../../paper.js';

const BJK = { name: 'afc', limiter: 'bjk', gamma: 'patch' };
const UNIT = { name: 'edge-diffusion' };
const weighted = (p: number): object => ({ ...UNIT, weights: 'linearity-preserving', p });

/** So many points in all measure an error, so that a layer is seen even inside a coarse cell. */
const ERROR_POINTS = 2e6;

function energyError({ problem, system, space, u }: Result): number {
  const { dimension, cellCount } = space.mesh;
  const along = Math.floor((ERROR_POINTS / cellCount) ** (1 / dimension));
  const exact = compile(problem.spec.exact!, ['x', 'y', 'z']);
  return energyErrors(system!.model, u, exact, Math.max(5, Math.min(99, 2 * along - 1))).energy;
}

/** Estimate and error on every mesh, and their rates since the mesh with a quarter of the unknowns. */
function everyMesh(problem: Problem): Computed {
  const meshes: { unknowns: number; estimate: number; error: number }[] = [];
  const result = solve(problem, {
    threads: 1,
    onMesh(on) {
      meshes.push({ unknowns: on.u.length, estimate: on.report.estimate!, error: energyError(on) });
    },
  });
  const last = meshes.at(-1)!;
  const earlier = meshes.findLast(({ unknowns }) => 4 * unknowns <= last.unknowns)!;
  const refinement = Math.log(last.unknowns / earlier.unknowns) / result.space.mesh.dimension;
  return {
    result,
    measures: {
      leastEffectivity: least(meshes.map(({ estimate, error }) => estimate / error)),
      effectivity: last.estimate / last.error,
      error: last.error,
      errorOrder: Math.log(earlier.error / last.error) / refinement,
      estimateOrder: Math.log(earlier.estimate / last.estimate) / refinement,
    },
  };
}

/** The error of an adaptive run, over that on an even mesh with no fewer unknowns. */
function besideEvenMesh(problem: Problem): Computed {
  const adapted = solve(problem, { threads: 1 });
  const cells = [0, 1].map(() => Math.ceil(Math.sqrt(adapted.u.length)) - 1);
  const mesh = { ...problem.spec.mesh, rectangle: { ...problem.spec.mesh.rectangle!, cells } };
  const even = solve(problem.with({ mesh, adapt: undefined }), { threads: 1 });
  return { result: adapted, measures: { share: energyError(adapted) / energyError(even) } };
}

const adaptive = (problem: string, method: object, unknowns: number, cost: number): Run => ({
  problem: `${problem}.yaml`,
  set: { method, 'adapt.maxUnknowns': unknowns },
  cost,
});
const measured = (...given: Parameters<typeof adaptive>): Run => ({
  ...adaptive(...given),
  compute: everyMesh,
});

const outflow = [UNIT, weighted(4), BJK].map((method) =>
  measured('outflow-layer', method, 40_000, 40),
);
const smooth = [weighted(4), BJK].map((method) => measured('smooth-3d', method, 8000, 40));
const layer = [weighted(10), BJK].map((method) => measured('layer-3d', method, 5000, 60));
const withoutSolution = (problem: string, method: object, picture: string): Run[] => [
  adaptive(problem, method, 5000, 10),
  { ...adaptive(problem, BJK, 5000, 10), picture },
];

const effectivityOf = ({ report }: Result): Measures => {
  const effectivity = report.estimate! / report.errors!.energy;
  return Object.fromEntries(Object.keys(COLUMNS).map((column) => [column, effectivity]));
};
const COLUMNS = { bjk8: 'BJK, 8²', bjk32: 'BJK, 32²', bbk8: 'BBK, 8²', bbk32: 'BBK, 32²' };
const even = (eps: number, method: object, cells: number): Run => ({
  problem: 'polynomial.yaml',
  set: { 'parameters.eps': eps, method, 'mesh.rectangle.cells': cells },
  measure: effectivityOf,
  cost: 0.3,
});

export default {
  authors: 'Allendes, Barrenechea and Rankin (2017)',
  title:
    'Fully computable error estimation of a nonlinear, positivity-preserving discretization of the convection-diffusion-reaction equation',
  tables: [
    {
      title: 'Effectivities on even meshes',
      independent: true,
      rowHeading: 'ε',
      columns: COLUMNS,
      rows: (effectivities as [number, string[]][]).map(([eps, published]) => ({
        label: eps,
        published,
        run: {
          bjk8: even(eps, BJK, 8),
          bjk32: even(eps, BJK, 32),
          bbk8: even(eps, UNIT, 8),
          bbk32: even(eps, UNIT, 32),
        },
      })),
    },
  ],
  claims: [
    ...Object.entries({ 1: outflow, 5: smooth, 6: layer }).map(([example, runs]) => ({
      claim: `Example ${example}: the estimate is above the error on every mesh`,
      ...liesIn('leastEffectivity', 'least effectivity', runs, [1]),
    })),
    ...Object.entries({ 1: outflow, 5: smooth }).flatMap(([example, runs]) =>
      ['error', 'estimate'].map((what) => ({
        claim: `Example ${example}: on fine meshes the ${what} falls at the optimal rate`,
        ...liesIn(`${what}Order`, 'order in unknowns^(−1/d)', runs, [0.9]),
      })),
    ),
    {
      claim: 'Example 1: the effectivity tends to less than 2',
      ...liesIn('effectivity', 'effectivity', outflow, [1, 2]),
    },
    {
      claim: 'Example 5: the effectivity tends to about 2',
      ...liesIn('effectivity', 'effectivity', smooth, [1.5, 2.5]),
    },
    {
      claim: 'Example 1: the adapted mesh has at most a third of the error of an even one',
      ...liesIn(
        'share',
        'ratio of energy errors',
        [
          {
            ...adaptive('outflow-layer', BJK, 10_000, 20),
            compute: besideEvenMesh,
            picture: 'Example 1',
          },
        ],
        [undefined, 1 / 3],
      ),
    },
    ...[
      withoutSolution('three-layers', weighted(4), 'Example 2'),
      withoutSolution('interior-layer', weighted(8), 'Example 3'),
      withoutSolution('circular-layers', weighted(8), 'Example 4'),
    ].map((runs, k) => ({
      claim: `Example ${k + 2}: the solution on the adapted mesh keeps its bounds`,
      ...keepsBounds(runs, [0, 1]),
    })),
  ],
  errata: [
    'The energy norm is printed with the full H¹ norm. The proof needs the seminorm.',
    'The equilibrated fluxes are only cited. Those of Ainsworth and Oden serve.',
    'The first meshes of Examples 3 to 6 are given only as pictures.',
  ],
} satisfies Paper;
