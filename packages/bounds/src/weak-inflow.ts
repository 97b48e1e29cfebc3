import {
  bindEquation,
  type Cell,
  type Equation,
  type Field,
  type Model,
  type Points,
} from '@fem/assembly';
import { cellWithRule, variesInTime, withOnly } from '@fem/assembly/parts';
import { referenceCells } from '@fem/mesh';
import { facetQuadrature, type Space } from '@fem/spaces';
import { refuse } from '@fem/stabilize/parts';

/** What keeps a method with weak inflow data from a problem, as the end of a sentence. */
export function transportObstacle({ materials, facets }: Model): string | undefined {
  if (materials.some(({ diffusion }) => diffusion.some(({ constant }) => constant !== 0)))
    return 'imposes inflow data weakly, which needs a problem without diffusion';
  const inner = facets.conditionOf.subarray(facets.outerCount);
  if (inner.some((e) => facets.conditions[e]?.kind === 'dirichlet'))
    return 'imposes inflow data weakly, so it cannot take Dirichlet data inside the mesh';
  return undefined;
}

/** A view of the side on which a batch of points lies, at those points. */
function sideThrough(model: Model, { mesh, cell, count, reference }: Points): Cell {
  const shape = referenceCells[mesh.cellShapes[cell]];
  const normals = shape.facets.map((_, side) => facetQuadrature(shape, side, 0).normal!);
  const normal = normals.find((candidate, side) => {
    const corner = shape.vertices[shape.facets[side][0]];
    const height = corner.reduce((sum, x, m) => sum + (reference[m] - x) * candidate[m], 0);
    return Math.abs(height) < 1e-12;
  });
  return cellWithRule(model, shape, {
    points: reference,
    weights: new Float64Array(count),
    normal,
  });
}

/** max(−b·n, 0), for points on the boundary. */
function inflowRate(model: Model): Field {
  // A loop keeps one batch for each side of the reference cell.
  const sides = new WeakMap<Points, Cell>();
  const flow = withOnly(model, 'velocity');
  return {
    label: 'The inflow rate',
    usesTime: model.materials.some(({ velocity }) => velocity.some(variesInTime)),
    evaluate(points, out) {
      let side = sides.get(points);
      if (!side) sides.set(points, (side = sideThrough({ ...flow, time: points.time }, points)));
      side.moveTo(points.cell);
      side.evaluate();
      const { bx, by, bz } = side.data;
      const { normal: n } = side.values;
      for (let q = 0; q < points.count; q++)
        out[q] = Math.max(0, -(bx[q] * n[3 * q] + by[q] * n[3 * q + 1] + bz[q] * n[3 * q + 2]));
    },
  };
}

/** A model with weak inflow data, and which of its conditions were Dirichlet ones. */
export interface TransportModel extends Model {
  readonly isInflowData: readonly boolean[];
}

/**
 * Binds an equation so that Dirichlet data g act through ∫ max(−b·n, 0) (u − g) w and fix no
 * unknown. That is a Robin condition, so assembly, fluxes and implied bounds need nothing new.
 */
export function bindWithWeakInflow(space: Space, equation: Equation, name: string): TransportModel {
  const model = bindEquation(space, equation);
  refuse(name, transportObstacle(model));
  const coefficient = inflowRate(model);
  const isInflowData = model.facets.conditions.map(({ kind }) => kind === 'dirichlet');
  const conditions = model.facets.conditions.map((condition, e) =>
    isInflowData[e] ? { ...condition, kind: 'robin' as const, coefficient } : condition,
  );
  const { degree, dofCount } = space;
  return {
    ...model,
    isInflowData,
    facets: { ...model.facets, conditions },
    constraints: { fixed: new Uint8Array(dofCount), values: new Float64Array(dofCount) },
    // An even number of Gauss points on an edge, so that none sits on a jump of g at its middle.
    quadrature: model.quadrature ?? 2 * degree + (degree % 2 ? 4 : 2),
  };
}
