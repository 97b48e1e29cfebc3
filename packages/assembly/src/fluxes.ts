import { ALONE } from '@fem/core';
import { isGhostCell } from '@fem/mesh/parts';
import { residualOf } from '@fem/solvers';
import { NaturalCondition } from './boundary-term.js';
import { kindOn } from './boundary.js';
import { galerkinTerm } from './galerkin-term.js';
import { forEachCell, forEachFacet } from './loops.js';
import { withOnly, type Model } from './model.js';
import { ruleDegree } from './rule-degree.js';
import type { Discretization } from './discretization.js';

/** The net flux out of each boundary group, and how well the books balance. */
export interface Fluxes {
  /** The net outward flux, convective plus diffusive, through each named boundary. */
  readonly fluxes: Record<string, number>;
  /** Outflow through the whole boundary, plus reaction, minus sources, plus `storage`. */
  readonly balance: number;
  /** In a time step: the rate at which ∫ capacity u grows. */
  readonly storage?: number;
  /** For a coupled system: the same for each field that moves. */
  readonly fields?: Readonly<Record<string, Fluxes>>;
}

/** Adds to each facet what its data say: b·n u, and the diffusive flux where that is prescribed. */
function addKnownFluxes(model: Model, u: Float64Array, out: Float64Array): void {
  const only = (f: number): boolean => !model.facets.isPeriodic[f];
  forEachFacet(withOnly(model, 'velocity'), { iterate: u, only }, (side) => {
    const condition = new NaturalCondition(side);
    const { supply, transfer, outflow } = condition;
    const { values } = side;
    return () => {
      side.evaluate();
      condition.evaluate();
      for (let q = 0; q < values.pointCount; q++) {
        const value = values.valueAt(q, side.u);
        out[side.facet] += ((outflow[q] + transfer[q]) * value - supply[q]) * values.dx[q];
      }
    };
  });
}

/**
 * Adds the diffusive flux through Dirichlet facets. What leaves at a Dirichlet dof is the residual
 * of its equation. Each facet at the dof gets its own estimate, −∫ (A∇u)·n φ, and a part of the
 * remainder in proportion to its size; so the flux is right even where two boundaries meet.
 */
function addDirichletFluxes(
  model: Model,
  u: Float64Array,
  remainder: Float64Array,
  out: Float64Array,
): void {
  const { facets, space } = model;
  const sizeAtDof = new Float64Array(space.dofCount);
  const size = new Float64Array(out.length);
  const gradient = new Float64Array(3);
  const options = { iterate: u, only: (f: number): boolean => kindOn(facets, f) === 'dirichlet' };
  const dofOf = (cell: number, local: number): number =>
    space.cellDofs[space.cellStart[cell] + local];

  forEachFacet(withOnly(model, 'diffusion'), options, (side) => () => {
    const { values, data, facet } = side;
    const { dofCount: n, phi, dx, normal } = values;
    side.evaluate();
    for (let q = 0; q < values.pointCount; q++) {
      values.gradientAt(q, side.u, gradient);
      const inward = data.diffusionBetween(
        q,
        normal[3 * q],
        normal[3 * q + 1],
        normal[3 * q + 2],
        gradient[0],
        gradient[1],
        gradient[2],
      );
      const estimate = facet < facets.outerCount ? -inward * dx[q] : 0;
      out[facet] += estimate;
      size[facet] += dx[q];
      for (const i of values.element.facetNodes[facets.sides[facet]]) {
        remainder[dofOf(values.cell, i)] -= estimate * phi[q * n + i];
        sizeAtDof[dofOf(values.cell, i)] += dx[q];
      }
    }
  });
  forEachFacet(model, { ...options, degree: () => 0 }, (side) => () => {
    const { values, facet } = side;
    for (const i of values.element.facetNodes[facets.sides[facet]]) {
      const dof = dofOf(values.cell, i);
      out[facet] += (remainder[dof] * size[facet]) / sizeAtDof[dof];
    }
  });
}

/** ∫ source − reaction u, by the rule that assembly uses. */
function production(model: Model, u: Float64Array): number {
  const fields = model.materials.flatMap(({ source, reaction }) => [source, reaction]);
  if (fields.every(({ constant }) => constant === 0)) return 0;
  const total = new Float64Array(1);
  const options = {
    iterate: u,
    degree: ruleDegree.bind(null, model, [galerkinTerm()]),
    isOwnedOnly: true,
  };
  forEachCell(withOnly(model, 'reaction', 'source'), options, (cell) => () => {
    const { values, data } = cell;
    cell.evaluate();
    for (let q = 0; q < values.pointCount; q++) {
      total[0] += (data.source[q] - data.reaction[q] * values.valueAt(q, cell.u)) * values.dx[q];
    }
  });
  return (model.space.sharing ?? ALONE).sum(total[0]);
}

/**
 * The fluxes of a solution, consistent with its discrete equations. Periodic sides, and groups that
 * lie inside the mesh and carry no condition, have none.
 */
export function boundaryFluxes(system: Discretization, u: Float64Array): Fluxes {
  return fluxesOfResidual(system.model, u, residualOf(system, u));
}

/** One of the time levels whose weighted sum makes a step. */
export interface WeightedLevel {
  readonly model: Model;
  readonly u: Float64Array;
  readonly weight: number;
}

/**
 * The mean fluxes over a time step. `residual` is right side minus left side of the step's
 * equations on all dofs, per unit of time; `storage` is the rate at which ∫ capacity u grows.
 */
export function stepFluxes(
  levels: readonly WeightedLevel[],
  residual: Float64Array,
  storage: number,
): Fluxes {
  const parts = levels
    .filter(({ weight }) => weight !== 0)
    .map(({ model, u, weight }) => ({ ...fluxesOfResidual(model, u, residual.slice()), weight }));
  const { fluxes, balance } = meanFluxes(parts);
  return { fluxes, storage, balance: balance + storage };
}

/** The weighted mean of several sets of fluxes through the same boundaries. */
export function meanFluxes(parts: readonly (Fluxes & { readonly weight: number })[]): Fluxes {
  const mean = (pick: (part: Fluxes) => number): number =>
    parts.reduce((sum, part) => sum + part.weight * pick(part), 0);
  const names = Object.keys(parts[0].fluxes);
  const fields = Object.keys(parts[0].fields ?? {}).map((name): [string, Fluxes] => [
    name,
    meanFluxes(parts.map((part) => ({ ...part.fields![name], weight: part.weight }))),
  ]);
  return {
    ...(parts[0].fields && { fields: Object.fromEntries(fields) }),
    fluxes: Object.fromEntries(names.map((name) => [name, mean((part) => part.fluxes[name])])),
    balance: mean((part) => part.balance),
    storage: mean((part) => part.storage ?? 0),
  };
}

/** Overwrites `residual`. */
function fluxesOfResidual(model: Model, u: Float64Array, residual: Float64Array): Fluxes {
  const perFacet = new Float64Array(model.facets.cells.length);
  model.space.sharing?.update(residual);
  addKnownFluxes(model, u, perFacet);
  addDirichletFluxes(model, u, residual, perFacet);
  return fluxesOfFacets(model, perFacet, production(model, u));
}

/** Sums the outflow of each of a model's facets by groups. `produced` is ∫ source − reaction u. */
export function fluxesOfFacets(model: Model, perFacet: Float64Array, produced: number): Fluxes {
  const { facets } = model;
  const { mesh, sharing: ranks = ALONE } = model.space;
  const counted = perFacet.map((flux, f) => (isGhostCell(mesh, facets.cells[f]) ? 0 : flux));
  const named = mesh.boundaries.flatMap(({ name, cells, sides }) => {
    const members = Array.from(cells, (cell, f) => facets.indexOf(cell, sides[f]) ?? -1).filter(
      (facet) => facet >= 0 && !facets.isPeriodic[facet],
    );
    return ranks.some(members.length > 0)
      ? [[name, ranks.sum(members.reduce((sum, facet) => sum + counted[facet], 0))]]
      : [];
  });
  const outflow = ranks.sum(counted.reduce((sum, flux) => sum + flux, 0));
  return { fluxes: Object.fromEntries(named), balance: outflow - produced };
}
