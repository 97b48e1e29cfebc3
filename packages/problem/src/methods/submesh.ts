import { bindEquation, type Discretization } from '@fem/assembly';
import { compositeDg, DG_PENALTIES, recovered } from '@fem/dg';
import type { Space } from '@fem/spaces';
import * as z from 'zod';
import { choice, wanting, type Values } from '../schema/values.js';
import { supportedMethod } from './choose.js';
import { withPenaltyFactor } from './discontinuous.js';
import { withoutName, type Entry, type Method } from './method.js';
import { methodWithDefaults } from './options.js';
import { patchMethods } from './patch.js';
import { stabilizedMethods } from './stabilized.js';

const submeshOptions = (
  is: Values,
  fan: 'corner-fan' | 'centroid-fan',
): Record<string, z.ZodType> => ({
  submesh: choice(['corner-fan', 'centroid-fan'])
    .default(fan)
    .describe(
      'How polygons, quads and hexahedra are cut into simplices. Agglomerates keep their cells.',
    ),
  subdivisions: is
    .number({ whole: true, least: 1 })
    .default(1)
    .describe('Cuts each edge of the simplices into this many parts.'),
});

const split: Entry = {
  summary:
    'Diffusion and reaction act on the recovered function, and convection on the broken one.',
  options: (is) => {
    const constant = (text: string) => is.number({ least: 0 }).default(10).describe(text);
    return {
      boundaryPenalty: is
        .number({ above: 0 })
        .default(10)
        .describe('Scales the penalty on Dirichlet data.'),
      jumpPenalty: constant(
        'On the jumps of u. Like the next two it is not scaled, and suits data of size 1 on a domain of size 1.',
      ),
      convectionPenalty: constant('Is added to jumpPenalty, and should exceed the speed.'),
      streamlinePenalty: constant('On the jumps of the derivative along the flow.'),
      parts: is
        .field('x', 'y', 'z')
        .optional()
        .describe(
          'A formula such as y > 0. Cells where it differs are recovered apart: the flow crosses between them, and diffusion does not.',
        ),
    };
  },
};

const wrapped: Entry = {
  summary:
    'A conforming method for the recovered function, which takes Dirichlet data strongly. Steady only.',
  options: (is) => ({
    base: choice([...stabilizedMethods, ...patchMethods].map(({ name }) => name))
      .default('galerkin')
      .describe('The method on the simplices, with its default options.'),
    stabilization: choice(['volume', 'jump'])
      .default('volume')
      .describe('Penalises the distance of u from its recovery, or its jumps.'),
    stabilizationFactor: is.number({ above: 0 }).default(1).describe('Scales that penalty.'),
  }),
  build(space, equation, options) {
    const { base: name } = options as { base: string };
    const defaults = methodWithDefaults(name, false);
    const base = (simplices: Space): Discretization => {
      const row = supportedMethod(defaults, bindEquation(simplices, equation), false);
      return row.build!(simplices, equation, withoutName(defaults));
    };
    return recovered(space, equation, { ...options, variant: 'wrapped', base });
  },
};

export const submeshMethods: Method[] = [
  {
    name: 'recovered',
    summary:
      'The unknowns of DG on polytopes, averaged to a continuous function on their simplices.',
    guarantee:
      'The variant split is stable at any Péclet number, and of order r in the energy norm (r + ½ without diffusion). Keeps no bounds.',
    citation:
      'Dong, Georgoulis and Pryer (2018), "Recovered finite element methods on polygonal and polyhedral meshes"',
    options: (is) => ({
      ...submeshOptions(is, 'corner-fan'),
      output: choice(['recovered', 'broken'])
        .default('recovered')
        .describe('Which function is reported: the continuous one, or the one with jumps.'),
    }),
    variants: { key: 'variant', default: 'split', entries: { split, wrapped } },
    build: recovered,
  },
  {
    name: 'composite-dg',
    summary:
      'Interior penalty DG on polytopes, held within bounds at the nodes of their simplices.',
    guarantee:
      'Keeps the bounds at every node of the submesh, and everywhere at degree 1. Equals dg where that keeps them. ' +
      'Proved without a velocity and for large gamma: unique, and of order k in the energy norm. ' +
      'Not conservative where a bound is active: balance shows by how much.',
    citation:
      'Amiri, Barrenechea, Georgoulis and Pryer (preprint, 2025), "A nodally bound-preserving composite discontinuous Galerkin method on polytopic meshes"',
    options: (is: Values): Record<string, z.ZodType> => {
      const bound = is.number().nullable();
      const what = wanting('[lower, upper], each a number or null; or the word data');
      return {
        bounds: z
          .union([z.enum(['data']), z.tuple([bound, bound], what)], what)
          .default('data')
          .describe(
            '[lower, upper], with null for none; or data for those that the data of a steady problem imply.',
          ),
        gamma: is
          .number({ above: 0 })
          .default(1)
          .describe('Scales the term that controls what is clipped off.'),
        ...submeshOptions(is, 'centroid-fan'),
        penalty: choice(DG_PENALTIES)
          .default('star-shaped')
          .describe(
            'As for dg. With a strongly anisotropic diffusion the default locks: take diameter.',
          ),
        penaltyFactor: is.number({ above: 0 }).optional().describe('As for dg.'),
        symmetry: is.number({ least: -1, most: 1 }).default(1).describe('As for dg.'),
      };
    },
    complete: withPenaltyFactor,
    build: compositeDg,
  },
];
