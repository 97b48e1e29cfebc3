import { forEachCell, type Model } from '@fem/assembly';
import { withOnly } from '@fem/assembly/parts';
import { integralOf, measureOf } from '../cell-integrals.js';

/** The mean velocity of each cell, as `flowEdges` and `flowAlignment` of @fem/mesh take it. */
export function meanVelocities(model: Model): Float64Array {
  const { dimension, cellCount } = model.space.mesh;
  const means = new Float64Array(dimension * cellCount);
  const isLinear = model.materials.every(({ velocity }) =>
    velocity.every(({ degree = Infinity }) => degree <= 1),
  );
  const degree = isLinear ? (): number => 1 : undefined;
  forEachCell(withOnly(model, 'velocity'), { degree }, (cell) => {
    const components = [cell.data.bx, cell.data.by, cell.data.bz];
    return () => {
      cell.evaluate();
      const measure = measureOf(cell);
      for (let m = 0; m < dimension; m++)
        means[dimension * cell.values.cell + m] = integralOf(cell, components[m]) / measure;
    };
  });
  return means;
}

/** The mean of a scalar diffusion that does not depend on u, for each cell. */
export function meanDiffusions(model: Model): Float64Array {
  const means = new Float64Array(model.space.mesh.cellCount);
  forEachCell(withOnly(model, 'diffusion'), {}, (cell) => () => {
    cell.evaluate();
    means[cell.values.cell] = integralOf(cell, cell.data.eps) / measureOf(cell);
  });
  return means;
}
