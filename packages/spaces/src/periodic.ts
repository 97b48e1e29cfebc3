import { DisjointSets, invalidInput, shown, shownPoint } from '@fem/core/parts';
import { facetMidpoint, findBoundary, type Mesh } from '@fem/mesh';
import { byShape, type Nodes } from './node-numbering.js';
import { lagrangeElement } from './element.js';

/** Two boundaries, by name or number, whose nodes match by a translation. */
export type PeriodicPair = readonly [string | number, string | number];

/** Nodes match if they are this close, relative to the size of the side and of the translation. */
const MATCH = 1e-8;

export function checkPairs(pairs: readonly PeriodicPair[]): void {
  if (Array.isArray(pairs) && pairs.every((pair) => Array.isArray(pair) && pair.length === 2))
    return;
  throw invalidInput(
    `"periodic" must be a list of pairs of boundaries, such as [["left", "right"]], not ${shown(pairs)}.`,
  );
}

function pointsOn(mesh: Mesh, degree: number, nodes: Nodes, name: string | number) {
  const { dimension } = mesh;
  const elements = byShape(mesh, (shape) => lagrangeElement(shape, degree));
  const { cells, sides } = findBoundary(mesh, name);
  const found = new Set<number>();
  cells.forEach((cell, f) => {
    for (const local of elements[mesh.cellShapes[cell]].facetNodes[sides[f]]) {
      found.add(nodes.cellNodes[nodes.cellStart[cell] + local]);
    }
  });
  return [...found].map((node) => ({
    node,
    point: [...nodes.nodeCoordinates.subarray(dimension * node, dimension * (node + 1))],
  }));
}

type Side = ReturnType<typeof pointsOn>;

const labelOf = ([from, to]: PeriodicPair): string => `The boundaries "${from}" and "${to}"`;

/** Calls `join` for each node of `from` and the node of `to` that the translation takes it to. */
function matchSides(
  from: Side,
  to: Side,
  label: string,
  join: (a: number, b: number) => void,
): void {
  const refuse = (reason: string): Error => invalidInput(`${label} cannot be periodic: ${reason}.`);
  if (from.length !== to.length) throw refuse(`they have ${from.length} and ${to.length} nodes`);
  if (from.length === 0) throw refuse('they are empty');
  const mean = (side: Side, m: number): number =>
    side.reduce((sum, { point }) => sum + point[m], 0) / side.length;
  const shift = from[0].point.map((_, m) => mean(to, m) - mean(from, m));
  const distance = (a: number[], b: number[]): number => Math.hypot(...a.map((v, m) => v - b[m]));
  const size = from.reduce((most, { point }) => Math.max(most, distance(point, from[0].point)), 0);
  const tolerance = MATCH * (size + Math.hypot(...shift));
  if (Math.hypot(...shift) <= tolerance) throw refuse('they lie in the same place');

  // Sorted along a skew direction, the partner of a node is among a few neighbours in the list.
  const key = ([x, y = 0, z = 0]: number[]): number =>
    0.5 * x + 0.3090169943 * y + 0.1732050808 * z;
  const sorted = (side: Side): Side => side.toSorted((a, b) => key(a.point) - key(b.point));
  const targets = sorted(to);
  let first = 0;
  for (const { node, point } of sorted(from)) {
    const image = point.map((value, m) => value + shift[m]);
    while (first < targets.length && key(targets[first].point) < key(image) - tolerance) first++;
    let partner = first;
    const isCandidate = (): boolean =>
      partner < targets.length && key(targets[partner].point) <= key(image) + tolerance;
    while (isCandidate() && distance(targets[partner].point, image) > tolerance) partner++;
    if (!isCandidate()) {
      throw refuse(
        `their nodes must match by a translation, and the one at ${shownPoint(point)} has no partner`,
      );
    }
    join(node, targets[partner].node);
  }
}

/** The dof of each node, when the nodes of each pair of sides share theirs. */
export function identifyNodes(
  mesh: Mesh,
  degree: number,
  nodes: Nodes,
  pairs: readonly PeriodicPair[],
): Int32Array {
  const sets = new DisjointSets(nodes.nodeCount);
  for (const pair of pairs) {
    const [from, to] = pair.map((name) => pointsOn(mesh, degree, nodes, name));
    matchSides(from, to, labelOf(pair), (a, b) => sets.join(a, b));
  }
  return sets.numbered().setOf;
}

/** The facets that periodic pairs join, each as a cell and its side, then the partner's. */
export function periodicFacets(
  mesh: Mesh,
  pairs: readonly PeriodicPair[],
): [cell: number, side: number, otherCell: number, otherSide: number][] {
  const joined: ReturnType<typeof periodicFacets> = [];
  for (const pair of pairs) {
    const [from, to] = pair.map((name) => findBoundary(mesh, name));
    const [fromPoints, toPoints] = [from, to].map(({ cells, sides }) =>
      Array.from(cells, (cell, f) => {
        const point: number[] = [];
        facetMidpoint(mesh, cell, sides[f], point);
        return { node: f, point };
      }),
    );
    matchSides(fromPoints, toPoints, labelOf(pair), (a, b) => {
      joined.push([from.cells[a], from.sides[a], to.cells[b], to.sides[b]]);
    });
  }
  return joined;
}
