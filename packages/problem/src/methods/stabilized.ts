import { galerkin } from '@fem/assembly';
import { supg } from '@fem/stabilize';
import { choice } from '../schema/values.js';
import type { Method } from './method.js';

const JOHN_KNOBLOCH_2005 =
  'John and Knobloch (2005), "A comparison of spurious oscillations at layers diminishing (SOLD) methods for convection–diffusion equations: Part I"';

export const stabilizedMethods: Method[] = [
  {
    name: 'galerkin',
    summary: 'Plain finite elements.',
    guarantee: 'Optimal order where the mesh resolves the solution. Oscillates where it does not.',
    citation: JOHN_KNOBLOCH_2005,
    build: galerkin,
  },
  {
    name: 'supg',
    summary: 'Streamline-upwind Petrov–Galerkin, with the whole residual.',
    guarantee: 'Linear, consistent and of high order. Overshoots next to layers.',
    citation: JOHN_KNOBLOCH_2005,
    options: (is) => ({
      tau: is
        .wordOrNumber(['standard'], { least: 0 })
        .default('standard')
        .describe(
          "The parameter: from each cell's length and Péclet number, or one number for all cells.",
        ),
      upwindFunction: choice(['optimal', 'critical', 'doubly-asymptotic'])
        .default('optimal')
        .describe(
          'The factor ξ(Pe) of the standard parameter: coth Pe − 1/Pe, max(0, 1 − 1/Pe) or min(1, Pe/3).',
        ),
    }),
    build: supg,
  },
];
