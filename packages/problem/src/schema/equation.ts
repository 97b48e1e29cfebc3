import * as z from 'zod';
import { choice, exactlyOne, keys, listOf, text, wanting, type Values } from './values.js';

const SPACE_TIME = ['x', 'y', 'z', 't'];

const dataFile = () =>
  keys({
    file: text().describe('A mesh file that holds the data, relative to the problem file.'),
    name: text().describe('The name of its point or cell data.'),
    component: z
      .int(wanting('a whole number'))
      .min(0)
      .optional()
      .describe('One component of a vector, from 0.'),
  });

export type DataFileSpec = z.output<ReturnType<typeof dataFile>>;

/** A scalar that may vary in space, and with `u` if that is named. */
export const scalarSchema = (is: Values, ...more: string[]) =>
  z.union(
    [is.formula(...SPACE_TIME, ...more), dataFile()],
    wanting('a number, a formula or { file, name }'),
  );

export type ScalarSpec = z.output<ReturnType<typeof scalarSchema>>;

const groups = () => {
  const group = z.union([z.string(), z.number()], wanting('the name or number of a group'));
  return z.union(
    [group, z.array(group).min(1, 'The list of groups is empty.')],
    wanting('a group or a list of groups'),
  );
};

const coefficients = (is: Values) => {
  const [fixed, nonlinear] = [scalarSchema(is), scalarSchema(is, 'u')];
  const flow = is.system ? nonlinear : fixed;
  const matrix = listOf(listOf(nonlinear, 'entries, as a row of a matrix'), 'rows');
  const manufactured = z.literal('manufactured');
  return {
    diffusion: z
      .union([nonlinear, matrix], wanting('a number, a formula, a matrix or { file, name }'))
      .optional()
      .describe('A scalar or a symmetric matrix. Default 0.'),
    velocity: z
      .union([listOf(flow, 'components'), flow], wanting('a list of components or { file, name }'))
      .optional()
      .describe('One entry for each dimension. Default 0.'),
    reaction: nonlinear.optional().describe('The factor of u on the left. Default 0.'),
    source: z
      .union(
        [manufactured, nonlinear],
        wanting('a number, a formula, { file, name } or manufactured'),
      )
      .optional()
      .describe('The right-hand side; manufactured derives it from exact. Default 0.'),
    capacity: fixed.optional().describe('The factor of the time derivative. Default 1.'),
  };
};

export const equationSchema = (is: Values) =>
  keys({
    ...coefficients(is),
    form: choice(['convective', 'conservative'])
      .optional()
      .describe('conservative has div(velocity u) in place of velocity·∇u.'),
  });

export const regionSchema = (is: Values) => keys({ in: groups(), ...coefficients(is) });

export const boundarySchema = (is: Values) => {
  const nonlinear = scalarSchema(is, 'u');
  const kinds = {
    dirichlet: scalarSchema(is).optional().describe('The value of u.'),
    neumann: nonlinear.optional().describe('(diffusion ∇u)·n, with n pointing out.'),
    robin: keys({ coefficient: nonlinear, value: nonlinear })
      .optional()
      .describe('(diffusion ∇u)·n = coefficient (value − u).'),
    flux: nonlinear.optional().describe('The total inflow, convection included.'),
    periodic: z
      .union([z.string(), z.number()], wanting('one group'))
      .optional()
      .describe('The side that this one is joined to.'),
  };
  return keys({
    on: groups().describe('A boundary by name or number, a list of them, or all.'),
    where: is
      .formula('x', 'y', 'z')
      .optional()
      .describe('Keeps the facets whose midpoint satisfies this.'),
    ...kinds,
  }).superRefine(exactlyOne(Object.keys(kinds)));
};

export type CoefficientsSpec = Omit<z.output<ReturnType<typeof regionSchema>>, 'in'>;
export type BoundarySpec = z.output<ReturnType<typeof boundarySchema>>;
