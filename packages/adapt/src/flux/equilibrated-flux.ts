// Allendes, Barrenechea and Rankin (2017), "Fully computable error estimation of a nonlinear,
// positivity-preserving discretization of the convection-diffusion-reaction equation".
import type { Model, Term } from '@fem/assembly';
import type { SparseMatrix } from '@fem/core';
import { referenceCells } from '@fem/mesh';
import { sidesAcross } from '../sides-across.js';
import { addTerms, cellBalance } from './balance.js';
import { forEachDirichletError } from './dirichlet-error.js';
import { addEdgeFluxes } from './edge-fluxes.js';
import { equilibrate } from './equilibrate.js';
import { FieldNorm } from './field.js';
import { addMeanFluxes } from './sides.js';

/** What keeps `equilibrated-flux` from a problem, as the end of a sentence that starts with its name. */
export function equilibratedFluxObstacle({ space, materials }: Model): string | undefined {
  const { mesh, degree, plain } = space;
  if (degree !== 1 || plain) return `needs degree 1, not ${plain ? 'bubbles' : degree}`;
  if (mesh.cellVertices.length !== (mesh.dimension + 1) * mesh.cellCount)
    return 'needs intervals, triangles or tetrahedra';
  const isWithout = materials.some(({ diffusion }) => diffusion[0].constant === 0);
  return isWithout ? 'needs a positive diffusion' : undefined;
}

/** η_K² = (‖σ_K‖/√ε + C_K ‖osc_K‖)², and a term for Dirichlet data that the mesh cannot represent. */
export function equilibratedFlux(
  model: Model,
  u: Float64Array,
  { terms, weights }: { terms?: readonly Term[]; weights?: SparseMatrix },
): Float64Array {
  const { mesh } = model.space;
  const balance = cellBalance(model, u);
  const across = sidesAcross(model);
  if (terms) addTerms(balance, model, u, terms);
  addMeanFluxes(balance, across, model, u);
  addEdgeFluxes(balance, model, u, weights);
  equilibrate(balance, across, model.space);

  const { data, edges, oscillations } = balance;
  const { dimension: d } = mesh;
  const field = new FieldNorm(referenceCells[mesh.cellShapes[0]]);
  const squares = oscillations.map((oscillation, cell) => {
    const norm = field.measure(data, (d + 1) * (d + 1) * cell, edges, d * d * cell);
    return (norm + oscillation) ** 2;
  });
  forEachDirichletError(model, u, (cell, squared) => (squares[cell] += squared));
  return squares;
}
