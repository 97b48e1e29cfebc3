import type { Mesh } from '../mesh.js';
import { referenceCells, Shape, table, type ReferenceCell } from '../reference-cell.js';
import { centreOf, quadraticWeights } from '../second-order.js';
import { packSide } from '../topology/sides.js';

/** One way to cut a cell into 2^d children, which are oriented as it is. */
export interface Rule {
  /** The vertices of all children in turn, as second-order nodes of the parent. */
  readonly children: Int32Array;
  /** For each side of the parent, the packed sides of the children that cover it. */
  readonly sides: readonly (readonly number[])[];
  /** A row for each second-order node of each child: the weights of the parent's nodes there. */
  readonly weights: Float64Array;
}

/** A child lists its vertices, each as the parent's vertices that it is the centre of. */
type Child = number[][];

const TRIANGLE = ['0 01 02', '01 1 12', '02 12 2', '12 02 01'].map(table);

/**
 * Bey (1995), "Tetrahedral grid refinement", with the inner octahedron cut from edge 02 to edge 13.
 * Two children have vertices 1 and 3 swapped: that makes them positive and keeps their own cut.
 */
const TETRAHEDRON = [
  ...['0 01 02 03', '01 1 12 13', '02 12 2 23', '03 13 23 3'],
  ...['01 02 03 13', '01 13 12 02', '02 03 13 23', '02 23 13 12'],
].map(table);

/** Even permutations that bring each of the octahedron's three diagonals to that place. */
const TURNS = table('0123 0231 0312');

/** The copies of half the size at each vertex of an interval, quad or hexahedron. */
function halves({ vertices }: ReferenceCell): Child[] {
  const between = (a: readonly number[], b: readonly number[]): number[] =>
    vertices.flatMap((v, i) => (v.every((x, k) => x === a[k] || x === b[k]) ? [i] : []));
  return vertices.map((corner) => vertices.map((vertex) => between(corner, vertex)));
}

function ruleOf(cell: ReferenceCell, children: Child[]): Rule {
  const isWithin = (part: readonly number[], whole: readonly number[]): boolean =>
    part.every((vertex) => whole.includes(vertex));
  const nodeAt = (corners: number[]): number =>
    cell.secondOrderNodes.findIndex(
      (node) => node.length === corners.length && isWithin(corners, node),
    );
  const sides = cell.facets.map((parentSide) =>
    children.flatMap((child, index) =>
      cell.facets.flatMap((facet, side) =>
        facet.every((i) => isWithin(child[i], parentSide)) ? [packSide(index, side)] : [],
      ),
    ),
  );
  const weights = children.flatMap((child) => {
    const vertices = child.map((corners) => centreOf(cell.vertices, corners));
    return cell.secondOrderNodes.flatMap((node) =>
      quadraticWeights(cell, centreOf(vertices, node)),
    );
  });
  return {
    children: Int32Array.from(children.flat(), nodeAt),
    sides,
    weights: Float64Array.from(weights),
  };
}

function rulesOf(cell: ReferenceCell): Rule[] {
  if (cell.code === Shape.triangle) return [ruleOf(cell, TRIANGLE)];
  if (cell.code !== Shape.tetrahedron) return [ruleOf(cell, halves(cell))];
  return TURNS.map((turn) =>
    ruleOf(
      cell,
      TETRAHEDRON.map((child) => child.map((corners) => corners.map((i) => turn[i]))),
    ),
  );
}

/**
 * The turn with the shortest diagonal, which keeps the quality from decaying: Zhang (1995), "Successive
 * subdivisions of tetrahedra and multigrid methods on tetrahedral meshes". A tie goes to the first, so
 * that a refined box is the finer box.
 */
function bestTurn({ coordinates: x, cellVertices }: Mesh, cell: number): number {
  let best = 0;
  let shortest = Infinity;
  for (let i = 0; i < TURNS.length; i++) {
    const a = 3 * cellVertices[4 * cell];
    const b = 3 * cellVertices[4 * cell + TURNS[i][1]];
    const c = 3 * cellVertices[4 * cell + TURNS[i][2]];
    const d = 3 * cellVertices[4 * cell + TURNS[i][3]];
    let squared = 0;
    for (let k = 0; k < 3; k++) squared += (x[a + k] - x[b + k] + (x[c + k] - x[d + k])) ** 2;
    if (squared >= shortest * (1 - 1e-6)) continue;
    best = i;
    shortest = squared;
  }
  return best;
}

const rulesByShape: Rule[][] = [];

/** The rule that cuts a cell. */
export function ruleFor(mesh: Mesh, cell: number): Rule {
  const shape = mesh.cellShapes[cell];
  rulesByShape[shape] ??= rulesOf(referenceCells[shape]);
  return rulesByShape[shape][shape === Shape.tetrahedron ? bestTurn(mesh, cell) : 0];
}
