import {
  mizukamiHughes,
  mizukamiHughesObstacle,
  sold,
  soldDefaults,
  soldObstacle,
} from '@fem/stabilize';
import type { SoldConstants, SoldVariant } from '@fem/stabilize';
import type * as z from 'zod';
import { choice, type Limits, type Values } from '../schema/values.js';
import { JOHN_KNOBLOCH_2005, JOHN_SCHMEYER_2008 } from './citations.js';
import type { Entry, Method, Support } from './method.js';
import { TAU_RULES, tauOptions } from './tau.js';

const LINEAR_TRIANGLES: Support = { degrees: [1], shapes: ['triangle'] };

const constants: Record<keyof SoldConstants, [description: string, limits?: Limits]> = {
  c: ['The constant C that scales the added diffusion.'],
  c1: ['The weight of the diffusion ε.'],
  c2: ['The weight of the diameter. It should scale with the speed.'],
  s: ['What is added to the norm of u in the denominator.'],
  u0: ['A typical size of u.', { above: 0 }],
  alpha: ['The factor of the residual.'],
  nu: ['The power of the diameter.'],
  angle: [
    "In radians: π/2 less the cells' largest angle, or π/6 for right angles.",
    { least: 0, most: Math.PI / 2 },
  ],
  regularization: ['The number r in R tanh(R/r), which stands for abs(R).', { above: 0 }],
  rho: ['The weight of the reaction and the time derivative. 2 suits uniform meshes.'],
  beta: [
    'The power of the length: 1 for smoother layers, or 2.',
    { whole: true, least: 1, most: 2 },
  ],
  reference: ['A typical size of u, for beta: 2.', { above: 0 }],
};

const UNITS = 'Its size depends on units: the defaults suit lengths, speeds and values near 1.';

const variants: Record<SoldVariant, Entry> = {
  hmm86: { summary: 'Isotropic, by Hughes, Mallet and Mizukami: upwinds along the gradient too.' },
  'tp86-1': { summary: 'Isotropic, by Tezduyar and Park. Adds little.' },
  'tp86-2': { summary: 'tp86-1, scaled by the change of u across the cell.' },
  gdc88: { summary: 'Isotropic, by Galeão and do Carmo: from the square of the residual.' },
  dcg91: {
    summary: 'Isotropic, by do Carmo and Galeão: a simpler gdc88, and among the best.',
  },
  dca03: { summary: `gdc88, reduced where u is smooth, by do Carmo and Alvarez. ${UNITS}` },
  as97: {
    summary: 'Isotropic, by Almeida and Silva: dcg91 with less diffusion under a source.',
  },
  'klr02-4': { summary: `Isotropic, by Knopp, Lube and Rapin: from norms over the cell. ${UNITS}` },
  j90: { summary: `Isotropic, by Johnson: proportional to the residual. ${UNITS}` },
  jsw87: {
    summary: `Crosswind, by Johnson, Schatz and Wahlbin: of size h^(3/2) everywhere. ${UNITS}`,
    guarantee: 'Linear, but not consistent: it smears, and suits degree 1 only.',
  },
  c93: {
    summary: 'Crosswind, by Codina, who takes c near 0.7 for degree 1 and 0.35 for degree 2.',
  },
  'klr02-1': { summary: `Crosswind, by Knopp, Lube and Rapin: from norms over the cell. ${UNITS}` },
  'klr02-2': { summary: 'Crosswind: from the residual over the gradient, point by point.' },
  'klr02-3': { summary: 'klr02-2 with norms over the cell in place of point values.' },
  'be02-1': { summary: `Crosswind, by Burman and Ern. ${UNITS}` },
  'be02-2': { summary: 'be02-1 without its factor for the angles, and among the best.' },
  yzbeta: {
    summary: "By Tezduyar and Senga: from the residual and the cell's length along the gradient.",
    citation: JOHN_SCHMEYER_2008,
    options: () => ({
      direction: choice(['crosswind', 'isotropic'])
        .default('crosswind')
        .describe('Where the diffusion acts. The iteration for isotropic often fails.'),
    }),
  },
  bh04: {
    summary: `Along edges, by Burman and Hansbo: from a cell's largest jump of the gradient. ${UNITS}`,
    guarantee: 'Not consistent in the cells at the boundary.',
    supports: LINEAR_TRIANGLES,
  },
  'be05-1': {
    summary: `Along edges, by Burman and Ern: from each edge's jump of the gradient. ${UNITS}`,
    supports: LINEAR_TRIANGLES,
  },
  'be05-2': {
    summary: `Along edges, by Burman and Ern: from the residual. ${UNITS}`,
    supports: LINEAR_TRIANGLES,
  },
};

function constantOptions(variant: SoldVariant, is: Values): Record<string, z.ZodType> {
  const defaults = soldDefaults(variant, is.isTransient);
  return Object.fromEntries(
    (Object.entries(defaults) as [keyof SoldConstants, number][]).map(([key, value]) => {
      const [description, limits = { least: 0 }] = constants[key];
      return [key, is.number(limits).default(value).describe(description)];
    }),
  );
}

function withOptions(variant: SoldVariant): Entry {
  const entry = variants[variant];
  return {
    ...entry,
    options: (is) => ({ ...constantOptions(variant, is), ...entry.options?.(is) }),
  };
}

function optionsInTime(is: Values): Record<string, z.ZodType> {
  if (!is.isTransient) return {};
  return {
    ...tauOptions(is, TAU_RULES, 'klr'),
    residual: choice(['full', 'new-level'])
      .default('full')
      .describe(
        "What the added diffusion follows: the step's residual, or that of backward Euler.",
      ),
  };
}

export const soldMethods: Method[] = [
  {
    name: 'sold',
    summary: 'SUPG with added diffusion that diminishes spurious oscillations at layers.',
    guarantee:
      'Smaller overshoots than SUPG, but no bounds. Nonlinear and consistent unless the variant says otherwise; the solution is not known to be unique.',
    citation: JOHN_KNOBLOCH_2005,
    obstacle: soldObstacle,
    options: optionsInTime,
    variants: {
      key: 'variant',
      default: 'klr02-2',
      entries: Object.fromEntries(
        Object.keys(variants).map((name) => [name, withOptions(name as SoldVariant)]),
      ),
    },
    build: sold,
  },
  {
    name: 'mizukami-hughes',
    summary:
      'Nonlinear upwinding without a parameter, for a scalar diffusion, no reaction and the convective form.',
    guarantee: 'Keeps the bounds on meshes without obtuse angles, with sharp layers.',
    citation:
      'Knobloch (2006), "Improvements of the Mizukami–Hughes method for convection–diffusion equations"',
    supports: LINEAR_TRIANGLES,
    obstacle: mizukamiHughesObstacle,
    variants: {
      key: 'variant',
      default: 'improved',
      entries: {
        improved: {
          summary: 'Weights that vary continuously with u, and a rule for Dirichlet boundaries.',
          guarantee:
            'Not conservative: some cells at a Dirichlet boundary give their diffusion only. In time that rule is left out. Without diffusion the iteration may fail.',
        },
        original: {
          summary: 'The weights of 1985, for comparison.',
          guarantee: 'They jump with u, so the iteration may never settle.',
        },
      },
    },
    build: mizukamiHughes,
  },
];
