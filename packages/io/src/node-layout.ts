import { withRoom } from '@fem/core/parts';
import { type CurvedCells, type Mesh, type MeshData, referenceCells } from '@fem/mesh';
import { paddedToThree } from './bytes/arrays.js';
import { TagIndex } from './tag-index.js';

/** The nodes that a file lists: the vertices, and then any nodes of second order. */
export interface NodeLayout {
  /** Three numbers a node. */
  readonly points: Float64Array;
  /** Cell c has the entries of `cellNodes` from `cellStart[c]` up to `cellStart[c + 1]`. */
  readonly cellStart: Int32Array;
  readonly cellNodes: Int32Array;
}

export function firstOrderLayout(mesh: Mesh): NodeLayout {
  const points = paddedToThree(mesh.coordinates, mesh.dimension);
  return { points, cellStart: mesh.cellStart, cellNodes: mesh.cellVertices };
}

/** Names an edge or a quadrilateral by its lowest vertex and the one opposite that. */
function keyOf(mesh: Mesh, first: number, corners: readonly number[]): number {
  const { cellVertices } = mesh;
  let lowest = 0;
  for (let k = 1; k < corners.length; k++) {
    if (cellVertices[first + corners[k]] < cellVertices[first + corners[lowest]]) lowest = k;
  }
  const opposite = (lowest + corners.length / 2) % corners.length;
  const low = cellVertices[first + corners[lowest]];
  return low * mesh.vertexCount + cellVertices[first + corners[opposite]];
}

function numberNodes(mesh: Mesh): Omit<NodeLayout, 'points'> & { nodeCount: number } {
  const cellStart = new Int32Array(mesh.cellCount + 1);
  let cellNodes = new Int32Array(0);
  let nodeCount = mesh.vertexCount;
  const shared = new TagIndex();
  for (let cell = 0, at = 0; cell < mesh.cellCount; cell++) {
    const { secondOrderNodes, vertices } = referenceCells[mesh.cellShapes[cell]];
    const first = mesh.cellStart[cell];
    cellNodes = withRoom(cellNodes, at + secondOrderNodes.length);
    for (const corners of secondOrderNodes) {
      if (corners.length === 1) cellNodes[at++] = mesh.cellVertices[first + corners[0]];
      else if (corners.length === vertices.length) cellNodes[at++] = nodeCount++;
      else {
        const key = keyOf(mesh, first, corners);
        if (shared.get(key) < 0) shared.set(key, nodeCount++);
        cellNodes[at++] = shared.get(key);
      }
    }
    cellStart[cell + 1] = at;
  }
  return { cellStart, cellNodes: cellNodes.subarray(0, cellStart[mesh.cellCount]), nodeCount };
}

/** Extends values at the vertices to all `nodeCount` nodes, linearly. */
export function valuesAtNodes(
  mesh: Mesh,
  { cellStart, cellNodes }: Omit<NodeLayout, 'points'>,
  nodeCount: number,
  { values, components }: Pick<MeshData, 'values' | 'components'>,
): Float64Array {
  if (nodeCount === mesh.vertexCount) return values;
  const out = new Float64Array(nodeCount * components);
  out.set(values);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const { secondOrderNodes, vertices } = referenceCells[mesh.cellShapes[cell]];
    const first = cellStart[cell];
    for (let local = vertices.length; local < secondOrderNodes.length; local++) {
      const corners = secondOrderNodes[local];
      for (let k = 0; k < components; k++) {
        let sum = 0;
        for (const corner of corners) sum += values[cellNodes[first + corner] * components + k];
        out[cellNodes[first + local] * components + k] = sum / corners.length;
      }
    }
  }
  return out;
}

/** Gives every cell, straight ones too, its second-order nodes, shared between neighbours. */
export function secondOrderLayout(mesh: Mesh, curved: CurvedCells): NodeLayout {
  const { dimension } = mesh;
  const { nodeCount, ...cells } = numberNodes(mesh);
  const vertices = { values: mesh.coordinates, components: dimension };
  const points = valuesAtNodes(mesh, cells, nodeCount, vertices);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const shift = cells.cellStart[cell] - curved.start[cell];
    for (let point = curved.start[cell]; point < curved.start[cell + 1]; point++) {
      const node = cells.cellNodes[point + shift];
      for (let k = 0; k < dimension; k++) {
        points[node * dimension + k] = curved.points[point * dimension + k];
      }
    }
  }
  return { ...cells, points: paddedToThree(points, dimension) };
}
