import {
  expansionObstacle,
  exponentialFitting,
  fittedObstacle,
  ilinAllenSouthwell,
  localGreen,
  matchedExpansion,
  upwind,
} from '@fem/fd';
import {
  artificialDiffusion,
  orientedSupg,
  orientedSupgObstacle,
  petrovGalerkin,
  petrovGalerkinObstacle,
} from '@fem/stabilize';
import { expansionOptions } from '../schema/flow.js';
import { choice } from '../schema/values.js';
import { LAMAC_2017 } from './citations.js';
import { withoutName, type Method, type Support } from './method.js';

const INTERVALS: Support = { degrees: [1], shapes: ['interval'] };

const difference = { citation: LAMAC_2017, supports: INTERVALS, obstacle: fittedObstacle };

export const fittedMethods: Method[] = [
  {
    name: 'upwind',
    summary: 'One-sided differences in 1D.',
    guarantee: 'Linear, and keeps the bounds. Of first order away from layers, which it smears.',
    ...difference,
    build: upwind,
  },
  {
    name: 'ilin-allen-southwell',
    summary: 'Central differences in 1D, with the diffusion ε Pe coth Pe.',
    guarantee:
      'Linear, and keeps the bounds. Nodally exact for constant data without reaction; otherwise of first order, however small ε is.',
    ...difference,
    build: ilinAllenSouthwell,
  },
  {
    name: 'exponential-fitting',
    summary:
      'The stencil in 1D that is exact for polynomials and for the exponential of the layer.',
    guarantee:
      'With 3 points it is ilin-allen-southwell. With 5 it is of second order, and does not keep the bounds.',
    ...difference,
    options: (is) => ({
      points: is
        .number({ among: [3, 5] })
        .default(3)
        .describe(
          'The width of the stencil, 3 or 5. Five need equal cells and a constant diffusion.',
        ),
    }),
    build: exponentialFitting,
  },
  {
    name: 'local-green',
    summary: "Linear elements in 1D, tested with the local Green's functions.",
    guarantee:
      'Linear, and keeps the bounds. Without reaction it is nodally exact for any data, on any mesh.',
    ...difference,
    build: localGreen,
  },
  {
    name: 'artificial-diffusion',
    summary: 'Galerkin with more diffusion, in all directions.',
    guarantee:
      'Linear, and of first order. In 1D, amount: optimal is nodally exact for constant data without reaction.',
    citation: LAMAC_2017,
    options: (is) => ({
      amount: is
        .wordOrNumber(['upwind', 'optimal'], { least: 0 })
        .default('optimal')
        .describe('What to add: speed·h/2; that times coth Pe − 1/Pe; or this number.'),
    }),
    build: artificialDiffusion,
  },
  {
    name: 'petrov-galerkin',
    summary: 'Linear elements in 1D, tested with hats that a parabola bends upwind.',
    guarantee:
      'Linear and consistent. sigma: optimal is nodally exact for constant data without reaction.',
    citation: LAMAC_2017,
    supports: INTERVALS,
    obstacle: petrovGalerkinObstacle,
    options: (is) => ({
      sigma: is
        .wordOrNumber(['upwind', 'optimal'], { least: 0 })
        .default('optimal')
        .describe('The σ of the parabola 3σt(1 − t): 1, coth Pe − 1/Pe, or this number.'),
    }),
    build: petrovGalerkin,
  },
  {
    name: 'oriented-supg',
    summary:
      'SUPG for meshes in which each cell has an edge along the flow, such as streamline-mesh.',
    guarantee:
      'Linear, with no parameter and no crosswind diffusion. Degree 1 is of first order, and keeps the bounds on aligned meshes without obtuse angles. Degree 2 is for steady problems on triangles. On a mesh that is not aligned it warns, and does not converge.',
    citation: LAMAC_2017,
    supports: { degrees: [1, 2], shapes: ['interval', 'triangle', 'tetrahedron'] },
    obstacle: orientedSupgObstacle,
    options: (is) => ({
      layerCorrection: choice(['none', 'acute', 'obtuse', 'general'])
        .default('none')
        .describe(
          'Fits degree 1 on triangles to outflow layers. acute and obtuse are for congruent cells, general for any.',
        ),
      cornerRho: is
        .number({ above: 0, most: 1 })
        .default(0.5)
        .describe('For general: the ρ, below 1, of a streamline that ends in a corner.'),
    }),
    build: orientedSupg,
  },
  {
    name: 'matched-expansion',
    summary:
      'No discretisation: the asymptotic expansion for small diffusion, at the nodes. It also serves as exact.',
    guarantee:
      'Error O(ε^(order + 1)) for smooth data, and O(√ε) along a side that the flow follows. For an interval or a convex polygon, with Dirichlet data and no reaction.',
    citation: LAMAC_2017,
    supports: { shapes: ['interval', 'triangle', 'quad'] },
    obstacle: (model, options) => expansionObstacle(model, withoutName(options)),
    options: expansionOptions,
    isSteadyOnly: true,
    hasNoFluxes: true,
    build: matchedExpansion,
  },
];
