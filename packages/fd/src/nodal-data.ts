import { sampleAtDofs, type Coefficient, type Field, type Model } from '@fem/assembly';
import { toField } from '@fem/assembly/parts';
import { FemError } from '@fem/core';
import { multiples } from '@fem/core/parts';
import type { Grid } from './grid.js';
import { NaturalBoundary } from './natural-boundary.js';
import type { Settings } from './options.js';
import { Sampled, type Requirement } from './sampled.js';
import { dirichletSites, edgeSites, nodeSites, type Sites } from './sites.js';

type Material = Model['materials'][number];

const POSITIVE: Requirement = { holds: (value) => value > 0, fault: 'is not positive' };
const NOT_NEGATIVE: Requirement = { holds: (value) => value >= 0, fault: 'is negative' };

/** 1 for each dof outside the mask. */
function maskedDofs({ space, time }: Model, mask: Settings['mask']): Uint8Array {
  const isMasked = new Uint8Array(space.dofCount);
  if (mask === undefined) return isMasked;
  const inside = sampleAtDofs(space, toField(mask as Coefficient, 'mask'), time);
  if (inside.every((value) => value === 0)) {
    throw new FemError('invalid-input', 'The mask is false at every node. It must be true inside.');
  }
  return isMasked.map((_, dof) => Number(inside[dof] === 0));
}

/** The data of a model, where the differences need them. None is evaluated at a fixed node. */
export class NodalData {
  /** The dofs that Dirichlet data or the mask hold. */
  readonly fixed: Int32Array;
  readonly isFixed: Uint8Array;
  /** By dof, and 0 outside the mask. */
  readonly dirichlet: Sampled;
  readonly velocity: readonly Sampled[];
  /** For each axis, at the midpoints of its edges. */
  readonly diffusion: readonly Sampled[];
  readonly reaction: Sampled;
  readonly source: Sampled;
  readonly capacity: Sampled;
  readonly natural: NaturalBoundary;

  constructor(grid: Grid, model: Model, mask: Settings['mask']) {
    const { space, materials, facets, constraints } = model;
    const { dofCount } = space;
    const isMasked = maskedDofs(model, mask);
    const isFixed = (this.isFixed = isMasked.map((masked, i) => masked | constraints.fixed[i]));
    this.fixed = multiples(dofCount).filter((dof) => isFixed[dof]);
    const values = facets.conditions.map(({ value }) => value);
    this.dirichlet = new Sampled(space, values, dofCount, dirichletSites(model, isMasked));

    let nodes: Sites | undefined;
    const sites = (): Sites => (nodes ??= nodeSites(grid, model, isFixed));
    const atNodes = (pick: (material: Material) => Field, requirement?: Requirement): Sampled =>
      new Sampled(space, materials.map(pick), dofCount, sites, requirement);
    this.velocity = grid.axes.map((_, m) => atNodes(({ velocity }) => velocity[m]));
    this.reaction = atNodes(({ reaction }) => reaction);
    this.source = atNodes(({ source }) => source);
    this.capacity = atNodes(({ capacity }) => capacity, POSITIVE);
    const diffusion = materials.map((material) => material.diffusion[0]);
    this.diffusion = grid.axes.map((axis) => {
      const edges = (): Sites => edgeSites(grid, model, isFixed, axis);
      return new Sampled(space, diffusion, axis.dofs.length, edges, NOT_NEGATIVE);
    });
    this.natural = new NaturalBoundary(grid, model, isFixed);
  }
}
