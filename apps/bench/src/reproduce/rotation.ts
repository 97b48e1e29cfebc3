import { errors, type Field } from '@fem/assembly';
import { toField } from '@fem/assembly/parts';
import { compile, type Expression } from '@fem/expression';
import { Run, type Problem } from '@fem/problem';
import { vertexRange } from './measures.js';
import type { Computed } from './paper.js';

/** The error is taken at this many times, evenly spaced. At every step it would cost more than the run. */
const SAMPLES = 157;

/** The initial values, turned about the middle of the unit square. Only its values are of use. */
function turned(initial: (x: number, y: number) => number, angle: number): Field {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const field = toField(
    (x, y) =>
      initial(0.5 + cos * (x - 0.5) + sin * (y - 0.5), 0.5 - sin * (x - 0.5) + cos * (y - 0.5)),
    'The turned bodies',
  );
  return { ...field, derivative: () => toField(0, 'Their slope') };
}

/**
 * Solves the rotating bodies, and adds the L² errors `halfway`, `final` and `overTime`, and the final
 * `range` at the vertices. `started` is the same problem with another discrete start.
 */
export function solveRotation(problem: Problem, started = problem): Computed {
  const { time, element } = problem.spec;
  const initial = compile(time!.initial as Expression, ['x', 'y']);
  const run = new Run(started, { threads: 1 });
  const errorNow = (): number =>
    errors(run.step.space, run.step.u, turned(initial, run.step.time), {
      quadrature: element.errorQuadrature,
    }).l2;
  const steps = Math.round(time!.end / time!.step!);
  const stride = steps / SAMPLES;
  let [sum, halfway] = [0, NaN];
  while (!run.isOver) {
    run.advance();
    const { index, step } = run.step;
    if (index % stride === stride / 2) sum += stride * step * errorNow() ** 2;
    if (2 * index === steps) halfway = errorNow();
  }
  return {
    result: run.result(),
    measures: {
      halfway,
      final: errorNow(),
      overTime: Math.sqrt(sum),
      range: vertexRange(run.step),
    },
  };
}
