import { finiteDifference, finiteDifferenceObstacle } from '@fem/fd';
import { fct, lowOrder } from '@fem/time';
import type * as z from 'zod';
import { choice, flag, keys, type Values } from '../schema/values.js';
import { JOHN_SCHMEYER_2008 } from './citations.js';
import { withoutName, type Method } from './method.js';

export const groupOptions = (): Record<string, z.ZodType> => ({
  group: flag()
    .default(false)
    .describe(
      'Interpolates velocity times u, so that a new velocity needs no quadrature. For flows free of divergence.',
    ),
  explicitReaction: flag()
    .default(false)
    .describe('Takes the reaction from the start of each step.'),
});

const gridOptions = (is: Values) => {
  const positive = (standard: number) => is.number({ above: 0 }).default(standard);
  return keys({
    refineAbove: positive(0.1),
    coarsenBelow: positive(0.001),
    minSize: positive(0.001),
    maxSize: positive(0.1),
  })
    .optional()
    .describe(
      'Adds and removes grid lines after each step, by the jumps of u: refineAbove (0.1), coarsenBelow (0.001), minSize (0.001), maxSize (0.1).',
    );
};

export const transientMethods: Method[] = [
  {
    name: 'low-order',
    summary: 'Lumped mass and discrete upwinding, in time.',
    guarantee:
      'Linear and conservative. Keeps the bounds if the step meets the positivity condition. Smears fronts. With obtuse angles or a strong anisotropy, an error may remain under refinement.',
    citation: JOHN_SCHMEYER_2008,
    supports: { degrees: [1] },
    options: groupOptions,
    evolve: lowOrder,
    systems: 'fields',
  },
  {
    name: 'fct',
    summary: 'Flux-corrected transport: the low-order step, sharpened as far as a limiter allows.',
    guarantee:
      'Conservative. Keeps the bounds if the step meets the positivity condition, except with predictor: half-step.',
    citation: JOHN_SCHMEYER_2008,
    supports: { degrees: [1] },
    options: () => ({
      limiter: choice(['zalesak', 'mc'])
        .default('zalesak')
        .describe("Zalesak's limiter, or the monolithic convex one."),
      prelimit: flag()
        .optional()
        .describe(
          'Drops the fluxes that would flatten the solution. Default: true for zalesak, false for mc.',
        ),
      predictor: choice(['theta', 'half-step'])
        .default('theta')
        .describe(
          'The state that sets the bounds: the explicit part of the step, or half a step as in Jha and Ahmed.',
        ),
      ...groupOptions(),
    }),
    variants: {
      key: 'variant',
      default: 'nonlinear',
      entries: {
        nonlinear: {
          summary: 'Iterates until the fluxes fit the new solution. The sharper of the two.',
        },
        linear: { summary: 'One solve a step, with fluxes from a prediction.' },
      },
    },
    complete: (options) => ({ prelimit: options.limiter === 'zalesak', ...options }),
    evolve: fct,
    systems: 'fields',
  },
  {
    name: 'finite-difference',
    summary: 'Explicit differences on a tensor grid, with the time schemes heun and ssp-rk3.',
    guarantee: 'Not conservative for a variable velocity.',
    citation:
      'John and Novo (2012), "On (essentially) non-oscillatory discretizations of evolutionary convection–diffusion equations"',
    supports: { degrees: [1], shapes: ['interval', 'quad', 'hexahedron'] },
    options: (is) => ({
      mask: is
        .field('x', 'y', 'z')
        .optional()
        .describe('A formula that is true inside the domain. Nodes outside are held at 0.'),
    }),
    obstacle: (model, options) => finiteDifferenceObstacle(model, withoutName(options)),
    variants: {
      key: 'convection',
      default: 'weno',
      entries: {
        weno: {
          summary: 'Fifth order, on evenly spaced lines.',
          guarantee: 'Nearly free of oscillations; no maximum principle.',
          options: (is) => ({
            weightPower: is
              .number({ whole: true, least: 1, most: 2 })
              .default(1)
              .describe('The power in the weights: 1, or 2 as in Jiang and Shu.'),
            weightEpsilon: is
              .number({ above: 0 })
              .default(1e-6)
              .describe('Added to the smoothness indicators; a squared slope.'),
          }),
        },
        eno: {
          summary: 'Takes the smoothest of several stencils.',
          guarantee: 'Nearly free of oscillations; no maximum principle.',
          options: (is) => ({
            order: is
              .number({ whole: true, least: 2, most: 3 })
              .default(3)
              .describe('Its order, 2 or 3.'),
            adapt: gridOptions(is),
          }),
        },
        upwind: {
          summary: 'First order.',
          guarantee: 'Keeps the bounds if the step is stable. Smears fronts.',
          options: (is) => ({ adapt: gridOptions(is) }),
        },
      },
    },
    isExplicit: true,
    evolve: finiteDifference,
  },
];
