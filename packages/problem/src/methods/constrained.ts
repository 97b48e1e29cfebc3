import { boundPreserving, consistentPenalty, transportObstacle } from '@fem/bounds';
import * as z from 'zod';
import { choice, wanting, type Values } from '../schema/values.js';
import type { Method } from './method.js';

function boundsSchema(is: Values): z.ZodType {
  const given = is.field('x', 'y', 'z', 't').transform((field) => field.constant ?? field);
  const bound = z.union([given, z.null()], wanting('a number, a formula or null'));
  const what = wanting('[lower, upper], each a number, a formula or null; or the word data');
  return z.union([z.enum(['data']), z.tuple([bound, bound], what)], what);
}

const BOUNDS =
  '[lower, upper], each a number, a formula or null for none; or, in a steady problem, data for the bounds that the maximum principle gives.';

/** The options of `gls` with `inflow: weak`, which `consistent-penalty` shares. */
export const weakInflowOptions = (is: Values): Record<string, z.ZodType> => ({
  tau: is
    .wordOrNumber(['standard'], { least: 0 })
    .default('standard')
    .describe(
      'The least-squares parameter: ½ min(1/σ₀, h/speed) in each cell, or one number for all cells.',
    ),
});

export const constrainedMethods: Method[] = [
  {
    name: 'bound-preserving',
    summary:
      'Elements of any degree with their nodal values held within bounds, as an obstacle problem.',
    guarantee:
      'Nodal values keep the bounds on any mesh; above degree 1 the function may leave them between nodes. ' +
      'Proved without a velocity: the solution is unique, and is the best approximation within the bounds in the energy norm (nearly the best, with a power-law reaction). ' +
      'With a velocity it is unique where the stabilised form is coercive, and its order is observed, not proved. ' +
      'Not conservative where a bound is active: balance shows by how much.',
    citation:
      'Barrenechea, Georgoulis, Pryer and Veeser (2023), "A nodally bound-preserving finite element method"',
    options: (is) => ({
      bounds: boundsSchema(is).describe(`Required. ${BOUNDS}`),
      stabilization: choice(['supg', 'none'])
        .default('supg')
        .describe('What the bounds are put on top of where there is a velocity.'),
      alpha: is
        .number({ above: 0 })
        .default(1)
        .describe('Scales the weights of richardson. The solution does not depend on it.'),
    }),
    variants: {
      key: 'solver',
      default: 'active-set',
      entries: {
        'active-set': {
          summary:
            'Semismooth Newton, with a fallback that always converges if there is no velocity.',
        },
        richardson: {
          summary: "The paper's iteration: one factorisation, many steps, no proof of convergence.",
          options: (is) => ({
            omega: is
              .number({ above: 0, most: 1 })
              .optional()
              .describe('The damping. By default it starts at 1 and is halved on divergence.'),
          }),
        },
      },
    },
    build: boundPreserving,
  },
  {
    name: 'consistent-penalty',
    summary:
      'For transport without diffusion: least squares with weak inflow data, and a penalty on leaving the bounds.',
    guarantee:
      'Unique, with an error of order k + ½, for exact integration. Misses the bounds by about γ times the residual at the points of its rule, and by more between them. ' +
      'Not conservative where the penalty acts.',
    citation:
      'Burman and Ern (2017), "A nonlinear consistent penalty method weakly enforcing positivity in the finite element approximation of the transport equation"',
    obstacle: transportObstacle,
    options: (is) => ({
      bounds: boundsSchema(is).default([0, null]).describe(BOUNDS),
      ...weakInflowOptions(is),
      gamma: is
        .wordOrNumber(['standard'], { above: 0 })
        .default('standard')
        .describe(
          'The penalty parameter, at most tau: 2e-4 tau (1e-2 tau with degree-5), or a number.',
        ),
      quadrature: choice(['standard', 'nodal', 'hybrid', 'degree-5'])
        .default('standard')
        .describe(
          'The rule for the penalty: the vertices, all nodes, or a Gauss rule. standard is nodal for degree 1 and hybrid above.',
        ),
      test: choice(['plain', 'gls'])
        .default('plain')
        .describe(
          'Tests the penalty with w, or with w + τLw, which may not converge above degree 1.',
        ),
    }),
    build: consistentPenalty,
  },
];
