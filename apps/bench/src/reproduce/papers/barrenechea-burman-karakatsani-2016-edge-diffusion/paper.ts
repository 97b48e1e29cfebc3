import { edgeDiffusion } from '@fem/afc';
import { errors, galerkin } from '@fem/assembly';
import { referenceCells, Shape } from '@fem/mesh';
import { problemMesh, type Problem, type Result } from '@fem/problem';
import {
  edgeDiffusionSteps,
  edgeDiffusionTables,
  edgeEnergyError,
  sineProblem,
} from '@fem/published/barrenechea-burman-karakatsani-2016-edge-diffusion';
import { solveSystem } from '@fem/solvers';
import { cellQuadrature, lagrangeSpace } from '@fem/spaces';
import { keepsBounds, ranks } from '../../claims.js';
import { interpolant } from '../../interpolant.js';
import { optionsLabel } from '../../labels.js';
import { parameterOf } from '../../measures.js';
import type { Computed, Measures, Paper, Run, Table } from '../../paper.js';

/**
 * As the paper does it: with the source interpolated by quadratics, by the damped fixed point from
 * the Galerkin solution. The iteration matters, since the scheme can have several solutions.
 */
function solveAsPublished(problem: Problem): Computed {
  const eps = parameterOf(problem, 'eps');
  const { exact, equation: given } = sineProblem(eps);
  const space = lagrangeSpace(problemMesh(problem));
  const equation = { ...given, source: interpolant(space.mesh, 2, given.source), quadrature: 3 };
  const system = edgeDiffusion(space, equation, {
    gamma0: Number(problem.method.gamma0),
    p: Number(problem.method.p),
  });
  const linear = { threads: 1 };
  const initial = solveSystem(galerkin(space, equation), { linear }).u;
  const { u, iterations, converged } = solveSystem(system, {
    linear,
    nonlinear: {
      solver: 'fixed-point',
      matrix: 'updated',
      damping: 0.1,
      criterion: 'residual',
      initial,
    },
  });
  const norms = errors(space, u, exact, { quadrature: 9 });
  const rule = cellQuadrature(referenceCells[Shape.interval], 9);
  return {
    measures: {
      ...norms,
      energy: edgeEnergyError(system, u, eps, norms, rule),
      iterations,
      converged: Number(converged),
    },
  };
}

const errorTables = edgeDiffusionTables.map(({ table, eps, mesh, levels }): Table => ({
  title: `Table ${table}: ${optionsLabel({ ε: eps, ...mesh })}`,
  rowHeading: 'squares',
  columns: { l2: 'L²', h1Semi: 'H¹', energy: '‖·‖_h' },
  convergence: true,
  // The figures have up to six digits. This asks for the four that the other papers print.
  tolerance: { digits: 1, relative: 1e-3 },
  tried:
    'The paper does not say how it integrates its errors, which matters on so coarse a mesh. No Gauss rule closes the gap, nor does another degree for the source.',
  rows: Object.entries(levels).map(([level, published]) => {
    const cells = 2 ** (Number(level) - 1);
    const set = { 'parameters.eps': eps, 'mesh.rectangle': { cells, ...mesh } };
    const cost = eps < 1 ? (cells / 32) ** 3.5 : (cells / 64) ** 2.3;
    return {
      label: cells,
      published,
      run: { problem: 'smooth.yaml', set, compute: solveAsPublished, cost },
    };
  }),
}));

/** ∫ u (1 − u), which is 0 for a sharp step. */
const smearing = ({ report }: Result): Measures => ({
  smearing: report.integral - report.norms.l2 ** 2,
});

const layerExamples = [
  { example: 2, problem: 'rotating-step.yaml', powers: [8, 4, 1] },
  { example: 3, problem: 'skew-advection.yaml', powers: [10, 4, 1] },
];

export default {
  authors: 'Barrenechea, Burman and Karakatsani (2017a)',
  title:
    'Edge-based nonlinear diffusion for finite element approximations of convection–diffusion equations and its relation to algebraic flux-correction schemes',
  tables: [
    ...errorTables,
    {
      title: 'Table 5: steps of the damped fixed point',
      rowHeading: 'p',
      columns: { iterations: 'steps' },
      // Nearly every published count is two more, as if the start and the last test were steps.
      tolerance: { absolute: 2 },
      rows: Object.entries(edgeDiffusionSteps).map(([p, steps]) => ({
        label: p,
        published: [steps],
        run: {
          problem: 'smooth.yaml',
          set: { 'method.p': p },
          compute: solveAsPublished,
          cost: 0.3,
        },
      })),
    },
  ],
  claims: layerExamples.flatMap(({ example, problem, powers }) => {
    const runs = powers.map((p): Run => ({
      problem,
      set: { 'method.p': p },
      measure: smearing,
      picture: p === 4 ? undefined : `Example ${example}, p = ${p}`,
      cost: 0.5,
    }));
    return [
      { claim: `Example ${example}: no bound is broken`, ...keepsBounds(runs, [0, 1]) },
      { claim: `Example ${example}: a smaller p smears more`, ...ranks('smearing', runs) },
    ];
  }),
  errata: [
    'The tables were computed with the source replaced by its quadratic interpolant, which the paper does not say.',
    'For Table 3 on 16² squares the scheme has at least two solutions, 0.2 % apart. The paper’s iteration finds the published one.',
    'The sums in the switch ξ are over the differences w_i − w_j; the printed formula lacks the brackets.',
    'Level l has 2^(l − 1) squares a side, mesh (d) is `shift: 0.1`, and Table 5 is for ε = 1e-6. None of these is stated.',
  ],
} satisfies Paper;
