import {
  dg,
  limiterObstacle,
  MAX_DG_DEGREE,
  DG_PENALTIES,
  PENALTY_FACTORS,
  takesTensor,
  type DgOptions,
} from '@fem/dg';
import * as z from 'zod';
import { degreeSchema } from '../schema/degree.js';
import { choice, flag, wanting } from '../schema/values.js';
import type { Entry, Method, MethodChoice } from './method.js';

/** What the limiters share. */
const limiter = (summary: string, shapes?: 'triangle' | 'quad'): Entry => ({
  summary,
  guarantee: 'Keeps the mean of every cell. Lessens over- and undershoots, but keeps no bounds.',
  citation:
    'Frerichs and John (2020), "On reducing spurious oscillations in discontinuous Galerkin (DG) methods for steady-state convection-diffusion-reaction equations"',
  supports: { shapes: shapes ? [shapes] : ['triangle', 'quad'] },
  obstacle: ({ space }, options) => limiterObstacle(space.mesh, (options as DgOptions).limiter),
});

const slopeOptions: Entry['options'] = (is) => ({
  slopeThreshold: is
    .number({ least: 0 })
    .default(0)
    .describe('A rise across a cell up to this is left alone.'),
  slopeFactor: is
    .number({ above: 0 })
    .default(1)
    .describe("How many times the rise to a neighbour's mean is allowed."),
});

const limiters: Record<NonNullable<DgOptions['limiter']>, Entry> = {
  none: { summary: 'The solution as the equations give it.' },
  'lin-tria-reco': limiter(
    "An affine function from the neighbours' means, where a midpoint value lies outside them. Boundary cells stay.",
    'triangle',
  ),
  'const-tria-reco': limiter(
    'The mean, where the mean along an edge lies outside those of its two cells.',
    'triangle',
  ),
  'lin-quad-reco': limiter('As lin-tria-reco, with the flattest of four reconstructions.', 'quad'),
  'const-quad-reco': limiter('As const-tria-reco, on quads.', 'quad'),
  'lin-quad-deriv': {
    ...limiter('The linear part with minmod slopes, on parallelograms.', 'quad'),
    options: slopeOptions,
  },
  'const-quad-deriv': {
    ...limiter('The mean, where minmod would change a slope. For parallelograms.', 'quad'),
    options: slopeOptions,
  },
  'const-jump': limiter(
    'The mean, where the jumps round a cell are large. Meant for u of size 1 and cells much smaller than 1.',
  ),
  'const-jump-mod': {
    ...limiter(
      'The mean, where the jump on one edge is large. Usually the best; its defaults are meant for the same sizes.',
    ),
    options: (is) => ({
      alphaRef: is
        .number({ above: 0 })
        .default(4)
        .describe('An edge is marked if ∫[u]² ≥ jumpConstant h^alphaRef.'),
      jumpConstant: is.number({ above: 0 }).default(1).describe('See alphaRef.'),
    }),
  },
};

/** Fills in the factor of a penalty that has one. */
export function withPenaltyFactor(options: MethodChoice): MethodChoice {
  const penaltyFactor = options.penaltyFactor ?? PENALTY_FACTORS[String(options.penalty)];
  return penaltyFactor === undefined ? options : { ...options, penaltyFactor };
}

export const discontinuousMethods: Method[] = [
  {
    name: 'dg',
    summary:
      'Interior penalty discontinuous Galerkin with upwinding, on cells and polytopes, with a degree for each.',
    guarantee:
      'Consistent, of order p in the energy norm at any Péclet number, and conservative in each cell for a conservative form or a solenoidal flow. ' +
      'The robust penalty is stable however size, degree and diffusion differ between neighbours. Keeps no bounds, and Dirichlet data hold weakly.',
    citation:
      'Dong and Georgoulis (2021), "Robust interior penalty discontinuous Galerkin methods"',
    maxDegree: MAX_DG_DEGREE,
    options: (is) => ({
      degree: degreeSchema(is, { least: 1, most: MAX_DG_DEGREE })
        .optional()
        .describe("The degree, or a formula of each cell's centroid. Default element.degree."),
      space: choice(['total', 'tensor'])
        .optional()
        .describe('P_p, or the mapped Q_p, which is the default on quads and hexahedra.'),
      penalty: choice(DG_PENALTIES)
        .default('robust')
        .describe('The size of the penalty, and the weights in the mean of the flux.'),
      penaltyFactor: is
        .number({ above: 0 })
        .optional()
        .describe('For facet-size (default 5) and diameter (default 10).'),
      symmetry: is
        .number({ least: -1, most: 1 })
        .default(1)
        .describe('1 is symmetric, 0 incomplete, -1 non-symmetric.'),
      upwind: is
        .number({ least: 0 })
        .default(1)
        .describe('1 is the upwind flux, 0 the central one.'),
      projectedFlux: flag()
        .default(false)
        .describe(
          'Projects the flux onto one degree less, for a diffusion that is singular in places.',
        ),
      oscRange: z
        .tuple([is.number(), is.number()], wanting('[lower, upper]'))
        .optional()
        .describe(
          '[lower, upper], from which oscMax and oscMean are measured. Default: what steady data imply.',
        ),
      ...(!is.isTransient && {
        condition: flag().default(false).describe('Reports an estimate of the condition number.'),
      }),
    }),
    variants: { key: 'limiter', default: 'none', entries: limiters },
    complete: withPenaltyFactor,
    defaultsOn: ({ space }) => ({ space: takesTensor(space.mesh) ? 'tensor' : 'total' }),
    build: dg,
  },
];
