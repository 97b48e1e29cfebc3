import { CoefficientError, type Field, type Points } from '@fem/assembly';
import { sample, variesInTime } from '@fem/assembly/parts';
import { referenceCells } from '@fem/mesh';
import type { Space } from '@fem/spaces';
import type { Sites } from './sites.js';

/** A condition on the values of a coefficient, and how an error puts its breach. */
export interface Requirement {
  holds(value: number): boolean;
  readonly fault: string;
}

const varies = (field: Field): boolean => variesInTime(field) || field.usesSolution === true;

/** A coefficient at its sites. What depends neither on time nor on u is evaluated once. */
export class Sampled {
  /** One for each target. */
  readonly values: Float64Array;
  readonly usesSolution: boolean;
  private readonly sites: Sites | undefined;
  private readonly siteValues: Float64Array;
  private readonly varies: boolean;
  private readonly point: { -readonly [Key in keyof Points]: Points[Key] };
  private readonly place: Float64Array[];
  private readonly result = new Float64Array(1);
  private isReady = false;

  /** `fields` has one entry for each group of sites. One constant needs no sites. */
  constructor(
    private readonly space: Space,
    private readonly fields: readonly Field[],
    targetCount: number,
    sites: Sites | (() => Sites),
    private readonly requirement?: Requirement,
  ) {
    const { constant } = fields[0] ?? {};
    const isPlain =
      typeof sites === 'function' &&
      Number.isFinite(constant) &&
      requirement?.holds(constant!) !== false &&
      fields.every((field) => field.constant === constant);
    this.values = new Float64Array(targetCount).fill(isPlain ? constant! : 0);
    this.sites = isPlain ? undefined : typeof sites === 'function' ? sites() : sites;
    this.siteValues = new Float64Array(this.sites?.cells.length ?? 0);
    const used = [...new Set(this.sites?.groups)].map((group) => fields[group]);
    this.varies = used.some(varies);
    this.usesSolution = used.some((field) => field.usesSolution);
    const { mesh } = space;
    const [x, y, z, u] = Array.from({ length: 4 }, () => new Float64Array(1));
    const reference = new Float64Array(mesh.dimension);
    this.point = { mesh, cell: 0, count: 1, x, y, z, reference, time: NaN, u };
    this.place = [x, y, z];
  }

  /** Brings `values` up to date. Returns false if they cannot have changed. */
  update(time: number, u: Float64Array): boolean {
    const isCurrent = !this.varies || (time === this.point.time && !this.usesSolution);
    if (this.isReady && isCurrent) return false;
    this.point.time = time;
    const isFirst = !this.isReady;
    this.isReady = false;
    if (this.sites) this.evaluate(this.sites, u, isFirst);
    return (this.isReady = true);
  }

  private evaluate(sites: Sites, u: Float64Array, isFirst: boolean): void {
    const { values, siteValues, fields, point, result, requirement } = this;
    const { groups, targets, weights, totals } = sites;
    for (let k = 0; k < siteValues.length; k++) {
      const field = fields[groups[k]];
      values[targets[k]] = 0;
      if (!isFirst && !varies(field)) continue;
      this.moveTo(sites, k, u);
      sample(field, point, result);
      if (requirement && !requirement.holds(result[0])) {
        throw new CoefficientError(field, requirement.fault, point, 0);
      }
      siteValues[k] = result[0];
    }
    for (let k = 0; k < siteValues.length; k++) {
      values[targets[k]] += siteValues[k] * (weights[k] / totals[targets[k]]);
    }
  }

  private moveTo({ cells, corners }: Sites, k: number, u: Float64Array): void {
    const { point, place } = this;
    const { mesh, cellDofs } = this.space;
    const { dimension, coordinates, cellVertices } = mesh;
    const cell = (point.cell = cells[k]);
    const { vertices } = referenceCells[mesh.cellShapes[cell]];
    const a = corners[0][k];
    const b = corners[1][k];
    const first = mesh.cellStart[cell];
    const v = dimension * cellVertices[first + a];
    const w = dimension * cellVertices[first + b];
    for (let m = 0; m < dimension; m++) {
      place[m][0] = (coordinates[v + m] + coordinates[w + m]) / 2;
      point.reference[m] = (vertices[a][m] + vertices[b][m]) / 2;
    }
    if (this.usesSolution) point.u[0] = (u[cellDofs[first + a]] + u[cellDofs[first + b]]) / 2;
  }
}
