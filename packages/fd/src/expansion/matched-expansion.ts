// Lamač (2017), "Adaptive methods for singularly perturbed partial differential equations", chapter 1.
import { bindEquation, pointwise, sampleAtDofs } from '@fem/assembly';
import type { Discretization, Equation, Field, Model } from '@fem/assembly';
import { kindOn, toField } from '@fem/assembly/parts';
import { checkKeys, checkWhole, FemError, matrixFromTriplets } from '@fem/core';
import { multiples } from '@fem/core/parts';
import { boundingBox, facetMidpoint } from '@fem/mesh';
import type { Space } from '@fem/spaces';
import { needsConvectiveForm } from '@fem/stabilize/parts';
import { intervalExpansion, piecesOf, type IntervalProblem } from './interval.js';
import { polygonExpansion, polygonObstacle, type PolygonProblem } from './polygon.js';
import { convexSides } from './sides.js';

/** The options of `matchedExpansion` and `expansionField`. */
export interface ExpansionOptions {
  /** The highest power of ε: from 0 (default) to 6 in 1D, and 0 in 2D. */
  readonly order?: number;
}

/** Each order takes one more derivative of the data, and past this one rounding shows. */
export const MAX_EXPANSION_ORDER = 6;
const SAMPLES = 1024;

/** The expansion as a function; or why there is none, as the end of a sentence. */
type Outcome = ((x: number, y: number) => number) | string;

function equationObstacle(model: Model): string | undefined {
  const { space, materials, facets } = model;
  const [{ diffusion, reaction }] = materials;
  if (space.mesh.dimension > 2) return 'needs a 1D or 2D mesh';
  if (materials.length > 1) return 'cannot take regions';
  if (diffusion.length > 1 || !(diffusion[0].constant! > 0))
    return 'needs a diffusion that is one number above 0';
  if (reaction.constant !== 0) return 'cannot take a reaction';
  if (model.isNonlinear) return 'cannot take data that depend on u';
  if (facets.cells.length > facets.outerCount) return 'cannot take a condition inside the mesh';
  if (facets.cells.some((_, f) => kindOn(facets, f) !== 'dirichlet'))
    return 'needs Dirichlet data on the whole boundary';
  return needsConvectiveForm(model);
}

function onInterval({ space: { mesh }, materials, facets, time }: Model, order: number): Outcome {
  if (facets.outerCount !== 2) return 'needs a mesh in one piece';
  const [{ diffusion, velocity, source }] = materials;
  const [b, f] = [velocity[0], source].map((field) => pointwise(field, 1, time));
  const { min, max } = boundingBox(mesh);
  const length = max[0] - min[0];
  const sense = Math.sign(b(min[0]));
  for (let k = 0; k <= SAMPLES; k++) {
    const x = min[0] + (k * length) / SAMPLES;
    if (!(sense * b(x) > 0))
      return `needs a velocity of one sign, but it vanishes near x = ${+x.toPrecision(3)}`;
  }
  const entry = sense > 0 ? min[0] : max[0];
  const values: number[] = [];
  for (let facet = 0, place = [0]; facet < 2; facet++) {
    facetMidpoint(mesh, facets.cells[facet], facets.sides[facet], place);
    const { value } = facets.conditions[facets.conditionOf[facet]];
    values[+(place[0] !== entry)] = pointwise(value, 1, time)(place[0]);
  }
  const problem: IntervalProblem = {
    length,
    eps: diffusion[0].constant!,
    b: (s) => sense * b(entry + sense * s),
    f: (s) => f(entry + sense * s),
    inflow: values[0],
    outflow: values[1],
  };
  const { breaks, isSmooth } = piecesOf(problem);
  if (order > 0 && !isSmooth) return 'needs a smooth velocity and source for an order above 0';
  const expansion = intervalExpansion(problem, breaks, order);
  return (x) => expansion(sense * (x - entry));
}

function onPolygon(model: Model, order: number): Outcome {
  if (order > 0) return 'has only order 0 in 2D, as no higher corner layers are known';
  const sides = convexSides(model);
  if (typeof sides === 'string') return sides;
  const [{ diffusion, velocity, source }] = model.materials;
  const inPlane = (field: Field): ReturnType<typeof pointwise> => pointwise(field, 2, model.time);
  const [bx, by] = velocity.map(inPlane);
  const problem: PolygonProblem = {
    sides,
    eps: diffusion[0].constant!,
    b: (x, y) => [bx(x, y), by(x, y)],
    isUniform: velocity.every(({ constant }) => constant !== undefined),
    f: inPlane(source),
    isSourceConstant: source.constant !== undefined,
    data: model.facets.conditions.map(({ value }) => inPlane(value)),
  };
  return polygonObstacle(problem) ?? polygonExpansion(problem);
}

function expand(model: Model, options: ExpansionOptions): Outcome {
  checkKeys(options, ['order'], 'the options of matched-expansion');
  const { order = 0 } = options;
  checkWhole(order, 'order', 0, MAX_EXPANSION_ORDER);
  const onDomain = model.space.mesh.dimension === 1 ? onInterval : onPolygon;
  try {
    return equationObstacle(model) ?? onDomain(model, order);
  } catch (error) {
    // Holes, closed streamlines, or data that fail on the boundary, where no other method looks.
    if (!(error instanceof FemError)) throw error;
    return `cannot expand this problem. ${error.message.replace(/\.$/, '')}`;
  }
}

/** Why a problem has no matched expansion, if it has none. */
export function expansionObstacle(
  model: Model,
  options: ExpansionOptions = {},
): string | undefined {
  const outcome = expand(model, options);
  return typeof outcome === 'string' ? outcome : undefined;
}

/**
 * The matched asymptotic expansion of a model's solution for small diffusion, as a coefficient: a
 * reference for `errors`. The mesh gives only the domain, an interval or a convex polygon.
 */
export function expansionField(model: Model, options: ExpansionOptions = {}): Field {
  const outcome = expand(model, options);
  if (typeof outcome === 'string')
    throw new FemError('unsupported', `matched-expansion ${outcome}.`);
  return toField(outcome, 'The matched expansion');
}

/**
 * The expansion as a method: its values at the nodes, as the solution of an identity. It meets the
 * Dirichlet data only as closely as it meets the solution.
 */
export function matchedExpansion(
  space: Space,
  equation: Equation,
  options: ExpansionOptions = {},
): Discretization {
  const model = bindEquation(space, equation);
  const load = sampleAtDofs(space, expansionField(model, options));
  const n = space.dofCount;
  const diagonal = multiples(n);
  return {
    kind: 'linear',
    model,
    matrix: matrixFromTriplets(n, n, diagonal, diagonal, new Float64Array(n).fill(1)),
    load,
    constraints: { fixed: new Uint8Array(n), values: new Float64Array(n) },
    warnings: model.warnings,
  };
}
