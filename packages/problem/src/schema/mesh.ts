import * as z from 'zod';
import { streamlineMeshSchema } from './flow.js';
import { choice, exactlyOne, keys, listOf, text, wanting, type Values } from './values.js';

/** The keys that say where a mesh comes from. The others change it. */
export const MESH_KINDS = [
  'interval',
  'rectangle',
  'box',
  'polygon',
  'voronoi',
  'streamline-mesh',
  'file',
] as const;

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
  const ends = z.tuple([is.number(), is.number()], wanting('the two ends [from, to]')).optional();
  const whole = is.number({ whole: true, least: 0 }).optional();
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
    voronoi: keys({
      x: ends.describe('Default [0, 1].'),
      y: ends.describe('Default [0, 1].'),
      z: ends.describe('Gives polyhedra in a box.'),
      cells: count.default(100).describe('How many polygons or polyhedra in all.'),
      seed: whole.describe('The same seed gives the same mesh. Default 1.'),
      relax: whole.describe("Steps of Lloyd's iteration. Default 50 in 2D, 10 in 3D."),
    }).optional(),
    'streamline-mesh': streamlineMeshSchema(is)
      .optional()
      .describe('Triangles that each have an edge along equation.velocity.'),
    file: text().optional().describe('A Gmsh, VTU or VTK file, relative to the problem file.'),
    refine: is
      .number({ whole: true, least: 0, most: 30 })
      .default(0)
      .describe('How often to halve every cell.'),
    hanging: keys({
      where: is.formula('x', 'y', 'z').describe('Cells whose centroid satisfies this are halved.'),
      levels: whole.describe('How often. Default 1.'),
    })
      .optional()
      .describe('Refines some cells and not their neighbours, after "refine".'),
    agglomerate: keys({ cells: count.describe('How many polytopes to make.') })
      .optional()
      .describe('Merges the cells into polygons or polyhedra, after "refine" and "hanging".'),
  }).superRefine(exactlyOne([...MESH_KINDS]));
};

export type MeshSpec = z.output<ReturnType<typeof meshSchema>>;
