import { referenceCells, type Mesh } from '@fem/mesh';
import type { Model } from '@fem/assembly';
import { overCell, type Grid, type GridAxis } from './grid.js';

/**
 * Points at which data are taken. Each lies midway between two corners of a cell, which may be the
 * same. The value of a target is the weighted mean over its sites.
 */
export class Sites {
  readonly cells: number[] = [];
  readonly corners: [number[], number[]] = [[], []];
  /** The index of the material or condition that holds there. */
  readonly groups: number[] = [];
  readonly targets: number[] = [];
  readonly weights: number[] = [];
  /** The sum of the weights of each target. */
  readonly totals: Float64Array;
  private readonly latest: Int32Array;

  constructor(targetCount: number) {
    this.latest = new Int32Array(targetCount).fill(-1);
    this.totals = new Float64Array(targetCount);
  }

  has(target: number): boolean {
    return this.latest[target] >= 0;
  }

  /** A site of the same group as the target's last one only adds to the weight of that. */
  add(target: number, group: number, cell: number, a: number, b = a, weight = 1): void {
    const latest = this.latest[target];
    this.totals[target] += weight;
    if (latest >= 0 && this.groups[latest] === group) {
      this.weights[latest] += weight;
      return;
    }
    this.latest[target] = this.cells.push(cell) - 1;
    this.corners[0].push(a);
    this.corners[1].push(b);
    this.groups.push(group);
    this.targets.push(target);
    this.weights.push(weight);
  }
}

/** The length of a cell along an axis. */
export function cellWidth(mesh: Mesh, { position, widths }: GridAxis, cell: number): number {
  return widths[overCell(Math.min, mesh, cell, position)];
}

/** The weight of a cell where materials meet. */
function weightOf({ space, axes }: Grid, model: Model, cell: number): number {
  if (!model.materialOfCell) return 1;
  return axes.reduce((volume, axis) => volume * cellWidth(space.mesh, axis, cell), 1);
}

/** The free nodes, by dof. Where materials meet, each counts with the volume of its cells. */
export function nodeSites(grid: Grid, model: Model, isFixed: Uint8Array): Sites {
  const { mesh, cellStart, cellDofs, dofCount } = grid.space;
  const sites = new Sites(dofCount);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const material = model.materialOfCell?.[cell] ?? 0;
    const weight = weightOf(grid, model, cell);
    for (let k = cellStart[cell]; k < cellStart[cell + 1]; k++) {
      const corner = k - cellStart[cell];
      if (!isFixed[cellDofs[k]]) sites.add(cellDofs[k], material, cell, corner, corner, weight);
    }
  }
  return sites;
}

/** The midpoints of the edges along an axis that have a free end, laid out like the axis's dofs. */
export function edgeSites(grid: Grid, model: Model, isFixed: Uint8Array, axis: GridAxis): Sites {
  const { cellCount, cellShapes, cellStart, cellVertices } = grid.space.mesh;
  const { position, slot, dofs } = axis;
  const sites = new Sites(dofs.length);
  for (let cell = 0; cell < cellCount; cell++) {
    const material = model.materialOfCell?.[cell] ?? 0;
    const weight = weightOf(grid, model, cell);
    for (const [a, b] of referenceCells[cellShapes[cell]].edges) {
      const v = cellVertices[cellStart[cell] + a];
      const w = cellVertices[cellStart[cell] + b];
      if (position[v] === position[w]) continue;
      const at = Math.min(slot[v], slot[w]);
      if (!isFixed[dofs[at]] || !isFixed[dofs[at + 1]]) sites.add(at, material, cell, a, b, weight);
    }
  }
  return sites;
}

/** The Dirichlet nodes, by dof, apart from those in `isMasked`. Where entries meet, the later holds. */
export function dirichletSites({ space, facets }: Model, isMasked: Uint8Array): Sites {
  const { mesh, cellStart, cellDofs, dofCount } = space;
  const sites = new Sites(dofCount);
  for (let e = facets.conditions.length - 1; e >= 0; e--) {
    if (facets.conditions[e].kind !== 'dirichlet') continue;
    facets.cells.forEach((cell, f) => {
      if (facets.conditionOf[f] !== e) return;
      for (const corner of referenceCells[mesh.cellShapes[cell]].facets[facets.sides[f]]) {
        const dof = cellDofs[cellStart[cell] + corner];
        if (!isMasked[dof] && !sites.has(dof)) sites.add(dof, e, cell, corner);
      }
    });
  }
  return sites;
}
