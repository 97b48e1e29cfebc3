import { forEachCell, type Model } from '@fem/assembly';
import { withOnly } from '@fem/assembly/parts';
import { cellDiameter } from '@fem/mesh';

/** At this ratio the false diffusion of degree 1 is of the order of a tenth of upwinding's. */
const NOTABLE = 50;

/**
 * The flux b u is of a higher degree than u where b varies, and `mixed` weighs that misfit by 1/ε. It
 * then acts as a penalty that grows like (h Δb)²/ε, where Δb is the change of b across a cell. That
 * falls on the highest derivatives of u: it is a diffusion at degree 1, and costs a degree above.
 */
export function lockingWarnings(model: Model): string[] {
  let misfit = 0;
  let upwinding = 0;
  forEachCell(withOnly(model, 'diffusion', 'velocity'), { degree: () => 2 }, (cell) => () => {
    cell.evaluate();
    const { bx, by, bz, eps } = cell.data;
    const h = cellDiameter(model.space.mesh, cell.values.cell);
    let change = 0;
    for (let q = 1; q < cell.values.pointCount; q++)
      change = Math.max(change, Math.hypot(bx[q] - bx[0], by[q] - by[0], bz[q] - bz[0]));
    misfit += (h * change) ** 2 / eps[0];
    upwinding += h * Math.hypot(bx[0], by[0], bz[0]) + eps[0];
  });
  if (misfit <= NOTABLE * upwinding) return [];
  const harm =
    model.space.degree === 1
      ? 'smears the solution strongly'
      : 'may be no more accurate than a method of one degree less';
  return [
    `With so little diffusion and a velocity that varies, mixed ${harm} on this mesh. Refine the mesh, or use supg or afc.`,
  ];
}
