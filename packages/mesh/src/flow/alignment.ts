import { cellMeasure } from '../geometry.js';
import type { Mesh } from '../mesh.js';
import { referenceCells } from '../reference-cell.js';
import { meshEdges } from '../topology/edges.js';
import { outerFacets } from '../topology/outer-facets.js';
import { sideVertices } from '../topology/vertices.js';
import { flowEdges, type FlowEdges } from './flow-edges.js';
import { SimplexGradients } from './simplex.js';

/** How well a mesh follows a flow. A cluster is the cells that have one edge as their flow edge. */
export interface FlowAlignment {
  /** True if the mean angle is below 2°, and under 2% of the flow edges and nodes break the rules. */
  readonly isAligned: boolean;
  /** Between a flow edge and its cluster's mean velocity, in degrees. The mean weighs by speed and measure. */
  readonly meanAngle: number;
  readonly maxAngle: number;
  /** The largest θ: the part of b·∇λ that belongs to the corners off the flow edge. */
  readonly misalignment: number;
  readonly flowEdges: number;
  /** Flow edges that are not the flow edge, in the same sense, of all their cells. */
  readonly disputedEdges: number;
  /** Inner vertices at which it is not so that one flow edge ends and one starts. */
  readonly brokenNodes: number;
  /** Cells in which nothing flows. */
  readonly stillCells: number;
  /** Cells with an obtuse angle between two sides, and the largest such angle of all, in degrees. */
  readonly obtuseCells: number;
  readonly largestAngle: number;
  /** κ: the least ratio of a cluster's measure to that of the cells round an inner end of its edge. */
  readonly clusterRatio: number;
}

const ALIGNED_ANGLE = 2;
const ALIGNED_FAULTS = 0.02;
/** A right angle may come out this much larger, as a cosine, from a file in single precision. */
const RIGHT_ANGLE = 1e-5;

const degreesOf = (cosine: number): number =>
  (180 / Math.PI) * Math.acos(Math.max(-1, Math.min(1, cosine)));

function cellFigures(mesh: Mesh, velocities: Float64Array, { upwind, downwind }: FlowEdges) {
  const gradients = new SimplexGradients(mesh);
  let [misalignment, stillCells, obtuseCells, leastCosine] = [0, 0, 0, 1];
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    gradients.moveTo(cell);
    let across = 0;
    let cosine = 1;
    for (let i = 0; i <= mesh.dimension; i++) {
      if (i !== upwind[cell] && i !== downwind[cell]) {
        const rate = gradients.rate(i, velocities, cell);
        across += rate;
        misalignment = Math.max(misalignment, Math.abs(rate), Math.abs(across));
      }
      for (let j = 0; j < i; j++) {
        const norms = Math.sqrt(gradients.product(i, i) * gradients.product(j, j));
        cosine = Math.min(cosine, -gradients.product(i, j) / norms);
      }
    }
    if (upwind[cell] < 0) stillCells++;
    if (cosine < -RIGHT_ANGLE) obtuseCells++;
    leastCosine = Math.min(leastCosine, cosine);
  }
  return { misalignment, stillCells, obtuseCells, largestAngle: degreesOf(leastCosine) };
}

/** Sums over the cells at each edge, and at each vertex. */
function gatherClusters(mesh: Mesh, velocities: Float64Array, { upwind, downwind }: FlowEdges) {
  const { dimension, cellVertices } = mesh;
  const { count, cellStart, cellEdges } = meshEdges(mesh);
  const moving = new Int32Array(count);
  // The cells whose flow runs to the edge's upper vertex, less those where it runs to the lower.
  const votes = new Int32Array(count);
  const measures = new Float64Array(count);
  const flows = new Float64Array(dimension * count);
  const patches = new Float64Array(mesh.vertexCount);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const first = mesh.cellStart[cell];
    const measure = cellMeasure(mesh, cell);
    for (let i = 0; i <= dimension; i++) patches[cellVertices[first + i]] += measure;
    const up = upwind[cell];
    const down = downwind[cell];
    if (up < 0) continue;
    const { edges } = referenceCells[mesh.cellShapes[cell]];
    for (let e = 0; e < edges.length; e++) {
      const edge = cellEdges[cellStart[cell] + e];
      moving[edge]++;
      if (!edges[e].includes(up) || !edges[e].includes(down)) continue;
      votes[edge] += Math.sign(cellVertices[first + down] - cellVertices[first + up]);
      measures[edge] += measure;
      for (let m = 0; m < dimension; m++)
        flows[dimension * edge + m] += measure * velocities[dimension * cell + m];
    }
  }
  return { moving, votes, measures, flows, patches };
}

function innerVertices(mesh: Mesh): Uint8Array {
  const isInner = new Uint8Array(mesh.vertexCount).fill(1);
  const { cells, sides } = outerFacets(mesh);
  cells.forEach((cell, f) => {
    for (const vertex of sideVertices(mesh, cell, sides[f])) isInner[vertex] = 0;
  });
  return isInner;
}

/**
 * How well a mesh of simplices follows a flow, given the mean velocity of each cell. The figures are
 * the mesh conditions of Lamač (2017), "Adaptive methods for singularly perturbed partial
 * differential equations", chapter 3.
 */
export function flowAlignment(mesh: Mesh, velocities: Float64Array): FlowAlignment {
  const { dimension, coordinates } = mesh;
  const chosen = flowEdges(mesh, velocities);
  const { moving, votes, measures, flows, patches } = gatherClusters(mesh, velocities, chosen);
  const { count, vertices } = meshEdges(mesh);
  const isInner = innerVertices(mesh);
  const [starting, ending] = [0, 1].map(() => new Int32Array(mesh.vertexCount));
  let [edgeCount, disputedEdges, maxAngle, angleSum, flowSum, clusterRatio] = [0, 0, 0, 0, 0, 1];
  for (let edge = 0; edge < count; edge++) {
    if (measures[edge] === 0) continue;
    const from = vertices[2 * edge + +(votes[edge] < 0)];
    const to = vertices[2 * edge + +(votes[edge] >= 0)];
    edgeCount++;
    starting[from]++;
    ending[to]++;
    if (Math.abs(votes[edge]) < moving[edge]) disputedEdges++;
    const patch = Math.max(isInner[from] * patches[from], isInner[to] * patches[to]);
    clusterRatio = Math.min(clusterRatio, measures[edge] / patch);
    let product = 0;
    let squaredLength = 0;
    let squaredFlow = 0;
    for (let m = 0; m < dimension; m++) {
      const d = coordinates[dimension * to + m] - coordinates[dimension * from + m];
      product += d * flows[dimension * edge + m];
      squaredLength += d * d;
      squaredFlow += flows[dimension * edge + m] ** 2;
    }
    const angle = squaredFlow && degreesOf(product / Math.sqrt(squaredLength * squaredFlow));
    maxAngle = Math.max(maxAngle, angle);
    angleSum += angle * Math.sqrt(squaredFlow);
    flowSum += Math.sqrt(squaredFlow);
  }
  // A vertex that no flow edge touches lies in still fluid, or on no streamline.
  const isMoving = new Uint8Array(mesh.vertexCount);
  for (let edge = 0; edge < count; edge++) {
    if (moving[edge] > 0) isMoving[vertices[2 * edge]] = isMoving[vertices[2 * edge + 1]] = 1;
  }
  const brokenNodes = isInner.reduce(
    (sum, inner, v) => sum + +(inner && isMoving[v] && (starting[v] !== 1 || ending[v] !== 1)),
    0,
  );
  const meanAngle = flowSum && angleSum / flowSum;
  const faults = Math.max(disputedEdges, brokenNodes);
  return {
    isAligned: meanAngle < ALIGNED_ANGLE && faults <= ALIGNED_FAULTS * edgeCount,
    meanAngle,
    maxAngle,
    flowEdges: edgeCount,
    disputedEdges,
    brokenNodes,
    clusterRatio,
    ...cellFigures(mesh, velocities, chosen),
  };
}
