import { cellDiameter, meshEdges, meshFacets, outerFacets, referenceCells } from '@fem/mesh';
import type { Mesh, ReferenceCell } from '@fem/mesh';
import { CellMap } from './cell-map.js';
import { lagrangeElement, type FiniteElement } from './element.js';

/** The Lagrange nodes of a mesh: its vertices, then the nodes inside edges, faces and cells. */
export interface Nodes {
  readonly nodeCount: number;
  /** `dimension` numbers a node. */
  readonly nodeCoordinates: Float64Array;
  /** Cell c has the entries from `cellStart[c]` up to `cellStart[c + 1]`, in its element's order. */
  readonly cellStart: Int32Array;
  readonly cellNodes: Int32Array;
}

/** Makes `create(shape)` once for each shape in the mesh; the result is indexed by shape code. */
export function byShape<T>(mesh: Mesh, create: (shape: ReferenceCell) => T): T[] {
  const made: T[] = [];
  for (const shape of referenceCells) {
    const isUsed = shape.dimension === mesh.dimension && mesh.cellShapes.includes(shape.code);
    if (isUsed) made[shape.code] = create(shape);
  }
  return made;
}

/** For each node, the nodes that lie inside the same edge or face, itself included. */
function siblingsOf({ nodes }: FiniteElement): number[][] {
  return nodes.map((node) =>
    nodes.flatMap(({ on, entity }, other) =>
      on === node.on && entity === node.entity ? [other] : [],
    ),
  );
}

/**
 * The place of a node among its siblings, the same from every cell that shares them: they are
 * ordered by their weight on the lowest-numbered vertex at which the weights differ.
 */
function rankAmong(
  siblings: readonly number[],
  node: number,
  { nodes }: FiniteElement,
  cellVertices: Int32Array,
  first: number,
): number {
  const own = nodes[node].vertexWeights;
  let rank = 0;
  for (const sibling of siblings) {
    const other = nodes[sibling].vertexWeights;
    let deciding = -1;
    for (let v = 0; v < own.length; v++) {
      if (own[v] === other[v]) continue;
      if (deciding < 0 || cellVertices[first + v] < cellVertices[first + deciding]) deciding = v;
    }
    if (deciding >= 0 && other[deciding] > own[deciding]) rank++;
  }
  return rank;
}

function connect(mesh: Mesh, elements: readonly FiniteElement[]): Omit<Nodes, 'nodeCoordinates'> {
  const { cellCount, cellShapes, cellVertices } = mesh;
  const cellStart = new Int32Array(cellCount + 1);
  for (let c = 0; c < cellCount; c++)
    cellStart[c + 1] = cellStart[c] + elements[cellShapes[c]].nodes.length;
  const has = (on: string): boolean =>
    elements.some(({ nodes }) => nodes.some((node) => node.on === on));
  const edges = has('edge') ? meshEdges(mesh) : undefined;
  const faces = has('face') ? meshFacets(mesh) : undefined;
  // The first node of each edge and face, given out as the cells meet them; 0 until then.
  const edgeBase = new Int32Array(edges?.count ?? 0);
  const faceBase = new Int32Array(faces?.count ?? 0);
  const siblings = elements.map(siblingsOf);
  const cellNodes = new Int32Array(cellStart[cellCount]);
  let nodeCount = mesh.vertexCount;

  for (let c = 0; c < cellCount; c++) {
    const element = elements[cellShapes[c]];
    const first = mesh.cellStart[c];
    for (let i = 0; i < element.nodes.length; i++) {
      const { on, entity } = element.nodes[i];
      if (on === 'vertex' || on === 'cell') {
        cellNodes[cellStart[c] + i] = on === 'vertex' ? cellVertices[first + entity] : nodeCount++;
        continue;
      }
      const base = on === 'edge' ? edgeBase : faceBase;
      const shared =
        on === 'edge'
          ? edges!.cellEdges[edges!.cellStart[c] + entity]
          : faces!.cellFacets[faces!.cellStart[c] + entity];
      const group = siblings[cellShapes[c]][i];
      if (base[shared] === 0) {
        base[shared] = nodeCount;
        nodeCount += group.length;
      }
      const rank = group.length > 1 ? rankAmong(group, i, element, cellVertices, first) : 0;
      cellNodes[cellStart[c] + i] = base[shared] + rank;
    }
  }
  return { nodeCount, cellStart, cellNodes };
}

export function numberNodes(mesh: Mesh, degree: number, makeElement = lagrangeElement): Nodes {
  const { dimension, vertexCount, coordinates } = mesh;
  if (degree === 1 && makeElement === lagrangeElement) {
    const { cellStart, cellVertices } = mesh;
    return {
      nodeCount: vertexCount,
      nodeCoordinates: coordinates,
      cellStart,
      cellNodes: cellVertices,
    };
  }
  const elements = byShape(mesh, (shape) => makeElement(shape, degree));
  const { nodeCount, cellStart, cellNodes } = connect(mesh, elements);
  const maps = elements.map(({ cell, nodes }) => {
    return new CellMap(
      mesh,
      cell,
      Float64Array.from(nodes.flatMap(({ point }) => point)),
      degree > 1,
    );
  });
  const nodeCoordinates = new Float64Array(dimension * nodeCount);
  nodeCoordinates.set(coordinates);
  for (let c = 0; c < mesh.cellCount; c++) {
    const map = maps[mesh.cellShapes[c]];
    map.moveTo(c);
    map.mapPoints();
    for (let i = 0; i < map.count; i++) {
      const node = cellNodes[cellStart[c] + i];
      if (node < vertexCount) continue;
      nodeCoordinates[dimension * node] = map.x[i];
      if (dimension > 1) nodeCoordinates[dimension * node + 1] = map.y[i];
      if (dimension > 2) nodeCoordinates[dimension * node + 2] = map.z[i];
    }
  }
  snapToSides(mesh, elements, { nodeCount, nodeCoordinates, cellStart, cellNodes });
  return { nodeCount, nodeCoordinates, cellStart, cellNodes };
}

/**
 * Where the corners of a boundary facet share a coordinate, gives its nodes exactly that value, free
 * of rounding, so that boundary data such as `x < 1 ? 1 : 0` mean what they say on the side x = 1.
 */
function snapToSides(mesh: Mesh, elements: readonly FiniteElement[], nodes: Nodes): void {
  const { dimension, coordinates, cellVertices, curved } = mesh;
  const { cells, sides } = outerFacets(mesh);
  for (let f = 0; f < cells.length; f++) {
    const cell = cells[f];
    const element = elements[mesh.cellShapes[cell]];
    const corners = element.cell.facets[sides[f]];
    for (let m = 0; m < dimension; m++) {
      const at = (vertex: number): number =>
        coordinates[dimension * cellVertices[mesh.cellStart[cell] + vertex] + m];
      const level = at(corners[0]);
      if (corners.some((vertex) => at(vertex) !== level)) continue;
      for (const local of element.facetNodes[sides[f]]) {
        const entry = dimension * nodes.cellNodes[nodes.cellStart[cell] + local] + m;
        const isBent =
          curved &&
          Math.abs(nodes.nodeCoordinates[entry] - level) > 1e-12 * cellDiameter(mesh, cell);
        if (!isBent) nodes.nodeCoordinates[entry] = level;
      }
    }
  }
}
