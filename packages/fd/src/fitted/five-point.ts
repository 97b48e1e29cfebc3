import type { Model, PatchTerm } from '@fem/assembly';
import { patchesOf, perSpace, withOnly } from '@fem/assembly/parts';
import type { Space } from '@fem/spaces';
import { upwindShare } from '@fem/stabilize/parts';
import { nodalCell } from './three-point.js';

/** Cells that differ by less than this part of their length are equal. */
const EVEN = 1e-6;

/** The corner of an interval at its left (0) or right (1) end. */
function cornerAt({ mesh }: Space, cell: number, end: number): number {
  const { coordinates: x, cellVertices } = mesh;
  return x[cellVertices[2 * cell]] < x[cellVertices[2 * cell + 1]] ? end : 1 - end;
}

const dofAt = (space: Space, cell: number, end: number): number =>
  space.cellDofs[2 * cell + cornerAt(space, cell, end)];

/** The four cells, from left to right, round each node that has as many. */
const stencilsOf = perSpace((space) => {
  const { cellCount } = space.mesh;
  const onward = new Int32Array(space.dofCount).fill(-1);
  for (let cell = 0; cell < cellCount; cell++) onward[dofAt(space, cell, 0)] = cell;
  const cells: number[] = [];
  for (let first = 0; first < cellCount; first++) {
    const run = [first];
    while (run.length < 4 && run.at(-1)! >= 0) run.push(onward[dofAt(space, run.at(-1)!, 1)]);
    if (run.at(-1)! >= 0) cells.push(...run);
  }
  return patchesOf(space, {
    start: new Int32Array(cells.length / 4 + 1).map((_, p) => 4 * p),
    cells: Int32Array.from(cells),
    anchors: new Uint8Array(cells.length),
  });
});

/** Why the five-point scheme cannot be used on a 1D model, if it cannot. */
export function fivePointObstacle({ space, materials, facets }: Model): string | undefined {
  const { coordinates: x, cellVertices, cellCount } = space.mesh;
  const lengthOf = (cell: number): number =>
    Math.abs(x[cellVertices[2 * cell + 1]] - x[cellVertices[2 * cell]]);
  for (let cell = 1; cell < cellCount; cell++) {
    if (Math.abs(lengthOf(cell) / lengthOf(0) - 1) > EVEN) return 'needs equal cells for 5 points';
  }
  if (materials.some(({ diffusion }) => diffusion[0].constant === undefined))
    return 'needs a constant diffusion for 5 points';
  return facets.cells.length > facets.outerCount
    ? 'cannot take a condition inside the mesh with 5 points'
    : undefined;
}

/**
 * What the five-point scheme adds to the fitted three-point one. With w = e^(−2Pe) and z the shift
 * downstream, that is σ|b|/(2(1 − w)²) (z − 1)²(wz − 1)²/z², times h. In this form nothing cancels as
 * Pe → 0. Next to a boundary, or to another region, the three-point scheme stays.
 */
export function fivePointTerm(model: Model): PatchTerm {
  const { space, materialOfCell } = model;
  const patches = stencilsOf(space);
  return {
    patches,
    isMatrixOnly: true,
    degree: () => 0,
    kernel(patch) {
      const nodes = nodalCell(withOnly(patch.model, 'diffusion', 'velocity'));
      const weights = new Float64Array(5);
      return () => {
        const { cells } = patches;
        const first = 4 * patch.index;
        for (let k = 1; materialOfCell && k < 4; k++)
          if (materialOfCell[cells[first + k]] !== materialOfCell[cells[first]]) return;
        nodes.moveTo(cells[first + 2]);
        nodes.evaluate();
        const h = 2 * nodes.values.dx[0];
        const eps = nodes.data.eps[0];
        const b = nodes.data.bx[cornerAt(space, cells[first + 2], 0)];
        const speed = Math.abs(b);
        const gap = speed && -Math.expm1((-speed * h) / eps);
        const w = 1 - gap;
        const factor =
          gap < 1e-8
            ? eps / (12 * h)
            : (upwindShare('optimal', h, speed, eps) * speed) / (2 * gap * gap);
        weights[0] = 1;
        weights[1] = -2 * (1 + w);
        weights[2] = 1 + 4 * w + w * w;
        weights[3] = -2 * w * (1 + w);
        weights[4] = w * w;
        const row = patch.dofCount * patch.placeOf[dofAt(space, cells[first + 2], 0)];
        for (let k = 0; k < 5; k++) {
          const dof = dofAt(space, cells[first + Math.min(k, 3)], +(k === 4));
          patch.local.matrix[row + patch.placeOf[dof]] += factor * weights[b < 0 ? 4 - k : k];
        }
      };
    },
  };
}
