import type { Assembled, Discretization, Interpretation } from '@fem/assembly';
import { cellWithRule, withOnly } from '@fem/assembly/parts';
import { referenceCells, type Mesh } from '@fem/mesh';
import { residualOf, type Constraints } from '@fem/solvers';
import { lagrangeElement, lagrangeSpace, type Space } from '@fem/spaces';
import { fluxErrors, pairFluxes } from './measures.js';
import { PairBasis } from './pair-basis.js';
import type { Pair } from './pair.js';

/** A system for the flux and the solution. `interpret` takes its unknowns apart. */
export type MixedDiscretization = {
  interpret(
    unknowns: Float64Array,
  ): Interpretation & Required<Pick<Interpretation, 'data' | 'fluxes'>>;
} & Discretization;

/** The same cells and groups, with no vertex shared. */
function brokenMesh(mesh: Mesh): Mesh {
  const { dimension: d, cellVertices } = mesh;
  return {
    ...mesh,
    vertexCount: cellVertices.length,
    cellVertices: cellVertices.map((_, k) => k),
    coordinates: new Float64Array(d * cellVertices.length).map(
      (_, k) => mesh.coordinates[d * cellVertices[Math.floor(k / d)] + (k % d)],
    ),
  };
}

/** The solution at the dofs of `space`, and the total flux at its nodes: the mean, where it jumps. */
function atNodes(
  pair: Pair,
  x: Float64Array,
  space: Space,
): { u: Float64Array; flux: Float64Array } {
  const { mesh, degree, cellStart, cellNodes, cellDofs } = space;
  const shape = referenceCells[mesh.cellShapes[0]];
  const { nodes } = lagrangeElement(shape, degree);
  const points = Float64Array.from(nodes.flatMap(({ point }) => point));
  const cell = cellWithRule(withOnly(pair.model, 'velocity'), shape, {
    points,
    weights: new Float64Array(nodes.length),
  });
  const basis = new PairBasis(pair, cell);
  const u = new Float64Array(space.dofCount);
  const flux = new Float64Array(3 * space.nodeCount);
  const counts = new Int32Array(space.nodeCount);
  for (let c = 0; c < mesh.cellCount; c++) {
    cell.moveTo(c);
    if (!pair.isTotal) cell.evaluate();
    for (let q = 0; q < nodes.length; q++) {
      basis.evaluateAt(q);
      const node = cellNodes[cellStart[c] + q];
      const own = pair.cellDofs[pair.size * c + pair.flux.size + Math.min(q, pair.scalar.size - 1)];
      u[cellDofs[cellStart[c] + q]] = x[own];
      counts[node]++;
      for (let m = 0; m < mesh.dimension; m++)
        flux[3 * node + m] += pair.combine(basis.v[m], x, c) + basis.velocity[m][q] * x[own];
    }
  }
  return { u, flux: flux.map((sum, k) => sum / counts[Math.floor(k / 3)]) };
}

/** Completes the assembled equations of a pair. */
export function pairSystem(
  pair: Pair,
  assembled: Assembled,
  constraints?: Constraints,
): MixedDiscretization {
  const { model, dofCount, scalar, flux: block } = pair;
  const { mesh, degree } = model.space;
  const system: MixedDiscretization = {
    kind: 'linear',
    model,
    ...assembled,
    constraints: constraints ?? {
      fixed: new Uint8Array(dofCount),
      values: new Float64Array(dofCount),
    },
    warnings: model.warnings,
    positions: { dimension: mesh.dimension, coordinates: pair.dofCoordinates },
    interpret(x) {
      const isContinuous = scalar.cellDofs === model.space.cellDofs;
      const space = isContinuous ? model.space : lagrangeSpace(brokenMesh(mesh), { degree });
      const { u, flux } = atNodes(pair, x, space);
      return {
        space,
        u,
        data: [{ name: 'flux', location: 'point', components: 3, values: flux }],
        fluxes: pairFluxes(pair, x, block.perSide === 0 ? residualOf(system, x) : undefined),
        errors: (exact, quadrature) => fluxErrors(pair, x, exact, quadrature),
      };
    },
  };
  return system;
}
