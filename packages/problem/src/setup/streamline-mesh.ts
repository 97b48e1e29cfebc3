import { pointwise, type Field } from '@fem/assembly';
import { compile } from '@fem/expression';
import { meshOutline, rectangleMesh, streamlineMesh, type Mesh } from '@fem/mesh';
import type * as z from 'zod';
import type { Problem } from '../problem.js';
import type { streamlineMeshSchema } from '../schema/flow.js';
import { CoefficientMaker } from './coefficients.js';
import type { ProblemFiles } from './files.js';

type Spec = z.output<ReturnType<typeof streamlineMeshSchema>>;

/** The mesh that follows the velocity of a problem's equation, at time 0. */
export function problemStreamlineMesh(spec: Spec, problem: Problem, files: ProblemFiles): Mesh {
  const { x, y, outline, names, file, spacing, step, through } = spec;
  const { velocity } = problem.spec.equation;
  if (!velocity) {
    throw problem.source.error(
      ['mesh', 'streamline-mesh'],
      'This mesh follows equation.velocity, which is missing.',
    );
  }
  const rectangle = rectangleMesh({ x, y, cells: 1 });
  const maker = new CoefficientMaker(rectangle, problem, files);
  const fields = maker.coefficients({ velocity }, ['equation']).velocity as Field[];
  const [bx, by] = fields.map((field) => pointwise(field, 2));
  return streamlineMesh({
    ...(outline ? { outline, names } : meshOutline(file ? files.mesh(file).mesh : rectangle)),
    velocity: (px, py) => [bx(px, py), by(px, py)],
    spacing: compile(spacing, ['x', 'y']),
    step: step && compile(step, ['x', 'y']),
    through,
  });
}
