import { afc } from '@fem/afc';
import { choice, flag } from '../schema/values.js';
import type { Method } from './method.js';

const JOHN_KNOBLOCH_MUAS =
  'John and Knobloch (2021), "On algebraically stabilized schemes for convection–diffusion–reaction problems"';

export const algebraicMethods: Method[] = [
  {
    name: 'afc',
    summary:
      'Algebraic flux correction: diffusion along the edges, kept only where a limiter needs it.',
    guarantee: 'Conservative, and within the bounds of the data as each limiter states.',
    citation: JOHN_KNOBLOCH_MUAS,
    supports: { degrees: [1] },
    options: () => ({
      lumpReaction: flag().default(false).describe('Puts the reaction on the diagonal.'),
    }),
    variants: {
      key: 'limiter',
      default: 'muas',
      entries: {
        muas: {
          summary: 'The monotone upwind-type limiter.',
          guarantee: 'Keeps the bounds on any mesh.',
          options: () => ({
            muasWeights: choice(['standard', 'kuzmin', 'symmetric'])
              .default('standard')
              .describe(
                'The weights q_ij: max(abs(a_ij), a_ji), abs(d_ij) or max(abs(a_ij), abs(a_ji)).',
              ),
          }),
        },
        kuzmin: {
          summary: "Kuzmin's upwind limiter.",
          guarantee: 'Keeps the bounds on Delaunay meshes, with no reaction or a lumped one.',
        },
        bjk: {
          summary: 'The sharpest limiter, and the slowest to converge.',
          guarantee: 'Keeps the bounds on any mesh, and returns linear solutions exactly.',
          citation:
            'Barrenechea, John and Knobloch (2017), "An algebraic flux correction scheme satisfying the discrete maximum principle and linearity preservation on general meshes"',
          options: (is) => ({
            gamma: is
              .wordOrNumber(['hull', 'patch'], { above: 0 })
              .default('hull')
              .describe(
                "The factor γ: from the convex hull of each node's patch, from its least height, or one number.",
              ),
            gammaScale: is
              .number({ above: 0 })
              .default(1)
              .describe('Multiplies γ. Below 1, linear solutions may be lost.'),
          }),
        },
        none: {
          summary: 'The linear low-order scheme, with all the diffusion kept.',
          guarantee: 'Keeps the bounds on any mesh. Smears layers.',
        },
      },
    },
    build: afc,
  },
];
