import { gather } from '@fem/core/parts';
import { boundingBox, type BoundingBox } from '../geometry.js';
import { invalidMesh, labelIn, type Block, type MeshInput } from './input.js';

/** Several units in the last place of single precision. */
const ROUNDING = 1e-6;
/** However far the mesh is from the origin, a bend above this fraction of its size is real. */
const REAL_BEND = 1e-3;

function advice(dimension: number, { min, max }: BoundingBox, tolerance: number): string {
  const varying = [...'xyz'].filter((_, k) => max[k] - min[k] > tolerance);
  const [target, group] =
    dimension === 1 ? ['along the x axis', 'Surface'] : ['in an x-y plane', 'Volume'];
  const found =
    varying.length === dimension
      ? `lies ${dimension === 1 ? `along the ${varying[0]} axis` : `in the ${varying.join('-')} plane`}`
      : 'is tilted or bent';
  return (
    `A ${dimension}D mesh must lie ${target}, and this one ${found}. Rotate it if it is flat. ` +
    `If it is the boundary of a ${dimension + 1}D mesh, save the cells inside too ` +
    `(in Gmsh, add a Physical ${group}).`
  );
}

/** The coordinates of the vertices, without those past the mesh's dimension, which must be constant. */
export function vertexCoordinates(
  { points, pointDimension }: MeshInput,
  blocks: readonly Block[],
  pointOfVertex: Int32Array,
): Float64Array {
  const { dimension } = blocks[0];
  if (dimension > pointDimension) {
    throw invalidMesh(
      `Cell ${labelIn(blocks[0], 0)} has the shape ${blocks[0].shape}, which needs ${dimension} ` +
        `coordinates a point, but the points have ${pointDimension}.`,
    );
  }
  const full = gather(points, pointDimension, pointOfVertex);
  if (dimension === pointDimension) return full;

  const box = boundingBox({ dimension: pointDimension, coordinates: full });
  const extent = Math.max(...box.max.map((max, k) => max - box.min[k]));
  for (let k = dimension; k < pointDimension; k++) {
    const level = points[pointDimension * blocks[0].nodes[0] + k];
    const tolerance = ROUNDING * extent + Math.min(ROUNDING * Math.abs(level), REAL_BEND * extent);
    for (const block of blocks) {
      const { nodes } = block;
      for (let i = 0; i < nodes.length; i++) {
        const value = points[pointDimension * nodes[i] + k];
        if (Math.abs(value - level) <= tolerance) continue;
        throw invalidMesh(
          `Cell ${labelIn(block, Math.floor(i / block.nodesPerCell))} has a node at ${'xyz'[k]} = ` +
            `${value}, while the mesh starts at ${'xyz'[k]} = ${level}. ` +
            advice(dimension, box, tolerance),
        );
      }
    }
  }
  const coordinates = new Float64Array(dimension * pointOfVertex.length);
  for (let v = 0; v < pointOfVertex.length; v++) {
    for (let k = 0; k < dimension; k++)
      coordinates[dimension * v + k] = full[pointDimension * v + k];
  }
  return coordinates;
}
