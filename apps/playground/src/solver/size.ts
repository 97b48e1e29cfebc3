// Judges the size of a problem before the memory goes to it.
import { FemError } from '@fem/core';
import { compile } from '@fem/expression';
import { readMesh } from '@fem/io';
import { polygonMesh, type Hole } from '@fem/mesh';
import { formatCount } from '@fem/plot/parts';
import type { Problem } from '@fem/problem';

/** Past these, the page asks before it solves. An unknown in 3D costs more. */
const MOST_UNKNOWNS = [Infinity, 300_000, 300_000, 100_000];
const MOST_UNKNOWNS_TIMES_STEPS = 2e8;
const MOST_LINE_POINTS = 20_000;
/** The mesher asks for its size about this often on its way to the most unknowns. */
const MOST_SIZE_QUERIES = 2e6;
const DEFAULT_CELLS = 10;

type MeshSpec = Problem['spec']['mesh'];

interface MeshSize {
  readonly dimension: number;
  readonly vertices: number;
}

function gridSize(grid: NonNullable<MeshSpec['box']>, dimension: number): MeshSize {
  const { cells = DEFAULT_CELLS } = grid;
  const counts = [grid.x, grid.y, grid.z].slice(0, dimension).map((lines, axis) => {
    if (lines && lines.length > 2) return lines.length;
    return 1 + (typeof cells === 'number' ? cells : (cells[axis] ?? 1));
  });
  return { dimension, vertices: counts.reduce((a, b) => a * b) };
}

/** A formula for the size can hide a fine mesh anywhere, so this meshes, and gives up in time. */
function polygonSize(polygon: NonNullable<MeshSpec['polygon']>): MeshSize {
  const sizeAt = compile(polygon.size, ['x', 'y']);
  let queries = 0;
  const size = (x: number, y: number): number => {
    if (++queries > MOST_SIZE_QUERIES) throw new FemError('cancelled', 'The mesh is too fine.');
    return sizeAt(x, y);
  };
  try {
    const mesh = polygonMesh({ ...polygon, holes: polygon.holes as Hole[], size });
    return { dimension: 2, vertices: mesh.vertexCount };
  } catch (error) {
    if (queries <= MOST_SIZE_QUERIES) throw error;
    return { dimension: 2, vertices: Infinity };
  }
}

function meshSize({ spec, readFile }: Problem): MeshSize {
  const { interval, rectangle, box, polygon, file } = spec.mesh;
  if (interval) return gridSize(interval, 1);
  if (rectangle) return gridSize({ ...rectangle, shape: undefined }, 2);
  if (box) return gridSize(box, 3);
  if (polygon) return polygonSize(polygon);
  const { dimension, vertexCount } = readMesh(readFile(file!), file).mesh;
  return { dimension, vertices: vertexCount };
}

const about = (count: number, what: string): string =>
  `about ${formatCount(Math.round(Number(count.toPrecision(2))), what, what)}`;

/** A sentence on what is too large to solve without asking, if anything is. */
export function excessOf(problem: Problem): string | undefined {
  const { mesh, element, time, lines } = problem.spec;
  const { dimension, vertices } = problem.source.at(['mesh'], () => meshSize(problem));
  const unknowns = vertices * (Math.max(1, element.degree) * 2 ** mesh.refine) ** dimension;
  if (unknowns === Infinity) return 'This problem has a very fine mesh.';
  if (unknowns > MOST_UNKNOWNS[dimension])
    return `This problem has ${about(unknowns, 'unknowns')}.`;
  const steps = time?.step ? time.end / time.step : 1;
  if (unknowns * steps > MOST_UNKNOWNS_TIMES_STEPS)
    return `This problem takes ${about(steps, 'steps')}, with ${about(unknowns, 'unknowns')}.`;
  const points = lines.reduce((sum, line) => sum + line.points, 0);
  if (points > MOST_LINE_POINTS) return `This problem has ${about(points, 'points')} on its lines.`;
  return undefined;
}
