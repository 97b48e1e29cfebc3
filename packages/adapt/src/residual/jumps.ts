import { facetPatches, forEachCell, type Cell, type Model } from '@fem/assembly';
import { cellWithRule, FacetRules, kindOn, NaturalCondition, withOnly } from '@fem/assembly/parts';
import { referenceCells, type ReferenceCell } from '@fem/mesh';
import { facetQuadrature, type Quadrature } from '@fem/spaces';
import { sidesAcross } from '../sides-across.js';
import { centreOf, justInside } from './scales.js';

/** A solution at one time, with its share in a step. */
export interface Level {
  readonly model: Model;
  readonly u: Float64Array;
  readonly weight: number;
}

/** Is given ‖R_E‖² and |E| for a facet of a cell, whose corners there are the bits of `corners`. */
export type JumpVisitor = (
  cell: number,
  corners: number,
  isInterior: boolean,
  squared: number,
  measure: number,
) => void;

/** One side of a cell, at all the levels. */
class Side {
  readonly dx: Float64Array;
  readonly residual: Float64Array;
  private readonly cells: Cell[];
  private readonly conditions: NaturalCondition[];
  private readonly gradient = new Float64Array(3);

  constructor(
    private readonly levels: readonly Level[],
    shape: ReferenceCell,
    rule: Quadrature,
  ) {
    this.cells = levels.map(({ model }) => cellWithRule(model, shape, rule));
    this.conditions = this.cells.map((cell) => new NaturalCondition(cell));
    this.dx = this.cells[0].values.dx;
    this.residual = new Float64Array(this.dx.length);
  }

  /** Takes the flux (A∇u)·n off `residual`, and adds the data of an entry of the model's facets, unless that is -1. */
  add(index: number, facet: number, residual: Float64Array): void {
    const { gradient: g } = this;
    for (let k = 0; k < this.levels.length; k++) {
      const { u, weight } = this.levels[k];
      const cell = this.cells[k];
      const { values, data } = cell;
      const { normal: n } = values;
      cell.moveTo(index, u);
      cell.evaluate();
      for (let q = 0; q < residual.length; q++) {
        values.gradientAt(q, cell.u, g);
        residual[q] -=
          weight * data.diffusionBetween(q, g[0], g[1], g[2], n[3 * q], n[3 * q + 1], n[3 * q + 2]);
      }
      if (facet < 0) continue;
      const { supply, transfer } = this.conditions[k];
      cell.facet = facet;
      this.conditions[k].evaluate();
      for (let q = 0; q < residual.length; q++)
        residual[q] += weight * (supply[q] - transfer[q] * values.valueAt(q, cell.u));
    }
  }
}

/** The sum of the weights, or with a residual its squared norm. */
function integral(dx: Float64Array, residual?: Float64Array): number {
  let sum = 0;
  for (let q = 0; q < dx.length; q++) sum += residual ? residual[q] * residual[q] * dx[q] : dx[q];
  return sum;
}

const bitsOf = (corners: readonly number[]): number =>
  corners.reduce((bits, corner) => bits | (1 << corner), 0);

/** The entries of the model's facets that are not on the boundary, by 256 × cell + corner bits. */
function innerConditions({ facets, space }: Model): Map<number, number> {
  const found = new Map<number, number>();
  facets.cells.forEach((cell, f) => {
    const isInner = f >= facets.outerCount || facets.isPeriodic[f];
    if (!isInner || !kindOn(facets, f)) return;
    const { facets: sides } = referenceCells[space.mesh.cellShapes[cell]];
    found.set(256 * cell + bitsOf(sides[facets.sides[f]]), f);
  });
  return found;
}

/** A rule that takes its corners in a neighbour's order may have an inward normal. */
function facingOut(shape: ReferenceCell, rule: Quadrature): Quadrature {
  const normal = rule.normal!;
  const outward = shape.vertices[0].reduce(
    (sum, _, m) => sum + normal[m] * (rule.points[m] - centreOf(shape)),
    0,
  );
  return { ...rule, normal: normal.map((component) => Math.sign(outward) * component) };
}

/** For degree 1 on simplices with constant diffusion, where each cell has one flux for all its sides. */
function constantJumps(levels: readonly Level[], visit: JumpVisitor): void {
  const { model } = levels[0];
  const { dimension: d, cellCount } = model.space.mesh;
  const outflows = new Float64Array((d + 1) * cellCount);
  const measures = new Float64Array(outflows.length);
  const u = new Float64Array(model.space.dofCount);
  for (const level of levels) for (let i = 0; i < u.length; i++) u[i] += level.weight * level.u[i];
  const g = new Float64Array(3);
  forEachCell(model, { degree: () => 0, iterate: u }, (cell) => () => {
    const { dx, gradX: x, gradY: y, gradZ: z } = cell.values;
    cell.evaluate();
    cell.values.gradientAt(0, cell.u, g);
    // The outward normal of side i, times its measure, is −d |K| ∇λ_i.
    for (let i = 0, slot = (d + 1) * cell.values.cell; i <= d; i++, slot++) {
      outflows[slot] =
        -d * dx[0] * cell.data.diffusionBetween(0, g[0], g[1], g[2], x[i], y[i], z[i]);
      measures[slot] = d * dx[0] * Math.sqrt(x[i] * x[i] + y[i] * y[i] + z[i] * z[i]);
    }
  });
  const across = sidesAcross(model);
  for (let slot = 0; slot < across.length; slot++) {
    if (across[slot] < 0) continue;
    const corners = (2 << d) - 1 - (1 << (slot % (d + 1)));
    const squared = (outflows[slot] + outflows[across[slot]]) ** 2 / measures[slot];
    visit((slot / (d + 1)) | 0, corners, true, squared, measures[slot]);
  }
}

function interiorJumps(given: readonly Level[], visit: JumpVisitor): void {
  const { model } = given[0];
  const { space, materials, facets } = model;
  const conditions = innerConditions(model);
  const diffusions = materials.flatMap(({ diffusion }) => diffusion);
  if (conditions.size === 0 && diffusions.every(({ constant }) => constant === 0)) return;
  const levels = given.map((level) => ({ ...level, model: withOnly(level.model, 'diffusion') }));
  const isConstant = diffusions.every(({ constant }) => constant !== undefined);
  const isSimplicial = space.mesh.cellShapes.every((code) => referenceCells[code].isSimplex);
  const isFlat = space.degree === 1 && !space.plain && isSimplicial && conditions.size === 0;
  if (isConstant && isFlat) return constantJumps(levels, visit);
  const patches = facetPatches(space);
  const { cells, anchors } = patches;
  const rules = new FacetRules(
    space,
    patches,
    () => 2 * space.degree,
    (shape, rule) =>
      new Side(levels, shape, facingOut(shape, isConstant ? rule : justInside(shape, rule))),
  );
  const facetOf = (member: number): number =>
    conditions.size === 0 ? -1 : (conditions.get(256 * cells[member] + anchors[member]) ?? -1);
  const isDirichlet = (f: number): boolean => f >= 0 && kindOn(facets, f) === 'dirichlet';
  for (let p = 0; p < patches.count; p++) {
    if (isDirichlet(facetOf(2 * p)) || isDirichlet(facetOf(2 * p + 1))) continue;
    const first = rules.of(p, 2 * p);
    const { residual, dx } = first;
    for (let q = 0; q < residual.length; q++) residual[q] = 0;
    rules.of(p, 2 * p + 1).add(cells[2 * p + 1], facetOf(2 * p + 1), residual);
    first.add(cells[2 * p], facetOf(2 * p), residual);
    const squared = integral(dx, residual);
    const measure = integral(dx);
    for (let member = 2 * p; member < 2 * p + 2; member++)
      visit(cells[member], anchors[member], true, squared, measure);
  }
}

function boundaryJumps(given: readonly Level[], visit: JumpVisitor): void {
  const levels = given.map((level) => ({
    ...level,
    model: withOnly(level.model, 'diffusion', 'velocity'),
  }));
  const { facets, space } = levels[0].model;
  const sides: Side[][] = referenceCells.map(() => []);
  for (let f = 0; f < facets.outerCount; f++) {
    if (facets.isPeriodic[f] || kindOn(facets, f) === 'dirichlet') continue;
    const shape = referenceCells[space.mesh.cellShapes[facets.cells[f]]];
    const index = facets.sides[f];
    const side = (sides[shape.code][index] ??= new Side(
      levels,
      shape,
      facetQuadrature(shape, index, 2 * space.degree + 2),
    ));
    const { residual, dx } = side;
    side.add(facets.cells[f], f, residual.fill(0));
    const corners = bitsOf(shape.facets[index]);
    visit(facets.cells[f], corners, false, integral(dx, residual), integral(dx));
  }
}

/** Visits the jump of the diffusive flux from both sides of each interior facet, and its miss of each natural condition. */
export function forEachJump(levels: readonly Level[], visit: JumpVisitor): void {
  interiorJumps(levels, visit);
  boundaryJumps(levels, visit);
}
