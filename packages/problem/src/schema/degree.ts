import type { Field } from '@fem/assembly';
import * as z from 'zod';
import { wanting, type Limits, type Values } from './values.js';

/** A whole number within limits, or a formula of the position, which gives each cell its own degree. */
export function degreeSchema(is: Values, limits: Limits): z.ZodType<number | Field> {
  const [field, number] = [is.field('x', 'y', 'z'), is.number({ ...limits, whole: true })];
  return z
    .union([z.number(), z.string()], wanting('a whole number or a formula'))
    .transform((given, context) => {
      const formula = field.safeParse(given);
      const { data, error } =
        formula.data?.constant === undefined ? formula : number.safeParse(given);
      if (error) context.issues.push(...(error.issues as z.core.$ZodRawIssue[]));
      return data ?? z.NEVER;
    });
}
