import type * as z from 'zod';
import { choice, flag, type Values } from '../schema/values.js';

export const TAU_RULES = {
  standard: "from each cell's length along the flow and its Péclet number",
  outflow: 'fitted to outflow layers (Knobloch 2007; degree 1 on triangles)',
  franca: 'from the diameter (Franca, Frey and Hughes 1992; degree 1 or 2)',
};

const STEP_RULES = {
  codina: 'h²/(4ε + 2h·speed + h²c), where c includes capacity/(θΔt)',
  'franca-valentin': 'h²/(max(h²c, 6ε) + max(6ε, 2h·speed))',
  klr: 'min(h/(2·speed), 1/c, h²/ε), the largest of these three, which all fade with the step',
};

/** The options that choose τ. Unless another is named, the first rule is the default. */
export function tauOptions(
  is: Values,
  steady: Record<string, string> = TAU_RULES,
  standard = Object.keys(steady)[0],
): Record<string, z.ZodType> {
  const rules: Record<string, string> = is.isTransient ? { ...steady, ...STEP_RULES } : steady;
  const names = Object.keys(rules);
  const meanings = names.map((name) => `${name}, ${rules[name]}`).join('; ');
  return {
    tau: is
      .wordOrNumber(names, { least: 0 })
      .default(standard)
      .describe(`The parameter: ${meanings}; or one number for all cells.`),
    upwindFunction: choice(['optimal', 'critical', 'doubly-asymptotic'])
      .default('optimal')
      .describe(
        'The factor ξ(Pe) in tau: standard and outflow: coth Pe − 1/Pe, max(0, 1 − 1/Pe) or min(1, Pe/3).',
      ),
    alphaMin: is
      .number({ above: 0 })
      .default(0.1)
      .describe(
        'For tau: outflow. Keeps τ below h/(alphaMin·speed) where the flow grazes the boundary.',
      ),
    ...(is.isTransient && {
      scaleByStep: flag().default(false).describe('Multiplies a steady tau by θΔt.'),
    }),
  };
}
