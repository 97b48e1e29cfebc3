import { bindEquation, type Model } from '@fem/assembly';
import { flowAlignment, referenceCells, type FlowAlignment, type Mesh } from '@fem/mesh';
import { lagrangeSpace } from '@fem/spaces';
import { meanVelocities } from '@fem/stabilize';
import type { Problem } from './problem.js';
import { CoefficientMaker } from './setup/coefficients.js';
import { ProblemFiles } from './setup/files.js';

const hasFlowEdges = ({ dimension, cellShapes }: Mesh): boolean =>
  dimension > 1 && cellShapes.every((shape) => referenceCells[shape].isSimplex);

/** How well a model's mesh follows its flow; undefined unless it has a flow, and triangles or tetrahedra. */
export function modelAlignment(model: Model): FlowAlignment | undefined {
  const { mesh } = model.space;
  const flows = model.materials.some(({ velocity }) =>
    velocity.some(({ constant }) => constant !== 0),
  );
  return flows && hasFlowEdges(mesh) ? flowAlignment(mesh, meanVelocities(model)) : undefined;
}

/** The same for a problem and its mesh. Of the equation, it reads the velocity alone. */
export function problemAlignment(problem: Problem, mesh: Mesh): FlowAlignment | undefined {
  if (!hasFlowEdges(mesh)) return undefined;
  const { equation, regions } = problem.spec;
  const maker = new CoefficientMaker(mesh, problem, new ProblemFiles(problem));
  const flow = {
    ...maker.coefficients({ velocity: equation.velocity }, ['equation']),
    regions: regions.flatMap(({ in: groups, velocity }, r) =>
      velocity ? [{ in: groups, ...maker.coefficients({ velocity }, ['regions', r]) }] : [],
    ),
  };
  return problem.source.locating(() => modelAlignment(bindEquation(lagrangeSpace(mesh), flow)));
}
