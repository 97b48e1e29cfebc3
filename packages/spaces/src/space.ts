import type { Mesh } from '@fem/mesh';
import { checkDegree } from './element.js';
import { numberNodes, type Nodes } from './node-numbering.js';
import { identifyNodes, type PeriodicPair } from './periodic.js';

/**
 * Continuous Lagrange elements on a mesh. A function in the space is a `Float64Array` with one value
 * for each dof. Dofs and nodes are the same, except that periodic sides share their dofs.
 */
export interface Space extends Nodes {
  readonly mesh: Mesh;
  readonly degree: number;
  readonly dofCount: number;
  /** The dofs of each cell, laid out like `cellNodes`. */
  readonly cellDofs: Int32Array;
  /** `dimension` numbers a dof. */
  readonly dofCoordinates: Float64Array;
  readonly periodic: readonly PeriodicPair[];
  /** The dof of each node, if there are periodic sides. */
  readonly nodeDofs?: Int32Array;
}

export interface SpaceOptions {
  /** From 1 (default) to 4. Above 1, second-order cells keep their curved shape. */
  readonly degree?: number;
  readonly periodic?: readonly PeriodicPair[];
}

/** P_k on the simplices of a mesh, and Q_k on its quads or hexahedra. */
export function lagrangeSpace(mesh: Mesh, { degree = 1, periodic = [] }: SpaceOptions = {}): Space {
  checkDegree(degree);
  const nodes = numberNodes(mesh, degree);
  const { nodeCount, nodeCoordinates, cellNodes } = nodes;
  const common = { ...nodes, mesh, degree, periodic };
  if (periodic.length === 0) {
    return { ...common, dofCount: nodeCount, cellDofs: cellNodes, dofCoordinates: nodeCoordinates };
  }
  const { dimension } = mesh;
  const nodeDofs = identifyNodes(mesh, degree, nodes, periodic);
  const dofCount = nodeDofs.reduce((most, dof) => Math.max(most, dof)) + 1;
  const dofCoordinates = new Float64Array(dimension * dofCount);
  for (let node = nodeCount - 1; node >= 0; node--) {
    for (let m = 0; m < dimension; m++) {
      dofCoordinates[dimension * nodeDofs[node] + m] = nodeCoordinates[dimension * node + m];
    }
  }
  const cellDofs = cellNodes.map((node) => nodeDofs[node]);
  return { ...common, dofCount, cellDofs, dofCoordinates, nodeDofs };
}

/** The function of the space that agrees with `f` at the nodes. */
export function interpolate(
  space: Space,
  f: (x: number, y: number, z: number) => number,
): Float64Array {
  const { dofCoordinates: points } = space;
  const d = space.mesh.dimension;
  return new Float64Array(space.dofCount).map((_, i) =>
    f(points[d * i], d > 1 ? points[d * i + 1] : 0, d > 2 ? points[d * i + 2] : 0),
  );
}
