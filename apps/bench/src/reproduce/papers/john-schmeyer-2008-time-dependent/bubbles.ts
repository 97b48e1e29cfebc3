import { add, constant, multiply, parse, substitute, variable } from '@fem/expression';
import type { Expression } from '@fem/expression';
import type { Problem } from '@fem/problem';
import type { Computed } from '../../paper.js';
import { solveRotation } from '../../rotation.js';

type Offset = readonly [x: number, y: number];

/** A cell of the unit grid, seen from its centre. */
interface GridCell {
  readonly corners: readonly Offset[];
  /** The points and weights by which the authors' code takes a mean. */
  readonly rule: readonly [Offset, number][];
  /** The mean of the bubble that is 1 at the centre. */
  readonly bubbleMean: number;
  /** Of the fractional part of x: 1 at a centre, −1 at that of a turned cell, and 0 at a vertex. */
  readonly turn: string;
}

const SQUARE = [-0.5, 0.5].flatMap((x) => [-0.5, 0.5].map((y): Offset => [x, y]));
const TRIANGLE: Offset[] = [
  [-2 / 3, -1 / 3],
  [1 / 3, -1 / 3],
  [1 / 3, 2 / 3],
];

/** A point of equal weight on the line from the centre to each corner. */
const ring = (corners: readonly Offset[], reach: number, weight: number): [Offset, number][] =>
  corners.map(([x, y]) => [[reach * x, reach * y], weight]);

const CELLS: Record<string, GridCell> = {
  quad: {
    corners: SQUARE,
    rule: ring(SQUARE, 1 / Math.sqrt(3), 1 / 4),
    bubbleMean: 4 / 9,
    turn: 'abs(x - 1/2) < 0.1',
  },
  triangle: {
    corners: TRIANGLE,
    // Radon's seven points, of degree 5.
    rule: [
      [[0, 0], 9 / 40],
      ...[Math.sqrt(15), -Math.sqrt(15)].flatMap((root) =>
        ring(TRIANGLE, (1 + root) / 7, (155 - root) / 1200),
      ),
    ],
    bubbleMean: 9 / 20,
    turn: '(abs(x - 2/3) < 0.1) - (abs(x - 1/3) < 0.1)',
  },
};

/** Equals `f` at the vertices. At the centres it has the values that give each cell the mean of `f`. */
export function keepingMeans(f: Expression, shape: string, cells: number): Expression {
  const { corners, rule, bubbleMean, turn } = CELLS[shape];
  const sign = substitute(parse(turn), 'x', parse(`mod(${cells}*x, 1)`));
  const moved = (name: string, by: number): Expression =>
    add(variable(name), multiply(constant(by / cells), sign));
  const termAt = ([x, y]: Offset, weight: number): Expression =>
    multiply(constant(weight), substitute(substitute(f, 'x', moved('x', x)), 'y', moved('y', y)));
  // The plain interpolant at the centre, plus as much of the bubble as its mean lacks.
  return [
    ...corners.map((corner) => termAt(corner, (1 - 1 / bubbleMean) / corners.length)),
    ...rule.map(([point, weight]) => termAt(point, weight / bubbleMean)),
  ].reduce((sum, term) => add(sum, term));
}

/** The rotating bodies from the paper's start, whose bubbles keep the means of the cells and not the centre values. */
export function solveWithCellMeans(problem: Problem): Computed {
  const { time, mesh } = problem.spec;
  const { shape, cells } = mesh.rectangle!;
  const initial = keepingMeans(time!.initial as Expression, shape!, [cells].flat()[0] as number);
  return solveRotation(problem, problem.with({ time: { ...time!, initial } }));
}
