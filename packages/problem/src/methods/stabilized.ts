import { galerkin } from '@fem/assembly';
import { transportObstacle, weakInflowGls } from '@fem/bounds';
import {
  bubble,
  bubbleObstacle,
  ggls,
  gglsObstacle,
  gls,
  glsObstacle,
  supg,
  tauObstacle,
  usfem,
  usfemObstacle,
} from '@fem/stabilize';
import { transientGalerkin } from '@fem/time';
import type * as z from 'zod';
import { flag } from '../schema/values.js';
import { HEYDARI_2024, JOHN_KNOBLOCH_2005, LAMAC_2017 } from './citations.js';
import { weakInflowOptions } from './constrained.js';
import type { Method } from './method.js';
import { soldMethods } from './sold.js';
import { TAU_RULES, tauOptions } from './tau.js';
import { groupOptions } from './transient.js';

const HEYDARI_CHAPTER_1 = `${HEYDARI_2024}, chapter 1`;

const buildGls: Method['build'] = (space, equation, { inflow, ...options }: { inflow?: string }) =>
  (inflow === 'weak' ? weakInflowGls : gls)(space, equation, options);

export const stabilizedMethods: Method[] = [
  {
    name: 'galerkin',
    summary: 'Plain finite elements.',
    guarantee: 'Optimal order where the mesh resolves the solution. Oscillates where it does not.',
    citation: JOHN_KNOBLOCH_2005,
    options: (is): Record<string, z.ZodType> =>
      is.isTransient ? { group: groupOptions().group } : {},
    build: galerkin,
    evolve: transientGalerkin,
    systems: 'fields',
  },
  {
    name: 'supg',
    summary: 'Streamline-upwind Petrov–Galerkin, with the whole residual.',
    guarantee: 'Linear, consistent and of high order. Overshoots next to layers.',
    citation: JOHN_KNOBLOCH_2005,
    obstacle: tauObstacle,
    options: tauOptions,
    build: supg,
  },
  ...soldMethods,
  {
    name: 'gls',
    summary: 'Galerkin least squares: the residual is tested with the whole operator.',
    guarantee: 'Linear, consistent and of high order. Overshoots next to layers.',
    citation: HEYDARI_CHAPTER_1,
    variants: {
      key: 'inflow',
      default: 'strong',
      entries: {
        strong: {
          summary: 'Dirichlet data are imposed at the nodes.',
          obstacle: glsObstacle,
          options: (is) => ({
            ...tauOptions(is),
            gradient: flag().default(false).describe('Adds the term of ggls too. Needs degree 1.'),
          }),
        },
        weak: {
          summary:
            'For transport without diffusion: Dirichlet data act weakly, and only where the flow enters.',
          obstacle: transportObstacle,
          options: weakInflowOptions,
        },
      },
    },
    build: buildGls,
  },
  {
    name: 'ggls',
    summary: 'Galerkin gradient least squares, for dominant reaction.',
    guarantee:
      'Linear and consistent. Nodally exact for diffusion and reaction on a uniform 1D mesh. Does nothing for dominant convection.',
    citation: HEYDARI_CHAPTER_1,
    supports: { degrees: [1] },
    obstacle: gglsObstacle,
    options: (is) => ({
      tau: is
        .wordOrNumber(['standard'], { least: 0 })
        .default('standard')
        .describe(
          "The parameter: from each cell's diameter, reaction and diffusion, or one number.",
        ),
    }),
    build: ggls,
  },
  {
    name: 'usfem',
    summary:
      'The unusual stabilised method: the residual is tested with minus the adjoint operator.',
    guarantee:
      'Linear and consistent. tau: bubble ignores the flow, and smears as diffusion and reaction vanish; other values of tau are stable only below 1/reaction.',
    citation: HEYDARI_CHAPTER_1,
    obstacle: usfemObstacle,
    options: (is) =>
      tauOptions(is, { bubble: 'what condensing a bubble gives (degree 1)', ...TAU_RULES }),
    build: usfem,
  },
  {
    name: 'bubble',
    summary: 'Galerkin with one bubble in each cell, condensed out. Reports the linear part.',
    guarantee: 'Linear and consistent. Smears as diffusion and reaction vanish.',
    citation: HEYDARI_CHAPTER_1,
    supports: { degrees: [1], shapes: ['interval', 'triangle', 'tetrahedron'] },
    obstacle: bubbleObstacle,
    variants: {
      key: 'shape',
      default: 'quadratic',
      entries: {
        quadratic: { summary: 'The product of the vertex functions: a parabola in 1D.' },
        'residual-free': {
          summary:
            'Solves −εψ″ + bψ′ = 1 in the cell. Condensed, it is supg with the standard parameter.',
          guarantee: 'Nodally exact for constant data without reaction.',
          citation: LAMAC_2017,
          supports: { shapes: ['interval'] },
        },
      },
    },
    build: bubble,
  },
];
