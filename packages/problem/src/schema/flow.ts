import { MAX_EXPANSION_ORDER } from '@fem/fd';
import * as z from 'zod';
import { keys, listOf, text, wanting, type Values } from './values.js';

export const streamlineMeshSchema = (is: Values) => {
  const pair = (what: string) => z.tuple([is.number(), is.number()], wanting(what));
  const points = listOf(pair('a point [x, y]'), 'points');
  const ends = pair('the two ends, such as [0, 1]').optional().describe('Default [0, 1].');
  return keys({
    x: ends,
    y: ends,
    outline: points.optional().describe('A polygon, in place of the rectangle.'),
    names: listOf(text(), 'names').optional().describe('A name for each side of the outline.'),
    file: text().optional().describe('A mesh file whose outline and boundary names to take.'),
    spacing: is.formula('x', 'y').describe('The distance between streamlines where they enter.'),
    step: is
      .formula('x', 'y')
      .optional()
      .describe('The length of the edges along them. Default 2/√3 spacing.'),
    through: points.optional().describe('Points that get a streamline, as where the data jump.'),
  }).superRefine(({ x, y, outline, names, file }, context) => {
    const fail = (message: string): void => context.addIssue({ code: 'custom', message });
    if ([x ?? y, outline, file].filter((way) => way !== undefined).length > 1)
      fail('Give the domain in one way: by x and y, by outline, or by file.');
    if (names && !outline) fail('"names" goes with "outline".');
    if ([x, y].some((axis) => axis && axis[0] >= axis[1])) fail('x and y must each increase.');
  });
};

export const expansionOptions = (is: Values) => ({
  order: is
    .number({ whole: true, least: 0, most: MAX_EXPANSION_ORDER })
    .default(0)
    .describe(`The highest power of ε: up to ${MAX_EXPANSION_ORDER} in 1D, and 0 in 2D.`),
});

/** A formula, or the matched expansion of the problem. */
export const exactSchema = (is: Values) => {
  const name = z.literal('matched-expansion', wanting('matched-expansion'));
  return z.union(
    [
      name.transform(() => ({ order: 0 })),
      is.formula('x', 'y', 'z', 't'),
      keys({ name, ...expansionOptions(is) }).transform(({ order }) => ({ order })),
    ],
    wanting('a formula, or matched-expansion'),
  );
};
