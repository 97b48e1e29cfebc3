import { forEachCell, type Model } from '@fem/assembly';
import { withOnly } from '@fem/assembly/parts';
import { cellDiameter } from '@fem/mesh';

/** At this ratio the false diffusion is of the order of a tenth of upwinding's. */
const NOTABLE = 50;

/**
 * The flux b u is no function of degree 1 where b varies, and `mixed` weighs that misfit by 1/ε. It
 * then acts as a diffusion that grows like (h Δb)²/ε, where Δb is the change of b across a cell.
 */
export function lockingWarnings(model: Model): string[] {
  if (model.space.degree > 1) return [];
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
  return [
    'With so little diffusion and a velocity that varies, mixed smears the solution strongly on this mesh. Refine the mesh, or use supg or afc.',
  ];
}
