// Frerichs and John (2020), "On reducing spurious oscillations in discontinuous Galerkin (DG) methods
// for steady-state convection-diffusion-reaction equations".
import { checkChoice, checkNonNegative, checkPositive, FemError } from '@fem/core';
import { referenceCells, Shape, type Mesh } from '@fem/mesh';
import { CellMap } from '@fem/spaces';
import type { ElementValues } from '../form/element-values.js';
import type { Faces } from '../form/faces.js';
import { barePool, squareRule } from '../solution/measures.js';
import { elementName, type DgSpace } from '../space/space.js';
import { limitedSlopes } from './derivatives.js';
import { hasLargeJump, hasLargeJumps } from './jumps.js';
import { FLAT, Neighbourhood, type Verdict } from './neighbourhood.js';
import { constantReconstruction, linearReconstruction } from './reconstruction.js';

/** The names of the slope limiters. */
export const DG_LIMITERS = [
  'none',
  'lin-tria-reco',
  'const-tria-reco',
  'lin-quad-reco',
  'const-quad-reco',
  'lin-quad-deriv',
  'const-quad-deriv',
  'const-jump',
  'const-jump-mod',
] as const;

/** The options of `dg` that choose and tune a slope limiter. */
export interface LimiterOptions {
  /** Replaces the solution by a constant or an affine function in suspicious cells. Default `none`. */
  readonly limiter?: (typeof DG_LIMITERS)[number];
  /** For the `deriv` limiters: a rise across a cell up to this is left alone. Default 0. */
  readonly slopeThreshold?: number;
  /** For the `deriv` limiters: how many times the rise to a neighbour is allowed. Default 1. */
  readonly slopeFactor?: number;
  /** For `const-jump-mod`, which marks an edge with ∫[u]² ≥ jumpConstant h^alphaRef. Default 4. */
  readonly alphaRef?: number;
  /** Default 1. */
  readonly jumpConstant?: number;
}

/** The end of the names of the limiters that have each option. */
const OWNERS = {
  slopeThreshold: 'deriv',
  slopeFactor: 'deriv',
  alphaRef: 'const-jump-mod',
  jumpConstant: 'const-jump-mod',
} as const;

export const LIMITER_KEYS = ['limiter', ...Object.keys(OWNERS)];

/** Coordinates from a file are rounded, so a parallelogram may be off by this part of itself. */
const SKEW = 1e-6;

function firstSkewCell(mesh: Mesh): number {
  const map = new CellMap(
    mesh,
    referenceCells[Shape.quad],
    Float64Array.of(0, 0, 1, 0, 0, 1),
    false,
  );
  return mesh.cellShapes.findIndex((_, cell) => {
    map.moveTo(cell);
    if (map.isAffine) return false;
    map.differentiate();
    const [first, ...others] = map.determinant;
    return others.some((other) => Math.abs(other / first - 1) > SKEW);
  });
}

/** What keeps a limiter from working on a mesh, as the end of a sentence that starts with "dg". */
export function limiterObstacle(
  mesh: Mesh,
  limiter: LimiterOptions['limiter'] = 'none',
): string | undefined {
  if (limiter === 'none') return undefined;
  if (mesh.dimension !== 2) return 'has limiters only in 2D';
  if (limiter.includes('jump')) return undefined;
  const shape = limiter.includes('tria') ? 'triangle' : 'quad';
  const needs = `with ${limiter} needs`;
  if (mesh.polytopes || mesh.cellShapes.some((code) => code !== Shape[shape]))
    return `${needs} a mesh of ${shape}s alone, with no hanging nodes; const-jump-mod takes any cells`;
  const skew = limiter.endsWith('deriv') ? firstSkewCell(mesh) : -1;
  return skew < 0 ? undefined : `${needs} parallelograms, and ${elementName(mesh, skew)} is none`;
}

export function checkLimiterOptions(mesh: Mesh, options: LimiterOptions): void {
  const { limiter = 'none' } = options;
  checkChoice(limiter, DG_LIMITERS, 'limiter');
  for (const key of Object.keys(OWNERS) as (keyof typeof OWNERS)[]) {
    if (options[key] === undefined) continue;
    if (!limiter.endsWith(OWNERS[key])) {
      const owners = DG_LIMITERS.filter((name) => name.endsWith(OWNERS[key])).join(' and ');
      throw new FemError('invalid-input', `${key} is an option of ${owners}, not of ${limiter}.`);
    }
    (key === 'slopeThreshold' ? checkNonNegative : checkPositive)(options[key], key);
  }
  const obstacle = limiterObstacle(mesh, limiter);
  if (obstacle) throw new FemError('unsupported', `dg ${obstacle}.`);
}

function judgeOf(space: DgSpace, faces: Faces, u: Float64Array, options: LimiterOptions) {
  const { limiter = 'none', slopeThreshold = 0, slopeFactor = 1 } = options;
  const { alphaRef = 4, jumpConstant = 1 } = options;
  if (limiter.includes('jump')) {
    const isMarked =
      limiter === 'const-jump'
        ? hasLargeJumps(space, faces, u)
        : hasLargeJump(space, faces, u, alphaRef, jumpConstant);
    return (element: number): Verdict => (isMarked(element) ? FLAT : undefined);
  }
  const near = new Neighbourhood(space, faces, u);
  const isLinear = limiter.startsWith('lin');
  return (cell: number): Verdict => {
    if (limiter.endsWith('reco'))
      return (isLinear ? linearReconstruction : constantReconstruction)(near, cell);
    const slopes = limitedSlopes(near, cell, slopeThreshold, slopeFactor);
    return slopes && (isLinear ? slopes : FLAT);
  };
}

/** Adds the coefficients of g·x on a cell, up to a constant. */
function addSlope({ cell, basis }: ElementValues, [gx, gy]: readonly number[], out: Float64Array) {
  const { dx } = cell.values;
  const { x, y } = cell.points;
  const measure = dx.reduce((a, b) => a + b);
  cell.mapPoints();
  const weighted = dx.map(
    (weight, q) => ((gx * (x[q] - x[0]) + gy * (y[q] - y[0])) * weight) / measure,
  );
  basis.addMoments(weighted, out, basis.firstDof);
}

/** The limited function, with 1 for each element that was marked. Every element keeps its mean. */
export function limit(
  space: DgSpace,
  faces: Faces,
  u: Float64Array,
  options: LimiterOptions,
): { u: Float64Array; marked: Uint8Array } {
  const { elements, dofStart } = space;
  const judge = judgeOf(space, faces, u, options);
  const pool = barePool(space);
  const limited = u.slice();
  const marked = new Uint8Array(elements.count);
  for (let e = 0; e < elements.count; e++) {
    const slope = judge(e);
    if (!slope) continue;
    marked[e] = 1;
    limited.fill(0, dofStart[e], dofStart[e + 1]);
    if (slope !== FLAT) addSlope(pool.onCell(e, squareRule(space, e)), slope, limited);
    limited[dofStart[e]] = u[dofStart[e]];
  }
  return { u: limited, marked };
}
