import { forEachCell, type Cell, type Model } from '@fem/assembly';
import { startingGuess } from '@fem/assembly/parts';
import { cellDiameter, cellsAroundVertices, type Mesh } from '@fem/mesh';
import { lagrangeElement, tabulate } from '@fem/spaces';
import { byShape } from '@fem/spaces/parts';

/** The largest eigenvalue of the diffusion at point q, by the trigonometric formula for a cubic. */
function largestEigenvalue({ data }: Cell, q: number): number {
  if (data.isIsotropic) return data.eps[q];
  const [xx, yy, zz, xy, xz, yz] = data.tensor.subarray(6 * q, 6 * q + 6);
  const mean = (xx + yy + zz) / 3;
  const [a, b, c] = [xx - mean, yy - mean, zz - mean];
  const spread = Math.sqrt((a * a + b * b + c * c + 2 * (xy * xy + xz * xz + yz * yz)) / 6);
  const determinant = a * (b * c - yz * yz) - xy * (xy * c - yz * xz) + xz * (xy * yz - b * xz);
  const cosine = Math.max(-1, Math.min(1, determinant / (2 * spread ** 3) || 0));
  return mean + 2 * spread * Math.cos(Math.acos(cosine) / 3);
}

/** At each vertex, the largest diffusion, speed and reaction of the cells round it. */
function largestAtVertices(model: Model): Float64Array {
  const { vertexCount, cellStart, cellVertices } = model.space.mesh;
  const largest = new Float64Array(3 * vertexCount);
  const iterate = model.isNonlinear ? startingGuess(model) : undefined;
  forEachCell(model, { iterate }, (cell) => () => {
    cell.evaluate();
    const { bx, by, bz, reaction, material } = cell.data;
    const c = cell.values.cell;
    for (let q = 0; q < bx.length; q++) {
      const eps = largestEigenvalue(cell, q);
      const speed = Math.hypot(bx[q], by[q], bz[q]);
      const mu = material.reaction.usesSolution ? 0 : Math.abs(reaction[q]);
      for (let k = cellStart[c]; k < cellStart[c + 1]; k++) {
        const at = 3 * cellVertices[k];
        largest[at] = Math.max(largest[at], eps);
        largest[at + 1] = Math.max(largest[at + 1], speed);
        largest[at + 2] = Math.max(largest[at + 2], mu);
      }
    }
  });
  return largest;
}

function meanDiameters(mesh: Mesh): Float64Array {
  const { start, cells } = cellsAroundVertices(mesh);
  const diameters = new Float64Array(mesh.cellCount).map((_, cell) => cellDiameter(mesh, cell));
  return new Float64Array(mesh.vertexCount).map((_, v) => {
    let sum = 0;
    for (let k = start[v]; k < start[v + 1]; k++) sum += diameters[cells[k]];
    return sum / (start[v + 1] - start[v]);
  });
}

/**
 * S_i = α (‖A‖ h^(d−2) + ‖b‖ h^(d−1) + ‖c‖ h^d), with the norms over the cells that touch a cell of
 * node i. It is eq. (22) of Barrenechea, Georgoulis, Pryer and Veeser, with a term for the velocity.
 */
export function richardsonWeights(model: Model, alpha: number): Float64Array {
  const { mesh, degree, dofCount, cellStart, cellDofs } = model.space;
  const atVertices = largestAtVertices(model);
  const diameters = meanDiameters(mesh);
  const hats = byShape(mesh, (shape) => {
    const points = lagrangeElement(shape, degree).nodes.flatMap(({ point }) => point);
    return tabulate(lagrangeElement(shape, 1), points).values;
  });
  const largest = new Float64Array(3 * dofCount);
  const h = new Float64Array(dofCount);
  for (let c = 0; c < mesh.cellCount; c++) {
    const first = mesh.cellStart[c];
    const corners = mesh.cellStart[c + 1] - first;
    for (let i = 0; i < cellStart[c + 1] - cellStart[c]; i++) {
      const dof = cellDofs[cellStart[c] + i];
      h[dof] = 0;
      for (let k = 0; k < corners; k++) {
        const v = mesh.cellVertices[first + k];
        h[dof] += hats[mesh.cellShapes[c]][i * corners + k] * diameters[v];
        for (let m = 0; m < 3; m++)
          largest[3 * dof + m] = Math.max(largest[3 * dof + m], atVertices[3 * v + m]);
      }
    }
  }
  return h.map((size, i) => {
    const sum = largest[3 * i] + size * (largest[3 * i + 1] + size * largest[3 * i + 2]);
    return alpha * sum * size ** (mesh.dimension - 2);
  });
}
