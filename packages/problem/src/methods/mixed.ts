import { fosls, masudKwack, mixed, mixedObstacle, raviartThomas } from '@fem/mixed';
import { MAX_LAGRANGE_DEGREE } from '@fem/spaces';
import { choice, flag } from '../schema/values.js';
import type { Method } from './method.js';

/** What the rows share, by the elements of the flux. */
const family = (flux: Parameters<typeof mixedObstacle>[1]): Partial<Method> => ({
  citation:
    'Barrenechea, Poza and Yorston (2018), "A stabilised finite element method for the convection-diffusion-reaction equation in mixed form"',
  supports: { shapes: ['interval', 'triangle', 'tetrahedron'] },
  isSteadyOnly: true,
  obstacle: (model) => mixedObstacle(model, flux),
});

export const mixedMethods: Method[] = [
  {
    ...family('lagrange'),
    name: 'mixed',
    summary: 'The total flux and u in the same continuous elements, stabilised.',
    guarantee: 'Unique, consistent and of order k in its energy norm. Keeps no bounds.',
    options: (is) => ({
      delta: is
        .number({ above: 0 })
        .default(1)
        .describe(
          'Scales min(h, h²/4ε), which is meant for speeds near 1. Less oscillates, more smears.',
        ),
    }),
    build: mixed,
  },
  {
    ...family('lagrange'),
    name: 'masud-kwack',
    summary: 'The same unknowns as mixed, with only the flux law stabilised.',
    guarantee: 'None. Oscillates strongly at outflow layers.',
    options: (is) => ({
      tau: is
        .number({ above: 0, most: 1 })
        .default(0.5)
        .describe('The weight of the stabilisation, below 1.'),
    }),
    build: masudKwack,
  },
  {
    ...family('raviart-thomas'),
    name: 'fosls',
    summary: 'First-order least squares, with a Raviart–Thomas flux and weak Dirichlet data.',
    guarantee:
      'Symmetric positive definite. Keeps no bounds, is not conservative, and drops outflow layers that the mesh does not resolve.',
    options: () => ({
      inflowWeight: choice(['scaled', 'plain'])
        .default('scaled')
        .describe('Whether the weight of the inflow data is divided by h.'),
    }),
    build: fosls,
  },
  {
    ...family('raviart-thomas'),
    name: 'raviart-thomas',
    summary: 'The classical mixed method: a Raviart–Thomas flux and a discontinuous u.',
    guarantee:
      'Conservative in each cell with the total flux. Without upwind, as unstable as galerkin.',
    options: (is) => ({
      flux: choice(['total', 'diffusive'])
        .optional()
        .describe('The unknown flux. Default total, or diffusive with upwind.'),
      upwind: flag()
        .default(false)
        .describe('Takes the convection in upwind discontinuous Galerkin form.'),
      degree: is
        .number({ whole: true, least: 0, most: MAX_LAGRANGE_DEGREE })
        .optional()
        .describe('The degree, which may be 0. Default element.degree.'),
    }),
    build: raviartThomas,
  },
];
