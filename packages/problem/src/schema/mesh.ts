import * as z from 'zod';
import { streamlineMeshSchema } from './flow.js';
import { choice, exactlyOne, keys, listOf, text, wanting, type Values } from './values.js';

export const meshSchema = (is: Values) => {
  const count = is.number({ whole: true, least: 1 });
  const axis = listOf(is.number(), 'numbers')
    .optional()
    .describe('The two ends, or all the mesh lines. Default [0, 1].');
  const cells = z
    .union([listOf(count, 'counts'), count], wanting('a count, or one for each axis'))
    .optional()
    .describe('Cells along each axis.');
  const pair = z.tuple([is.number(), is.number()], wanting('a point [x, y]'));
  const outline = listOf(pair, 'points');
  const hole = keys({
    name: text().optional(),
    circle: keys({ center: pair, radius: is.number({ above: 0 }) }).optional(),
    outline: outline.optional(),
  }).superRefine(exactlyOne(['circle', 'outline']));

  return keys({
    interval: keys({ x: axis, cells }).optional(),
    rectangle: keys({
      x: axis,
      y: axis,
      cells,
      shape: choice(['triangle', 'quad']).optional(),
      diagonal: choice(['right', 'left', 'crossed', 'rows', 'chessboard']).optional(),
      shift: is
        .number()
        .optional()
        .describe('Moves every other row of nodes by this part of a cell.'),
    }).optional(),
    box: keys({
      x: axis,
      y: axis,
      z: axis,
      cells,
      shape: choice(['tetrahedron', 'hexahedron']).optional(),
    }).optional(),
    polygon: keys({
      outline,
      names: listOf(text(), 'names').optional().describe('A name for each side.'),
      holes: listOf(hole, 'holes').optional(),
      size: is.formula('x', 'y').describe('The edge length.'),
    }).optional(),
    'streamline-mesh': streamlineMeshSchema(is)
      .optional()
      .describe('Triangles that each have an edge along equation.velocity.'),
    file: text().optional().describe('A Gmsh, VTU or VTK file, relative to the problem file.'),
    refine: is
      .number({ whole: true, least: 0, most: 30 })
      .default(0)
      .describe('How often to halve every cell.'),
  }).superRefine(
    exactlyOne(['interval', 'rectangle', 'box', 'polygon', 'streamline-mesh', 'file']),
  );
};

export type MeshSpec = z.output<ReturnType<typeof meshSchema>>;
