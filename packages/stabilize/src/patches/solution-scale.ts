import { forEachCell, forEachFacet, type Model } from '@fem/assembly';
import { startingGuess } from '@fem/assembly/parts';
import { FemError } from '@fem/core';
import { multiples } from '@fem/core/parts';
import { boundingBox, type Mesh } from '@fem/mesh';

/** The largest distance between two vertices. Those near the middle cannot be its ends, and are passed over. */
function domainDiameter(mesh: Mesh): number {
  const { dimension: d, coordinates, vertexCount } = mesh;
  const { min, max } = boundingBox(mesh);
  const distance = (v: number, points: ArrayLike<number>, other: number): number => {
    let squared = 0;
    for (let m = 0; m < d; m++) squared += (coordinates[d * v + m] - points[d * other + m]) ** 2;
    return Math.sqrt(squared);
  };
  const middle = min.map((low, m) => (low + max[m]) / 2);
  const radii = new Float64Array(vertexCount).map((_, v) => distance(v, middle, 0));
  const order = multiples(vertexCount).sort((a, b) => radii[b] - radii[a]);
  let largest = 0;
  for (let a = 0; a < vertexCount; a++) {
    for (let b = a + 1; b < vertexCount && radii[order[a]] + radii[order[b]] > largest; b++)
      largest = Math.max(largest, distance(order[a], coordinates, order[b]));
  }
  return largest;
}

/** ‖f‖ and the largest ε, |b| and |c|. */
function coefficientSizes(model: Model): {
  source: number;
  eps: number;
  speed: number;
  reaction: number;
} {
  let [squared, eps, speed, reaction] = [0, 0, 0, 0];
  forEachCell(model, { iterate: startingGuess(model) }, (cell) => () => {
    const { data, values } = cell;
    cell.evaluate();
    for (let q = 0; q < values.pointCount; q++) {
      squared += data.source[q] ** 2 * values.dx[q];
      eps = Math.max(eps, data.largestDiffusion(q));
      speed = Math.max(speed, Math.hypot(data.bx[q], data.by[q], data.bz[q]));
      reaction = Math.max(reaction, Math.abs(data.reaction[q]));
    }
  });
  return { source: Math.sqrt(squared), eps, speed, reaction };
}

/** The L² norm of the interpolated Dirichlet data. */
function dirichletNorm(model: Model): number {
  const { conditions, conditionOf } = model.facets;
  const only = (f: number): boolean => conditions[conditionOf[f]]?.kind === 'dirichlet';
  let squared = 0;
  forEachFacet(model, { iterate: model.constraints.values, only }, ({ values, u }) => () => {
    for (let q = 0; q < values.pointCount; q++) squared += values.valueAt(q, u) ** 2 * values.dx[q];
  });
  return Math.sqrt(squared);
}

/** The size of ∇u that the data suggest: γ₀/β in equation 21 of Barrenechea, John and Knobloch (2013). */
export function gradientScale(model: Model): number {
  const { mesh } = model.space;
  const length = domainDiameter(mesh);
  const { source, eps, speed, reaction } = coefficientSizes(model);
  const bySource = (source * length) / (eps + speed * length + reaction * length ** 2);
  const scale =
    (bySource + dirichletNorm(model) / Math.sqrt(length)) / length ** (mesh.dimension / 2);
  if (scale > 0 && scale < Infinity) return scale;
  throw new FemError(
    'unsupported',
    'gamma0 of lps scales the crosswind diffusion by the source and the Dirichlet data, which give no scale here. Give beta instead.',
  );
}
