import { gather, multiples, packLists } from '@fem/core/parts';
import { polygonOutline, polyhedronOutline, polytopeCells, polytopeVertices } from '@fem/mesh';
import type { Mesh, MeshData } from '@fem/mesh';
import { paddedToThree } from '../bytes/arrays.js';
import { firstOrderLayout, secondOrderLayout, type NodeLayout } from '../node-layout.js';
import { withPolytopeField } from '../polytope-data.js';
import { POLYGON, POLYHEDRON } from './polyhedra.js';

/** What a VTU file lists. */
export interface OutputGrid extends NodeLayout {
  readonly types: Uint8Array;
  /** For each polyhedron, its number of faces and then each face's size and points; and where that ends. */
  readonly faces?: { readonly streams: Int32Array; readonly ends: Int32Array };
  readonly fields: readonly MeshData[];
}

/** VTK's cell type for each shape code. Its node order is that of our reference cells. */
const LINEAR_TYPES = [3, 5, 9, 10, 12];
const QUADRATIC_TYPES = [21, 22, 28, 24, 29];

const hasPointData = (fields: readonly MeshData[]): boolean =>
  fields.some(({ location }) => location === 'point');

function gridOfCells(mesh: Mesh, fields: MeshData[]): OutputGrid {
  const curved = hasPointData(fields) ? undefined : mesh.curved;
  const codes = curved ? QUADRATIC_TYPES : LINEAR_TYPES;
  return {
    ...(curved ? secondOrderLayout(mesh, curved) : firstOrderLayout(mesh)),
    types: mesh.cellShapes.map((shape) => codes[shape]),
    fields: withPolytopeField(mesh, fields),
  };
}

/** Whether polytopes can stand for the cells, with nothing lost, and be read again. */
function fitsPolytopes(mesh: Mesh, fields: readonly MeshData[]): boolean {
  if (!mesh.polytopes || mesh.dimension === 1 || mesh.curved) return false;
  const { ofCell, start, cells, isAgglomerated } = polytopeCells(mesh);
  if (isAgglomerated && (mesh.dimension === 3 || hasPointData(fields))) return false;
  const isUniform = ({ values, components }: MeshData): boolean =>
    values.every((value, i) => {
      const first = cells[start[ofCell[Math.floor(i / components)]]];
      return Object.is(value, values[components * first + (i % components)]);
    });
  return fields.every((field) => field.location === 'point' || isUniform(field));
}

/** Undefined if a polygon has a hole. */
function gridOfPolytopes(mesh: Mesh, fields: MeshData[]): OutputGrid | undefined {
  const { dimension, coordinates, vertexCount } = mesh;
  const { count, start, cells } = polytopeCells(mesh);
  // A point inside a polytope is left out, unless it has values of its own.
  const kept = hasPointData(fields) ? multiples(vertexCount) : polytopeVertices(mesh);
  const pointOf = new Int32Array(vertexCount);
  kept.forEach((vertex, point) => (pointOf[vertex] = point));

  const outlines: { loops: number[][]; nodes: number[]; cell: number }[] = [];
  for (let p = 0; p < count; p++) {
    const found = dimension === 2 ? [polygonOutline(mesh, p)] : polyhedronOutline(mesh, p);
    if (!found[0]) return undefined;
    const loops = found.map((loop) => loop!.map((vertex) => pointOf[vertex]));
    outlines.push({ loops, nodes: [...new Set(loops.flat())], cell: cells[start[p]] });
  }
  // meshio pairs cell data with the right polyhedra only if they come in this order.
  if (dimension === 3) outlines.sort((a, b) => a.nodes.length - b.nodes.length);
  const nodes = packLists(outlines.map((outline) => outline.nodes));
  const streams = packLists(
    dimension === 2
      ? []
      : outlines.map(({ loops }) => [
          loops.length,
          ...loops.flatMap((loop) => [loop.length, ...loop]),
        ]),
  );
  const firstCells = Int32Array.from(outlines, ({ cell }) => cell);
  return {
    points: paddedToThree(gather(coordinates, dimension, kept), dimension),
    cellStart: nodes.start,
    cellNodes: nodes.items,
    // Some readers take polyhedra only if there are no other cells.
    types: new Uint8Array(count).fill(dimension === 2 ? POLYGON : POLYHEDRON),
    ...(dimension === 3 && { faces: { streams: streams.items, ends: streams.start.subarray(1) } }),
    fields: fields.map((field) =>
      field.location === 'cell'
        ? { ...field, values: gather(field.values, field.components, firstCells) }
        : field,
    ),
  };
}

/** The grid of a mesh's polytopes if that can hold the mesh and its fields, or else of its cells. */
export function outputGrid(mesh: Mesh, fields: MeshData[]): OutputGrid {
  const grid = fitsPolytopes(mesh, fields) ? gridOfPolytopes(mesh, fields) : undefined;
  return grid ?? gridOfCells(mesh, fields);
}
