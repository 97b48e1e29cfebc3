import { cip, lps, lpsObstacle } from '@fem/stabilize';
import type * as z from 'zod';
import { choice, flag, type Values } from '../schema/values.js';
import { HEYDARI_2024 } from './citations.js';
import type { Entry, Method } from './method.js';

const withBeta: Entry['options'] = (is) => ({
  beta: is.number({ least: 0 }).default(0.1).describe('The factor β of the crosswind diffusion.'),
});

const inTime = (is: Values): Record<string, z.ZodType> =>
  is.isTransient
    ? {
        semiImplicit: flag()
          .default(false)
          .describe(
            'Takes the crosswind diffusion from the start of each step, which is then linear.',
          ),
      }
    : {};

export const patchMethods: Method[] = [
  {
    name: 'lps',
    summary:
      'Local projection: damps only what polynomials of one degree less miss of the derivative on each patch of cells.',
    guarantee:
      'Symmetric stabilisation, of order degree + 1/2 on shape-regular meshes. Overshoots next to layers.',
    citation:
      'Barrenechea, John and Knobloch (2013), "A local projection stabilization finite element method with nonlinear crosswind diffusion for convection-diffusion-reaction equations"',
    obstacle: lpsObstacle,
    options: (is) => ({
      patches: choice(['overlapping', 'two-level', 'one-level'])
        .default('overlapping')
        .describe(
          'The cells round each inner vertex; each cell, with the solution on the mesh cut at the cell centres; or each cell, with bubbles added to the elements.',
        ),
      tau0: is.number({ above: 0 }).default(0.02).describe('The factor τ₀ of the parameter.'),
      fluctuation: choice(['streamline', 'gradient'])
        .default('streamline')
        .describe(
          'What is damped: b·∇u with τ₀ min(h/abs(b), h²/ε), or ∇u with τ₀ h, after John and Schmeyer (2008).',
        ),
      projection: choice(['p', 'mapped-p', 'mapped-q'])
        .default('p')
        .describe(
          'The polynomials projected out. The mapped ones are for two-level patches on quads and hexahedra; mapped-p keeps the order only on uniformly refined meshes.',
        ),
    }),
    variants: {
      key: 'crosswind',
      default: 'none',
      entries: {
        none: { summary: 'No crosswind diffusion. The method is linear.' },
        local: {
          summary:
            "Nonlinear crosswind diffusion, scaled by each patch's own gradient. It damps oscillations best.",
          options: (is) => ({ ...withBeta!(is), ...inTime(is) }),
        },
        global: {
          summary:
            'Nonlinear crosswind diffusion with one scale for all patches. The solution is unique.',
          options: (is) => ({
            beta: is
              .number({ least: 0 })
              .optional()
              .describe(
                'The factor β, in units of 1/abs(∇u). It is 0.1 unless it or gamma0 is given.',
              ),
            ...(!is.isTransient && {
              gamma0: is
                .number({ least: 0 })
                .optional()
                .describe(
                  'In place of beta: a pure number, which is divided by the size of ∇u that the source and the Dirichlet data suggest.',
                ),
            }),
            ...inTime(is),
          }),
        },
        linear: { summary: 'Linear crosswind diffusion of the fluctuation.', options: withBeta },
      },
    },
    build: lps,
  },
  {
    name: 'cip',
    summary: 'Continuous interior penalty: damps the jumps of the derivative across facets.',
    guarantee: 'Linear, consistent, and with a symmetric stabilisation. Overshoots next to layers.',
    citation: HEYDARI_2024,
    options: (is) => ({
      jump: choice(['streamline', 'gradient'])
        .default('streamline')
        .describe(
          'Whose jump is penalised: that of the derivative along the flow, or of the whole gradient.',
        ),
      gamma0: is
        .number({ above: 0 })
        .default(0.01)
        .describe('The penalty is γ₀ abs(b) h² on each facet.'),
    }),
    build: cip,
  },
];
