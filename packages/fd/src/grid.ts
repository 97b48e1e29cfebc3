import { referenceCells, type Mesh } from '@fem/mesh';
import type { Space } from '@fem/spaces';
import { intervalOf } from './interval-of.js';

/** One direction of a tensor grid. A "row" is a line of nodes in this direction. */
export interface GridAxis {
  /** The coordinates of the grid lines across this direction, increasing. */
  readonly lines: Float64Array;
  /** The lengths of the intervals: all the very same number if the spacing is equal. */
  readonly widths: Float64Array;
  readonly isUniform: boolean;
  readonly isPeriodic: boolean;
  /** For each vertex, its index into `lines`. */
  readonly position: Int32Array;
  /** The dofs of each row in turn, `lines.length` a row. A periodic row ends with its first dof. */
  readonly dofs: Int32Array;
  /** For each vertex, its index into `dofs`. */
  readonly slot: Int32Array;
}

export interface Grid {
  readonly space: Space;
  readonly axes: readonly GridAxis[];
}

type Lines = Pick<GridAxis, 'lines' | 'position'>;

/** Coordinates lie on one line if they differ by less than this part of the thinnest cell. */
const SAME_LINE = 1e-6;

/** The lowest or highest of the values at the vertices of a cell. */
export function overCell(
  pick: (a: number, b: number) => number,
  mesh: Mesh,
  cell: number,
  values: ArrayLike<number>,
): number {
  const { cellStart, cellVertices } = mesh;
  let result = values[cellVertices[cellStart[cell]]];
  for (let k = cellStart[cell] + 1; k < cellStart[cell + 1]; k++) {
    result = pick(result, values[cellVertices[k]]);
  }
  return result;
}

/** The grid lines across one direction, if every cell lies between two neighbouring ones. */
function findLines(mesh: Mesh, m: number): Lines | undefined {
  const { dimension, coordinates, cellCount } = mesh;
  const x = new Float64Array(mesh.vertexCount).map((_, v) => coordinates[dimension * v + m]);
  const extent = (cell: number, values: ArrayLike<number>): number =>
    overCell(Math.max, mesh, cell, values) - overCell(Math.min, mesh, cell, values);
  let thinnest = Infinity;
  for (let cell = 0; cell < cellCount; cell++) thinnest = Math.min(thinnest, extent(cell, x));
  const lines = x
    .toSorted()
    .filter((value, i, sorted) => i === 0 || value - sorted[i - 1] > SAME_LINE * thinnest);
  const last = lines.length - 1;
  const position = new Int32Array(x.length).map((_, v) =>
    x[v] >= lines[last] ? last : intervalOf(lines, x[v]),
  );
  for (let cell = 0; cell < cellCount; cell++) if (extent(cell, position) !== 1) return undefined;
  return { lines, position };
}

function spacingOf(lines: Float64Array): Pick<GridAxis, 'widths' | 'isUniform'> {
  const widths = lines.subarray(1).map((x, i) => x - lines[i]);
  const [low, high] = [lines[0], lines[widths.length]];
  const mean = (high - low) / widths.length;
  const slack = 1e-8 * mean + 4 * Number.EPSILON * Math.max(Math.abs(low), Math.abs(high));
  const isUniform = widths.every((width) => Math.abs(width - mean) <= slack);
  return { widths: isUniform ? widths.fill(mean) : widths, isUniform };
}

const dofOf = ({ nodeDofs }: Space, vertex: number): number => nodeDofs?.[vertex] ?? vertex;

/** Lays the dofs out in rows along direction m. Rows that periodic sides repeat are kept once. */
function rowsOf(space: Space, found: Lines[], periodic: boolean[], m: number) {
  const counts = found.map(({ lines }, k) => lines.length - Number(k !== m && periodic[k]));
  const dofs = new Int32Array(counts.reduce((a, b) => a * b));
  const slot = new Int32Array(space.mesh.vertexCount);
  for (let vertex = 0; vertex < slot.length; vertex++) {
    let row = 0;
    for (let k = found.length - 1; k >= 0; k--) {
      if (k !== m) row = row * counts[k] + (found[k].position[vertex] % counts[k]);
    }
    slot[vertex] = row * counts[m] + found[m].position[vertex];
    dofs[slot[vertex]] = dofOf(space, vertex);
  }
  return { dofs, slot };
}

/** True if every row along direction m ends in the dof with which it starts. */
function wrapsRound(space: Space, found: Lines[], m: number): boolean {
  if (!space.nodeDofs) return false;
  const { dofs } = rowsOf(space, found, [false, false, false], m);
  const n = found[m].lines.length;
  return dofs.every((dof, at) => at % n !== 0 || dof === dofs[at + n - 1]);
}

function recognise(space: Space): Grid | string {
  const { mesh } = space;
  const wanted = 'an interval, a rectangle with "shape: quad" or a box with "shape: hexahedron"';
  if (space.plain) return 'needs degree 1, without bubbles';
  if (space.degree !== 1) return `needs degree 1, not ${space.degree}`;
  if (mesh.dimension > 1 && mesh.cellShapes.some((shape) => referenceCells[shape].isSimplex)) {
    const cells = mesh.dimension === 2 ? 'triangles' : 'tetrahedra';
    return `needs a tensor grid, and this mesh has ${cells}; use ${wanted}`;
  }
  const found = Array.from({ length: mesh.dimension }, (_, m) => findLines(mesh, m));
  const isWhole = (all: Lines[], less: number, count: number): boolean =>
    all.reduce((product, { lines }) => product * (lines.length - less), 1) === count;
  if (
    !found.every((axis) => axis !== undefined) ||
    !isWhole(found, 0, mesh.vertexCount) ||
    !isWhole(found, 1, mesh.cellCount)
  ) {
    return `needs a tensor grid, whose cells fill a box between lines parallel to the axes; use ${wanted}, and "mask" for another domain`;
  }
  const periodic = found.map((_, m) => wrapsRound(space, found, m));
  const unknowns = found.reduce((n, { lines }, m) => n * (lines.length - Number(periodic[m])), 1);
  if (unknowns !== space.dofCount)
    return 'needs periodic sides to be whole, opposite sides of the grid';
  const axes = found.map((axis, m) => ({
    ...axis,
    ...spacingOf(axis.lines),
    ...rowsOf(space, found, periodic, m),
    isPeriodic: periodic[m],
  }));
  return { space, axes };
}

const known = new WeakMap<Space, Grid | string>();

/** The tensor grid of a space, however its vertices are numbered, or the reason why it has none. */
export function gridOf(space: Space): Grid | string {
  if (!known.has(space)) known.set(space, recognise(space));
  return known.get(space)!;
}

/** The lengths of the intervals before and after node i of a row: 0 where the row ends. */
export function widthsAround({ widths, isPeriodic }: GridAxis, i: number): [number, number] {
  const last = widths.length - 1;
  return [
    i > 0 ? widths[i - 1] : isPeriodic ? widths[last] : 0,
    i <= last ? widths[i] : isPeriodic ? widths[0] : 0,
  ];
}

/** For each node of a row, the length of the part of the row that is nearest to it. */
export function dualWidths(axis: GridAxis): Float64Array {
  return axis.lines.map((_, i) => widthsAround(axis, i).reduce((a, b) => a + b) / 2);
}

/** The direction of the normal of a cell's side, and its sign. */
export function normalOf(
  { space: { mesh }, axes }: Grid,
  cell: number,
  side: number,
): { axis: number; sign: number } {
  const corners = referenceCells[mesh.cellShapes[cell]].facets[side];
  const vertices = corners.map((corner) => mesh.cellVertices[mesh.cellStart[cell] + corner]);
  const axis = axes.findIndex(({ position }) =>
    vertices.every((vertex) => position[vertex] === position[vertices[0]]),
  );
  const { position } = axes[axis];
  return { axis, sign: position[vertices[0]] > overCell(Math.min, mesh, cell, position) ? 1 : -1 };
}
