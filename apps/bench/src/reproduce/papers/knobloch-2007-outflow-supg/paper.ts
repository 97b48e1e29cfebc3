import { problemMesh, type Problem, type Result, type Solution } from '@fem/problem';
import {
  equation,
  exact,
  otherExamples,
  table1,
  withInteriorRule,
} from '@fem/published/knobloch-2007-outflow-supg';
import { solveSystem } from '@fem/solvers';
import { lagrangeSpace } from '@fem/spaces';
import { supg } from '@fem/stabilize';
import { liesIn, ranks } from '../../claims.js';
import { interpolant } from '../../interpolant.js';
import { largest, nodesOf } from '../../measures.js';
import type { Computed, Measures, Paper, Run, Table } from '../../paper.js';

type Tau = 'standard' | 'outflow';

function nodalErrors(solution: Solution, tau: unknown): Measures {
  const upTo = (end: number): number =>
    largest(
      nodesOf(solution)
        .filter(({ x, y }) => Math.max(x, y) < end + 1e-9)
        .map(({ x, y, u }) => Math.abs(u - exact(x, y))),
    );
  return { [`${tau}All`]: upTo(1), [`${tau}Inside`]: upTo(0.8) };
}

/** The paper's rule samples the source's layers on the boundary, as its cubic interpolant does. */
function solveWithCubicSource(problem: Problem): Computed {
  const space = lagrangeSpace(problemMesh(problem));
  const tau = problem.method.tau as Tau;
  const source = interpolant(space.mesh, 3, equation.source);
  const { u } = solveSystem(supg(space, { ...equation, source }, { tau }), {
    linear: { threads: 1 },
  });
  return { measures: nodalErrors({ space, u }, tau) };
}

function errorTable(title: string, rows: Record<number, string[]>, how: Partial<Run>): Table {
  const run = (cells: number, tau: Tau): Run => ({
    problem: 'exact-layers.yaml',
    set: { 'mesh.rectangle.cells': cells, 'method.tau': tau },
    cost: (cells / 160) ** 2,
    ...how,
  });
  return {
    title,
    rowHeading: 'squares',
    columns: {
      standardAll: 'standard',
      outflowAll: 'outflow',
      standardInside: 'standard in [0, 0.8]²',
      outflowInside: 'outflow in [0, 0.8]²',
    },
    rows: Object.entries(rows).map(([label, published]) => {
      const [standard, outflow] = [run(Number(label), 'standard'), run(Number(label), 'outflow')];
      return {
        label,
        published,
        run: {
          standardAll: standard,
          standardInside: standard,
          outflowAll: outflow,
          outflowInside: outflow,
        },
      };
    }),
  };
}

const undershoot = ({ report }: Result): Measures => ({ undershoot: -report.min });

const example = (problem: string, tau: Tau, picture?: string): Run => ({
  problem,
  set: { 'method.tau': tau },
  measure: undershoot,
  cost: 0.05,
  picture: picture && `${picture}, tau = ${tau}`,
});

const exampleTable = (
  title: string,
  problem: string,
  columns: Table['columns'],
  figures: string[],
): Table => ({
  title,
  independent: true,
  rowHeading: 'tau',
  columns,
  rows: (['standard', 'outflow'] as const).map((label, k) => ({
    label,
    published: figures[k],
    run: example(problem, label),
  })),
});

const NODAL_ERROR = { 'errors.maxNodal': 'nodal error' };
const both = (problem: string, picture: string): Run[] => [
  example(problem, 'outflow', picture),
  example(problem, 'standard', picture),
];
const onParallelDiagonals = ['right', 'left'].flatMap((diagonal) =>
  ['standard', 'outflow'].map((tau): Run => ({
    problem: 'periodic.yaml',
    set: { 'mesh.rectangle.diagonal': diagonal, 'method.tau': tau },
    cost: 0.05,
  })),
);

export default {
  authors: 'Knobloch (2007)',
  title: 'On the choice of the SUPG parameter at outflow boundary layers',
  tables: [
    {
      ...errorTable('Table 1: nodal errors, with the source interpolated by cubics', table1, {
        compute: solveWithCubicSource,
      }),
      convergence: true,
    },
    {
      ...errorTable('Table 1, with the source taken inside the cells', withInteriorRule, {
        measure: (result) => nodalErrors(result, result.report.method.tau),
      }),
      independent: true,
    },
    exampleTable(
      'Example 1: the chessboard mesh',
      'periodic.yaml',
      NODAL_ERROR,
      otherExamples.periodic,
    ),
    exampleTable(
      'Example 2: two outflow layers',
      'two-layers.yaml',
      { max: 'maximum' },
      otherExamples.twoLayers,
    ),
    exampleTable('Example 3: a sine', 'sine.yaml', NODAL_ERROR, otherExamples.sine),
    exampleTable(
      'Example 4: a variable flow',
      'variable-flow.yaml',
      { max: 'maximum' },
      otherExamples.variableFlow,
    ),
  ],
  claims: [
    {
      claim: 'Example 1: with parallel diagonals both parameters are exact',
      ...liesIn('errors.maxNodal', 'nodal error', onParallelDiagonals, [undefined, 1e-10]),
    },
    {
      claim: 'Example 2: the new parameter is exact, up to terms in ε/h',
      ...liesIn(
        'errors.maxNodal',
        'nodal error',
        [example('two-layers.yaml', 'outflow')],
        [undefined, 2e-6],
      ),
    },
    {
      claim: 'Example 3: the standard parameter has a far larger error',
      ...ranks('errors.maxNodal', both('sine.yaml', 'Example 3'), 5),
    },
    {
      claim: 'Example 5: at a curved boundary it undershoots far more',
      ...ranks('undershoot', both('curved.yaml', 'Example 5'), 2),
    },
  ],
  errata: [
    'Table 1 depends on the quadrature of a source that has layers on the boundary. With points inside the cells its second column is 20 % larger.',
    'The meshes are given only as pictures. Table 1 needs `diagonal: left`.',
  ],
} satisfies Paper;
