import type { Field, Model } from '@fem/assembly';
import { toField } from '@fem/assembly/parts';
import { maxAbs } from '@fem/core';
import { referenceCells } from '@fem/mesh';
import { dualWidths, normalOf, type Grid } from './grid.js';
import { Sampled } from './sampled.js';
import { cellWidth, Sites } from './sites.js';

/** A free corner of a facet that has Neumann, Robin or flux data. */
interface Corner {
  readonly dof: number;
  readonly condition: Model['facets']['conditions'][number];
  /** The outward normal: its direction, and its sign. */
  readonly axis: number;
  readonly sign: number;
  /** The corner's share of the facet, over the volume around its node. On a whole side: 2/h. */
  readonly factor: number;
}

/** Neumann, Robin and flux data, as a source in the half cell at the side. */
export class NaturalBoundary {
  readonly value: Sampled;
  readonly coefficient: Sampled;
  private readonly corners: Corner[] = [];

  constructor(grid: Grid, { facets }: Model, isFixed: Uint8Array) {
    const { space, axes } = grid;
    const { mesh } = space;
    const duals = axes.map(dualWidths);
    const most = facets.cells.length << (mesh.dimension - 1);
    const sites = new Sites(most);
    facets.cells.forEach((cell, f) => {
      const condition = facets.conditions[facets.conditionOf[f]];
      if (!condition || condition.kind === 'dirichlet') return;
      const { axis, sign } = normalOf(grid, cell, facets.sides[f]);
      for (const corner of referenceCells[mesh.cellShapes[cell]].facets[facets.sides[f]]) {
        const dof = space.cellDofs[mesh.cellStart[cell] + corner];
        const vertex = mesh.cellVertices[mesh.cellStart[cell] + corner];
        if (isFixed[dof]) continue;
        const factor = axes.reduce((product, along, m) => {
          const share = m === axis ? 1 : cellWidth(mesh, along, cell) / 2;
          return (product * share) / duals[m][along.position[vertex]];
        }, 1);
        sites.add(this.corners.length, facets.conditionOf[f], cell, corner);
        this.corners.push({ dof, condition, axis, sign, factor });
      }
    });
    const sampled = (fields: Field[]): Sampled => new Sampled(space, fields, most, sites);
    this.value = sampled(facets.conditions.map(({ value }) => value));
    this.coefficient = sampled(facets.conditions.map((c) => c.coefficient ?? toField(0, '')));
  }

  /** Adds the data to the terms `gain − loss u` of each dof. */
  addTo(gain: Float64Array, loss: Float64Array, velocity: readonly Sampled[]): void {
    const { corners, value, coefficient } = this;
    for (let k = 0; k < corners.length; k++) {
      const { dof, condition, axis, sign, factor } = corners[k];
      const { kind } = condition;
      const transfer = kind === 'flux' ? -sign * velocity[axis].values[dof] : coefficient.values[k];
      gain[dof] += factor * value.values[k] * (kind === 'robin' ? transfer : 1);
      loss[dof] += factor * transfer;
    }
  }

  /**
   * Why the data cannot be honoured, if the flow leaves where the total flux is given. The schemes
   * are not conservative, so what piles up at such a side would grow without bound.
   */
  obstacle(velocity: readonly Sampled[]): string | undefined {
    let rounding: number | undefined;
    for (const { dof, condition, axis, sign } of this.corners) {
      const outflow = sign * velocity[axis].values[dof];
      if (condition.kind !== 'flux' || outflow <= 0) continue;
      rounding ??= 1e-12 * Math.max(...velocity.map(({ values }) => maxAbs(values)));
      if (outflow <= rounding) continue;
      return `takes a total flux only where the flow enters or runs along the side, but it leaves through ${condition.value.label}; use neumann there`;
    }
    return undefined;
  }
}
