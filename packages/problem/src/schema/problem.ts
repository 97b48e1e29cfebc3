import type { Expression } from '@fem/expression';
import type { ExpansionOptions } from '@fem/fd';
import type { Field } from '@fem/assembly';
import { MAX_DG_DEGREE } from '@fem/dg';
import { NONLINEAR_CRITERIA, NONLINEAR_SOLVERS } from '@fem/solvers';
import { MAX_QUADRATURE_DEGREE } from '@fem/spaces';
import * as z from 'zod';
import { degreeSchema } from './degree.js';
import { adaptSchema, estimatorSchema } from './adapt.js';
import { boundarySchema, equationSchema, regionSchema } from './equation.js';
import { fieldsSchema } from './fields.js';
import { exactSchema } from './flow.js';
import { meshSchema } from './mesh.js';
import { parametersSchema } from './parameters.js';
import { timeSchema } from './time.js';
import { choice, flag, keys, listOf, text, Values, wanting } from './values.js';

const MAX_LINE_POINTS = 1_000_000;

const solverKeys = (is: Values) => ({
  linear: keys({
    solver: choice(['auto', 'direct', 'iterative', 'petsc']).optional(),
    options: text().optional().describe('For petsc: its own options, as on its command line.'),
    tolerance: is
      .number({ above: 0, most: 1 })
      .optional()
      .describe('Bounds the true relative residual. Default 1e-12.'),
  }).default({}),
  nonlinear: keys({
    solver: choice(NONLINEAR_SOLVERS).optional(),
    tolerance: is.number({ above: 0 }).optional().describe('Default 1e-8.'),
    criterion: choice(NONLINEAR_CRITERIA)
      .optional()
      .describe('What the tolerance bounds. Default scaled.'),
    maxIterations: is.number({ whole: true, least: 1 }).optional().describe('Default 10000.'),
    damping: is
      .wordOrNumber(['dynamic'], { above: 0, most: 1 })
      .optional()
      .describe('For fixed-point and anderson.'),
    matrix: choice(['fixed', 'updated']).optional().describe('For fixed-point and anderson.'),
    depth: is
      .number({ whole: true, least: 1, most: 100 })
      .optional()
      .describe('For anderson. Default 10.'),
    anderson: is
      .number({ whole: true, least: 1, most: 100 })
      .optional()
      .describe('Short for solver: anderson with this depth.'),
    initial: is.formula('x', 'y', 'z').optional().describe('Where the iteration starts.'),
  }).default({}),
});

const resultKeys = (is: Values) => {
  const line = keys({
    name: text(),
    from: is.point(),
    to: is.point(),
    points: is.number({ whole: true, least: 2, most: MAX_LINE_POINTS }).default(101),
  });
  return {
    exact: exactSchema(is)
      .optional()
      .describe('What to measure errors against: a formula, or matched-expansion.'),
    probes: listOf(is.point(), 'points').default([]).describe('Points at which to report u.'),
    lines: listOf(line, 'lines').default([]).describe('Segments along which to report u.'),
    plot: keys({
      slice: keys({ axis: choice(['x', 'y', 'z']), at: is.number().optional() })
        .optional()
        .describe('The plane to draw in 3D.'),
      range: z
        .tuple([is.number(), is.number()], wanting('[least, greatest]'))
        .optional()
        .describe('The ends of the colour scale.'),
      showMesh: flag().optional(),
      width: is
        .number({ whole: true, least: 200, most: 6000 })
        .optional()
        .describe('In pixels. Default 1280.'),
    }).default({}),
  };
};

/** The schema of a problem. `method` comes from the method table. */
export const problemSchema = (is: Values, method: z.ZodType) => {
  const rule = is.number({ whole: true, least: 0, most: MAX_QUADRATURE_DEGREE }).optional();
  const shape = {
    $schema: z.string().optional(),
    title: text().optional().describe('The heading of pictures.'),
    parameters: parametersSchema(),
    // A system of ODEs has no mesh. It gets one that nothing reads, so that all others need not ask.
    mesh: is.system?.hasMesh === false ? meshSchema(is).prefault({ interval: {} }) : meshSchema(is),
    equation: equationSchema(is).default({}),
    fields: fieldsSchema(is).optional(),
    regions: listOf(regionSchema(is), 'regions')
      .default([])
      .describe('Coefficients that differ in some cell groups.'),
    boundary: listOf(boundarySchema(is), 'conditions, each after a dash')
      .default([])
      .describe('What no entry names has zero diffusive flux.'),
    element: keys({
      degree: degreeSchema(is, { least: 0, most: MAX_DG_DEGREE })
        .default(1)
        .describe(
          'From 1 to 4; raviart-thomas also has 0. dg takes up to 30, or a formula of the position.',
        ),
      quadrature: rule.describe('The degree of the rules in assembly. Default 2 degree + 2.'),
      errorQuadrature: rule.describe('The degree of the rule for errors. Default 2 degree + 4.'),
    }).default({ degree: 1 }),
    method: method.optional(),
    time: timeSchema(is).optional().describe('Makes the problem time-dependent.'),
    adapt: adaptSchema(is).optional().describe('Adapts the mesh to an error estimate.'),
    estimator: estimatorSchema(is).optional().describe('Estimates the error without adapting.'),
    ...solverKeys(is),
    ...resultKeys(is),
  };
  return keys(shape);
};

const SCHEMAS_KEPT = 8;
const recentSchemas = new Map<string, ReturnType<typeof problemSchema>>();

/**
 * The schema that validates all but `method`. To build one takes longer than a small solve, so the
 * last few are kept, by all that they depend on.
 */
export function schemaFor(is: Values): ReturnType<typeof problemSchema> {
  const parameters = [...is.parameters].map(([name, value]) => [name, value, Object.is(value, -0)]);
  const key = JSON.stringify([parameters, is.isTransient, is.system]);
  // A copy, since the map of the parameters is handed out with the problem.
  const own = new Values(new Map(is.parameters), is.isTransient, is.system);
  const schema = recentSchemas.get(key) ?? problemSchema(own, z.unknown());
  recentSchemas.delete(key);
  recentSchemas.set(key, schema);
  if (recentSchemas.size > SCHEMAS_KEPT) recentSchemas.delete(recentSchemas.keys().next().value!);
  return schema;
}

type Given = z.output<ReturnType<typeof problemSchema>>;

export type ProblemSpec = Omit<Given, 'method' | 'exact' | 'element'> & {
  element: Omit<Given['element'], 'degree'> & {
    /** With a formula it is 2, for the Lagrange space that then only maps the cells. */
    degree: number;
    degreeFormula?: Field;
  };
  /** The key `exact` gives one of these two. */
  exact?: Expression;
  expansion?: ExpansionOptions;
};
