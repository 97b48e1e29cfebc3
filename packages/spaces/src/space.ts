import { checkKeys, type Sharing } from '@fem/core';
import { invalidInput, shown } from '@fem/core/parts';
import type { Mesh, ReferenceCell } from '@fem/mesh';
import { bubbleElement, checkDegree, lagrangeElement, type FiniteElement } from './element.js';
import { numberNodes, type Nodes } from './node-numbering.js';
import { checkPairs, identifyNodes, type PeriodicPair } from './periodic.js';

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
  /** In a space with bubbles: the space that they enrich. */
  readonly plain?: Space;
  /** On one part of a mesh: how the dofs relate to those of the other ranks. */
  readonly sharing?: Sharing;
}

/** The options of `lagrangeSpace`. */
export interface SpaceOptions {
  /** From 1 (default) to 4. Above 1, second-order cells keep their curved shape. */
  readonly degree?: number;
  readonly periodic?: readonly PeriodicPair[];
}

/** P_k on the simplices of a mesh, and Q_k on its quads or hexahedra. */
export function lagrangeSpace(mesh: Mesh, options: SpaceOptions = {}): Space {
  checkKeys(options, ['degree', 'periodic'], 'the options of lagrangeSpace');
  const { degree = 1, periodic = [] } = options;
  checkDegree(degree);
  checkPairs(periodic);
  return spaceOnNodes(numberNodes(mesh, degree), { mesh, degree, periodic });
}

const enriched = new WeakMap<Space, Space>();

/** The space R_k + bubble·R_(k−1) on each cell, where R_k is the given one. Its dofs are nodal values too. */
export function bubbleSpace(plain: Space): Space {
  if (plain.plain) return plain;
  if (!enriched.has(plain)) {
    const nodes = numberNodes(plain.mesh, plain.degree, bubbleElement);
    enriched.set(plain, { ...spaceOnNodes(nodes, plain), plain });
  }
  return enriched.get(plain)!;
}

/** The element of a space on cells of one shape. */
export function elementOf({ degree, plain }: Space, shape: ReferenceCell): FiniteElement {
  return (plain ? bubbleElement : lagrangeElement)(shape, degree);
}

function spaceOnNodes(
  nodes: Nodes,
  { mesh, degree, periodic }: Pick<Space, 'mesh' | 'degree' | 'periodic'>,
): Space {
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

/** Refuses values that are not a function of this space, such as those of another degree. */
export function checkFunction({ dofCount }: Space, values: ArrayLike<number>): void {
  if (values?.length === dofCount) return;
  throw invalidInput(
    `A function of this space has ${dofCount} values, one for each dof, not ${values?.length ?? shown(values)}.`,
  );
}

/** The function of the space that agrees with `f` at the nodes. */
export function interpolate(
  space: Space,
  f: (x: number, y: number, z: number) => number,
): Float64Array {
  if (typeof f !== 'function')
    throw invalidInput(`Only a function of x, y and z can be interpolated, not ${shown(f)}.`);
  const { dofCoordinates: points } = space;
  const d = space.mesh.dimension;
  return new Float64Array(space.dofCount).map((_, i) =>
    f(points[d * i], d > 1 ? points[d * i + 1] : 0, d > 2 ? points[d * i + 2] : 0),
  );
}
