import { afc, blendedLps, edgeDiffusion } from '@fem/afc';
import { choice, flag, type Values } from '../schema/values.js';
import { HEYDARI_2024 } from './citations.js';
import type { Entry, Method, Support } from './method.js';

const JOHN_KNOBLOCH_MUAS =
  'John and Knobloch (2021), "On algebraically stabilized schemes for convection–diffusion–reaction problems"';

/** The diffusion that undoes a positive entry of the diffusion matrix does not shrink with the cells. */
const NEEDS_SIGNS =
  'Where the diffusion matrix has positive entries off its diagonal, as with obtuse angles or strong anisotropy, an error may remain under refinement.';

const LINEAR_SIMPLICES: Support = { degrees: [1], shapes: ['interval', 'triangle', 'tetrahedron'] };

/** The options of blended-lps, of which each switch takes those that it uses. */
function blendOptions(...names: string[]): Entry['options'] {
  return (is: Values) => {
    const all = {
      c0: is
        .number({ above: 0 })
        .default(0.3)
        .describe(
          'The factor of the artificial diffusion. Take the least for which switch: diffusion keeps the bounds.',
        ),
      gamma0: is.number({ above: 0 }).default(0.05).describe('The factor of the local projection.'),
      p: is
        .number({ least: 1 })
        .default(10)
        .describe(
          'The exponent of the switch. A larger one sharpens layers; above 15 the iteration may fail.',
        ),
      regularization: is
        .number({ least: 0 })
        .default(3e-16)
        .describe(
          "Is added to the switch's denominators. It is absolute, so set it to 0 for very small solutions.",
        ),
    };
    return Object.fromEntries(Object.entries(all).filter(([name]) => names.includes(name)));
  };
}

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
          guarantee: `Keeps the bounds on Delaunay meshes, with no reaction or a lumped one. ${NEEDS_SIGNS}`,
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
        smuas: {
          summary:
            'The symmetrised form of muas, which also looks the opposite way along each edge.',
          guarantee:
            'Keeps the bounds on any mesh of simplices, and returns linear solutions exactly.',
          citation: HEYDARI_2024,
          supports: LINEAR_SIMPLICES,
        },
        mc: {
          summary: 'Monolithic convex limiting of the convective fluxes.',
          guarantee:
            'Keeps the bounds where the diffusion matrix has no positive entry off its diagonal, as on Delaunay triangles. Returns linear solutions on uniform meshes.',
          citation: HEYDARI_2024,
          options: () => ({
            lumpReaction: flag()
              .default(true)
              .describe(
                'Puts the reaction on the diagonal. Otherwise it is limited with the convection.',
              ),
          }),
        },
        none: {
          summary: 'The linear low-order scheme, with all the diffusion kept.',
          guarantee: `Keeps the bounds on any mesh. Smears layers. ${NEEDS_SIGNS}`,
        },
      },
    },
    build: afc,
    systems: 'fields',
  },
  {
    name: 'edge-diffusion',
    summary: 'Diffusion along the inner edges, switched on smoothly towards local extrema.',
    guarantee:
      'Keeps the bounds if gamma0 is large enough: beside abs(b) + c h on Delaunay triangles, and beside ε/h too on other meshes.',
    citation:
      'Barrenechea, Burman and Karakatsani (2017), "Edge-based nonlinear diffusion for finite element approximations of convection–diffusion equations and its relation to algebraic flux-correction schemes"',
    supports: LINEAR_SIMPLICES,
    options: (is) => ({
      gamma0: is
        .number({ above: 0 })
        .default(3)
        .describe(
          'The strength of the diffusion. It is a velocity: take about the largest speed of the flow.',
        ),
      p: is
        .number({ least: 1 })
        .default(4)
        .describe(
          'The exponent of the switch. A larger one sharpens layers; above 10 the iteration may fail.',
        ),
    }),
    variants: {
      key: 'weights',
      default: 'unit',
      entries: {
        unit: {
          summary:
            "All neighbours count alike. Linear solutions are exact only where each node's patch is point symmetric.",
        },
        'linearity-preserving': {
          summary: 'The weights nearest to 1 that return linear solutions exactly on any mesh.',
          options: (is) => ({
            weightFloor: is.number({ above: 0 }).default(0.1).describe('The least weight.'),
          }),
        },
      },
    },
    build: edgeDiffusion,
  },
  {
    name: 'blended-lps',
    summary:
      'Local projection where the solution is smooth, blended into artificial diffusion towards its extrema.',
    guarantee:
      'Keeps the bounds on Delaunay triangles of slowly varying size, if c0 is large enough.',
    citation:
      'Barrenechea, Burman and Karakatsani (2017), "Blending low-order stabilised finite element methods: a positivity-preserving local projection method for the convection-diffusion equation"',
    supports: LINEAR_SIMPLICES,
    variants: {
      key: 'switch',
      default: 'variation',
      entries: {
        variation: {
          summary: 'Switches by how one-sided the differences round each node are.',
          options: blendOptions('c0', 'gamma0', 'p', 'regularization'),
        },
        kuzmin: {
          summary: "Switches by Kuzmin's limiter. It smears more, and its iteration may fail.",
          options: blendOptions('c0', 'gamma0', 'regularization'),
        },
        diffusion: {
          summary: 'Artificial diffusion everywhere: linear, and of first order.',
          options: blendOptions('c0'),
        },
        projection: {
          summary: 'Local projection everywhere: linear, and of order 3/2.',
          guarantee: 'Returns linear solutions exactly. Overshoots next to layers.',
          options: blendOptions('gamma0'),
        },
      },
    },
    build: blendedLps,
  },
];
