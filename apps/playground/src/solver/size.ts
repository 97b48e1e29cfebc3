// Judges the size of a problem before the memory goes to it.
import { pointwise, type Field } from '@fem/assembly';
import { guardCellCount, type Mesh } from '@fem/mesh';
import { formatCount } from '@fem/plot/parts';
import { problemMesh, type Problem } from '@fem/problem';
import { clamp } from '../numbers.js';

/** Past these, the page asks before it solves. The cells are counted as if of degree 1. */
const MOST_CELLS = 600_000;
const MOST_CELLS_TIMES_STEPS = 4e8;
const MOST_STEPS = 1e6;
const MOST_UNKNOWNS = 300_000;
const MOST_LINE_POINTS = 20_000;
const MOST_DEGREE = 30;
/** The triangles of a polygon and the tetrahedra of a polyhedron, roughly. */
const VORONOI_PIECES = { flat: 6, solid: 60 };

/** What is too large, as the end of a sentence about the problem. */
class Excess extends Error {}

function check(count: number, most: number, verb: string, things: string, context = ''): void {
  if (count <= most) return;
  const rounded = Math.round(Number(count.toPrecision(2)));
  throw new Excess(`${verb} about ${formatCount(rounded, things, things)}${context}`);
}

/** Makes the mesh, unless it turns out too large on the way. */
function boundedMesh(problem: Problem): Mesh {
  const { voronoi } = problem.spec.mesh;
  if (voronoi)
    check(voronoi.cells, MOST_CELLS / VORONOI_PIECES[voronoi.z ? 'solid' : 'flat'], 'has', 'cells');
  const checkCells = (count: number): void => check(count, MOST_CELLS, 'has', 'cells', ' or more');
  return guardCellCount(checkCells, () => problemMesh(problem));
}

/** The mean of degree^dimension: how many cells of degree 1 each cell is worth. */
function meanPieces({ spec: { element }, method }: Problem, mesh: Mesh): number {
  const { dimension, coordinates, vertexCount } = mesh;
  const degree = (method.degree ?? element.degreeFormula ?? element.degree) as number | Field;
  if (typeof degree === 'number') return Math.max(1, degree) ** dimension;
  const degreeAt = pointwise(degree, dimension);
  let sum = 0;
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    const [x, y, z] = coordinates.subarray(dimension * vertex, dimension * (vertex + 1));
    // The formula is meant for centroids, and need not be finite at a vertex.
    sum += clamp(degreeAt(x, y, z) || 1, 1, MOST_DEGREE) ** dimension;
  }
  return sum / vertexCount;
}

function checkSize(problem: Problem): void {
  const { time, lines, adapt, fields } = problem.spec;
  const steps = time?.step ? time.end / time.step : 1;
  const points = lines.reduce((sum, line) => sum + line.points, 0);
  check(steps, MOST_STEPS, 'takes', 'steps');
  check(points, MOST_LINE_POINTS, 'has', 'points', ' on its lines');
  check(adapt?.maxUnknowns ?? 0, MOST_UNKNOWNS, 'may grow to', 'unknowns');
  check(adapt?.maxCells ?? 0, MOST_CELLS, 'may grow to', 'cells');
  if (!problem.hasMesh) return;

  const mesh = boundedMesh(problem);
  const { cellCount } = mesh;
  const weight = meanPieces(problem, mesh) * Object.keys(fields ?? { u: {} }).length;
  const worth = `, each with the unknowns of ${Math.round(weight)} plain ones`;
  check(cellCount, MOST_CELLS / weight, 'has', 'cells', worth);
  check(
    steps,
    MOST_CELLS_TIMES_STEPS / (weight * cellCount),
    'takes',
    'steps',
    ` on ${formatCount(cellCount, 'cell', 'cells')}`,
  );
}

/** A sentence on what is too large to solve without asking, if anything is. */
export function excessOf(problem: Problem): string | undefined {
  try {
    checkSize(problem);
    return undefined;
  } catch (error) {
    if (error instanceof Excess) return `This problem ${error.message}.`;
    throw error;
  }
}
