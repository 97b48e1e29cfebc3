import { ESTIMATORS, MARKINGS } from '@fem/adapt';
import * as z from 'zod';
import { choice, flag, keys, wanting, type Values } from './values.js';

export const estimatorSchema = (is: Values) =>
  z.union(
    [
      choice(ESTIMATORS).transform((name) => ({ name, mu0: undefined })),
      keys({
        name: choice(ESTIMATORS),
        mu0: is
          .number({ least: 0 })
          .optional()
          .describe('For supg-norm: a lower bound of reaction − ½ div velocity.'),
      }),
    ],
    wanting(`one of ${ESTIMATORS.join(', ')}, or { name, …options }`),
  );

const steadyKeys = (is: Values) => ({
  tolerance: is.number({ above: 0 }).describe('Steady: stop once the estimate is at most this.'),
  marking: choice(MARKINGS).describe('Steady: which cells are refined. Default average.'),
  fraction: is.number({ above: 0, most: 1 }).describe('For maximum and bulk. Default 0.5.'),
  bisections: is
    .number({ whole: true, least: 1 })
    .describe('Steady: how many times over a marked cell is bisected. Default 2, and 1 in 1D.'),
  delaunay: flag().describe(
    "Steady, in 2D: keep the mesh Delaunay. Default: if the method's bounds need it.",
  ),
});

const transientKeys = (is: Values) => ({
  refineAbove: is
    .number({ above: 0 })
    .describe('In time: refine a cell whose indicator is above this. Default 1e-3.'),
  coarsenBelow: is
    .number({ least: 0 })
    .describe('In time: merge cells whose indicators are below this. Default refineAbove/20.'),
  keepMass: flag().describe('In time: keep the integral when the mesh changes. Default false.'),
});

export const adaptSchema = (is: Values) => {
  const [steady, transient] = [steadyKeys(is), transientKeys(is)];
  const [own, foreign] = is.isTransient ? [transient, steady] : [steady, transient];
  const count = is.number({ whole: true, least: 1 });
  return keys({
    estimator: estimatorSchema(is),
    ...steady,
    ...transient,
    maxUnknowns: count.describe('No mesh has more. Default 200000 for a steady problem.'),
    maxCells: count.describe('No mesh has more. Default 500000 in time.'),
    maxLevel: is
      .number({ whole: true, least: 0 })
      .describe('The most bisections between a marked cell and the first mesh.'),
  })
    .partial()
    .superRefine((given, context) => {
      const [key] = Object.keys(given).filter((name) => name in foreign);
      if (!key) return;
      const message = `This is for a problem ${is.isTransient ? 'without' : 'with'} a "time" key. This one takes ${Object.keys(own).join(', ')}.`;
      context.addIssue({ code: 'custom', path: [key], message });
    });
};
